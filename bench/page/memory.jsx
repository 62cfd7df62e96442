// Workloads for this library alone: what must not grow with use.
import { createStage, range, textOf } from './stage.jsx'
import { create } from '../contenders/freshet.jsx'

/** The heap in bytes after each quarter of `size` keys has been mounted and unmounted. */
export async function churn(open, size) {
  const BATCH = 2500
  const stage = open({ maxEntries: 10_000 })
  // So that the index of matches exists, and has to be pruned too.
  await stage.library.invalidateGroup(0)
  const heaps = []
  for (let first = 0; first < size; first += BATCH) {
    const ids = range(BATCH).map((offset) => first + offset)
    await stage.time(() => stage.renderItems(ids), textOf(ids))
    await stage.time(() => stage.render(null), '')
    if ((first + BATCH) % (size / 4) === 0) heaps.push(await usedHeap())
  }
  return heaps
}

/** Whether a client that has been used, and still holds entries, is collected once dropped. */
export async function dropClient() {
  async function mountOnce() {
    const stage = createStage(create, {})
    const ids = range(100)
    await stage.time(() => stage.renderItems(ids), textOf(ids))
    stage.close()
    return new WeakRef(stage.library.client.cache)
  }
  const cache = await mountOnce()
  // React keeps its last root's context until it renders something else.
  await mountOnce()
  await usedHeap()
  return cache.deref() === undefined
}
