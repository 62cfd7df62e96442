// A workload for Freshet alone: the other contenders keep no entities in step.
import { syncEntities } from 'react-freshet/entities'
import { nextTask, range, textOf, valueOf } from './stage.jsx'

const HOLDERS = 10
const UPDATES = 1000

/**
 * Milliseconds for 1,000 updates of an entity that 10 mounted queries hold, in a cache of `size`
 * entries. Each update is a `set` of one holder, and must reach the other nine and nothing else.
 */
export async function entityUpdate(open, size) {
  const stage = open({ source: () => new Promise(() => {}) })
  const { client, write } = stage.library
  syncEntities(client, { identify: ({ id }) => (id === undefined ? undefined : `item:${id}`) })

  const entityOf = (id) => (id < HOLDERS ? 0 : id)
  for (const id of range(size)) write(id, valueOf(entityOf(id)))
  await nextTask()
  const shown = range(HOLDERS * 2)
  const textAt = (version) =>
    shown.map((id) => textOf([entityOf(id)], id < HOLDERS ? version : 0)).join('')
  await stage.time(() => stage.renderItems(shown), textAt(0))

  gc()
  return stage.time(
    () => range(UPDATES).forEach((index) => write(0, valueOf(0, index + 1))),
    textAt(UPDATES),
  )
}
