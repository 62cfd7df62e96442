// Workloads for this library alone, whose cost must follow their size or not depend on it.
import { useInfiniteFetch, useIsFetching, useLocalStorage } from 'react-freshet'
import { nextTask, range, textOf, valueOf } from './stage.jsx'

/** Milliseconds for `size` rows, each with a query and a spinner of its own, to load and reload. */
export async function fetchingRows(open, size) {
  const ids = range(size)
  let version = 0
  const stage = open({ source: async (id) => valueOf(id, version) })
  const { client, item, useItem } = stage.library
  function Row({ id }) {
    const label = useItem(id)?.label
    return <i>{useIsFetching(item(id).key) ? 'loading' : label}</i>
  }

  gc()
  const rows = ids.map((id) => <Row key={id} id={id} />)
  const toMount = await stage.time(() => stage.render(rows), textOf(ids))
  version = 1
  return toMount + (await stage.time(() => client.invalidate(), textOf(ids, 1)))
}

/** Milliseconds for `size` hooks, each on a key of its own, to mount, write and unmount. */
export async function storageKeys(open, size) {
  const ids = range(size)
  const stage = open({})
  const setters = []
  function Setting({ id, onSetter }) {
    const [{ label }, setValue] = useLocalStorage(`key ${id}`, valueOf(id))
    onSetter(id, setValue)
    return <i>{label}</i>
  }
  const keep = (id, setValue) => (setters[id] = setValue)
  const settings = ids.map((id) => <Setting key={id} id={id} onSetter={keep} />)

  localStorage.clear()
  gc()
  return (
    (await stage.time(() => stage.render(settings), textOf(ids))) +
    (await stage.time(() => ids.forEach((id) => setters[id](valueOf(id, 1))), textOf(ids, 1))) +
    (await stage.time(() => stage.render(null), ''))
  )
}

/** Milliseconds for 10,000 `get`s and as many `set`s of one entry that nothing reads, among `size`. */
export async function unusedEntry(open, size) {
  const stage = open({})
  const { client, item, write } = stage.library
  await stage.seed(range(size))
  gc()
  const start = performance.now()
  for (let count = 0; count < 10_000; count++) write(0, { id: client.get(item(0)).id + 1 })
  const time = performance.now() - start
  if (client.get(item(0)).id !== 10_000) throw new Error('A set was lost')
  return time
}

/** Milliseconds to fetch a query at the end of a chain of `size`, each of which loads the one before. */
export async function loadChain(open, size) {
  const { client } = open({}).library
  const link = (n) => ({
    key: ['link', n],
    fn: async ({ load }) => (n ? (await load(link(n - 1))) + 1 : 0),
  })
  gc()
  const start = performance.now()
  if ((await client.fetch(link(size))) !== size) throw new Error('The chain gave a wrong result')
  return performance.now() - start
}

/** Milliseconds to set an entry whose key has `size` elements, and to remove it by half of them. */
export function longKey(open, size) {
  const { client } = open({}).library
  const query = { key: range(size), fn: () => null }
  const prefix = range(size / 2)
  gc()
  const start = performance.now()
  client.set(query, 'data')
  client.remove(prefix)
  const time = performance.now() - start
  if (client.get(query) !== undefined) throw new Error('The match missed the key')
  return time
}

/** Milliseconds for 100 `get`s of a key that is nested `size` deep. A far deeper one is refused. */
export function deepKey(open, size) {
  const { client } = open({}).library
  const nested = (depth) => ({ key: [range(depth).reduce((inner) => ({ inner }), 0)] })
  client.set(nested(size), 'data')
  gc()
  const start = performance.now()
  for (let count = 0; count < 100; count++) {
    if (client.get(nested(size)) !== 'data') throw new Error('The key was not found')
  }
  const time = performance.now() - start
  try {
    client.get(nested(100_000))
  } catch (error) {
    if (error instanceof TypeError) return time
  }
  throw new Error('A key past the limit was not refused with a TypeError')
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
