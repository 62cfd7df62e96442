// Workloads for this library alone: what must not grow with use.
import { useInfiniteFetch } from 'react-freshet'
import { createStage, nextTask, range, textOf, valueOf } from './stage.jsx'
import { create } from '../contenders/freshet.jsx'

export { entityUpdate } from './entities.jsx'

/** The heap in bytes after each quarter of `size` keys has been mounted and unmounted. */
export async function churn(open, size) {
  const BATCH = 2000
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

/** The mean milliseconds to append a page of 20 rows to a list of `size` pages, up to `size` + 10. */
export async function appendPage(open, size) {
  const stage = open({})
  const pageOf = (page) => range(20).map((row) => valueOf(page * 20 + row))
  let more
  function Feed() {
    const { pages, fetchNext } = useInfiniteFetch({
      key: ['feed'],
      initial: 1,
      page: (page) => ({ key: ['page', page], fn: async () => pageOf(page) }),
      next: (_, page) => page + 1,
    })
    more = fetchNext
    return pages.length
  }

  await stage.time(() => stage.render(<Feed />), '1')
  for (let count = 1; count < size; count++) await more()
  await nextTask()
  let total = 0
  for (const added of range(10)) total += await stage.time(more, String(size + added + 1))
  return total / 10
}
