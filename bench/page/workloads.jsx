// Each workload takes `open`, which makes a stage, and a size. It returns its measurement, and
// throws unless the page shows the right result.
import { memo } from 'react'
import { linesOf, Posts, postsOf, responseOf } from './posts.jsx'
import { groupOf, nextTask, range, textOf, valueOf } from './stage.jsx'

const never = () => new Promise(() => {})

/** A stage whose cache holds `ids`, and whose source never answers. */
async function seeded(open, ids) {
  const stage = open({ source: never })
  await stage.seed(ids)
  return stage
}

async function mounted(open, ids) {
  const stage = await seeded(open, ids)
  await stage.time(() => stage.renderItems(ids), textOf(ids))
  return stage
}

export async function mountCached(open, size) {
  const ids = range(size)
  const stage = await seeded(open, ids)
  gc()
  return stage.time(() => stage.renderItems(ids), textOf(ids))
}

export function mountCold(open, size, { network }) {
  const ids = range(size)
  const stage = open({ network })
  gc()
  return stage.time(() => stage.renderItems(ids), textOf(ids))
}

export async function rerender(open, size) {
  const ids = range(size)
  const stage = await mounted(open, ids)
  gc()
  return stage.time(() => range(5).forEach(() => stage.renderItems(ids)), textOf(ids))
}

export async function writeAll(open, size) {
  const ids = range(size)
  const stage = await mounted(open, ids)
  gc()
  return stage.time(
    () => ids.forEach((id) => stage.library.write(id, valueOf(id, 1))),
    textOf(ids, 1),
  )
}

export async function oneKey(open, size) {
  const ids = range(size).fill(0)
  const stage = await seeded(open, [0])
  gc()
  return (
    (await stage.time(() => stage.renderItems(ids), textOf(ids))) +
    (await stage.time(() => stage.library.write(0, valueOf(0, 1)), textOf(ids, 1))) +
    (await stage.time(() => stage.render(null), ''))
  )
}

export async function dashboard(open, size) {
  const ids = range(size / 10)
  const replies = ids.map(() => Promise.withResolvers())
  const stage = open({ source: (id) => replies[id].promise })
  if (!stage.library.useItems) return undefined
  function Board() {
    return stage.library
      .useItems(ids)
      .map((value) => value?.label)
      .join('')
  }

  gc()
  let total = await stage.time(() => stage.render(<Board />), '')
  for (let landed = 10; landed <= ids.length; landed += 10) {
    const land = () =>
      ids.slice(landed - 10, landed).forEach((id) => replies[id].resolve(valueOf(id)))
    total += await stage.time(land, textOf(ids.slice(0, landed)))
  }
  return total
}

/** Bytes for each mounted query, React's own share included. */
export async function heap(open, size) {
  const ids = range(size)
  const stage = open({})
  const before = await usedHeap()
  await stage.time(() => stage.renderItems(ids), textOf(ids))
  return ((await usedHeap()) - before) / size
}

/** A fifth as many invalidations as entries, each of a group of four. The rest must stay fresh. */
export async function invalidatePrefixes(open, size) {
  const ids = range(size)
  const groups = range(size / 5)
  let version = 0
  const stage = open({ source: async (id) => valueOf(id, version) })
  if (!stage.library.invalidateGroup) return undefined
  await stage.time(() => stage.renderItems(ids), textOf(ids))
  await stage.time(() => stage.render(null), '')
  version = 1

  gc()
  const start = performance.now()
  await Promise.all(groups.map(stage.library.invalidateGroup))
  await nextTask()
  const time = performance.now() - start

  stage.renderItems(ids)
  await stage.until(ids.map((id) => valueOf(id, +(groupOf(id) < groups.length)).label).join(''))
  return time
}

export async function reloadRows(open, size) {
  const ids = range(size * 2)
  const first = ids.map((id) => valueOf(id))
  const second = ids.map((id) => valueOf(id, +(id === size)))
  const replies = [first, second]
  const stage = open({ source: async () => replies.shift() })
  const Row = memo(function Row({ row }) {
    return <i>{row.label}</i>
  })
  function Table() {
    return stage.library.useItem(0)?.map((row) => <Row key={row.id} row={row} />)
  }

  await stage.time(() => stage.render(<Table />), textOf(ids))
  gc()
  return stage.time(() => stage.library.reload(0), second.map((row) => row.label).join(''))
}

/** The mean of five reloads of a list that shows 100 of its rows. Each reply is a real `Response`. */
async function poll(open, size, prepare) {
  const POLLS = 5
  const posts = postsOf(size * 2)
  let response = responseOf(posts)
  const stage = open({ respond: async () => response })
  const List = () => <Posts posts={stage.library.useItem(0)?.slice(0, 100)} />
  await stage.time(() => stage.render(<List />), linesOf(posts.slice(0, 100)))

  let total = 0
  for (let count = 0; count < POLLS; count++) {
    await prepare?.(posts, stage)
    response = responseOf(posts)
    const expected = linesOf(posts.slice(0, 100))
    gc()
    const start = performance.now()
    // The page may look the same afterwards, so only the promise tells when the reply has landed.
    await stage.library.reload(0)
    const looking = await stage.until(expected)
    total += performance.now() - start - looking
  }
  return total / POLLS
}

export const pollSame = (open, size) => poll(open, size)
export const pollChanged = (open, size) => poll(open, size, (posts) => posts[50].likes++)
export const pollAfterSet = (open, size) =>
  poll(open, size, (posts, stage) => {
    const edited = JSON.parse(JSON.stringify(posts))
    edited[50].likes++
    return stage.time(() => stage.library.write(0, edited), linesOf(edited.slice(0, 100)))
  })

export const realRequests = (open, size) => mountCold(open, size / 10, { network: true })
