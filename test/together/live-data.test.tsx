import { mutate } from 'react-freshet'
import { sse, useStream } from 'react-freshet/stream'
import { describe, expect, test, vi } from 'vitest'
import {
  connect,
  createApi,
  every,
  feed,
  idsOf,
  LATENCY,
  manyRows,
  mount,
  openTab,
  pagesOf,
  pass,
  read,
  readList,
  rowsOf,
  step,
} from './support'

/** Mounts a stream whose messages go to `onMessage(message, client)`. */
async function listen(client, onMessage) {
  const source = sse({ url: '/events', onMessage: (message) => onMessage(message, client) })
  const stream = mount(client, () => useStream(source))
  await pass(20)
  return stream
}

const append = (row, client) => client.set('/rows', (rows) => rows && [...rows, row])

/** An API with a list of rows. `add` stores one, and pushes it. */
function rowsApi(...ids) {
  const rows = rowsOf(...ids)
  const api = createApi({ 'GET /rows': () => rows })
  return { ...api, rows, add: (id) => (rows.push({ id }), api.push({ id })) }
}

const rename = (title) => (list) => ({
  ...list,
  pages: list.pages.map((rows) => rows.map((row) => (row.id === 1 ? { ...row, title } : row))),
})

describe('a row that is pushed', () => {
  /** Caches row 1, and remounts when the server has `ids`. Returns in the middle of that reload. */
  async function reloading(...ids) {
    const api = rowsApi(1)
    const client = connect(api, { staleTime: 0 })
    await listen(client, append)
    const first = read(client, '/rows')
    await pass(400)
    await first.unmount()
    api.rows.splice(0, 1, ...rowsOf(...ids))
    api.reset()
    const list = read(client, '/rows')
    await pass(100)
    return { api, list }
  }

  test('during a reload shows beside the rows that the reload brings', async () => {
    const { api, list } = await reloading(1, 2, 3)
    api.add(4)
    await pass(LATENCY)
    expect(idsOf(list.now().data)).toEqual([1, 2, 3, 4])
    await pass(2000)
    expect(idsOf(list.now().data)).toEqual([1, 2, 3, 4])
    expect(api.sent('GET /rows').length).toBeLessThanOrEqual(2)
  })

  test('during a reload whose reply holds it too shows once', async () => {
    const { api, list } = await reloading(1, 2, 3, 4)
    api.push({ id: 4 })
    await pass(LATENCY)
    expect(idsOf(list.now().data)).toEqual([1, 2, 3, 4])
  })

  test('during a first load whose reply lacks it is not lost', async () => {
    const api = rowsApi(1)
    const client = connect(api)
    await listen(client, append)
    const list = read(client, '/rows')
    await pass(100)
    api.add(2)
    await pass(2000)
    expect(idsOf(list.now().data)).toEqual([1, 2])
    expect(api.sent('GET /rows')).toHaveLength(2)
  })
})

describe('with syncTabs, a pushed row', () => {
  async function twoTabs() {
    const api = rowsApi(1)
    const tabs = [openTab(api), openTab(api)]
    const lists = tabs.map((client) => read(client, '/rows'))
    await pass(400)
    return { api, tabs, shown: () => lists.map((list) => idsOf(list.now().data)) }
  }

  test('shows once in two tabs that have the stream, whichever hears it first', async () => {
    const { api, tabs, shown } = await twoTabs()
    for (const client of tabs) await listen(client, append)
    for (const id of [2, 3, 4]) {
      api.rows.push({ id })
      api.push({ id }, { only: id % 2 })
      await pass(60)
      api.push({ id }, { only: 1 - (id % 2) })
      await pass(60)
    }
    expect(shown()).toEqual([
      [1, 2, 3, 4],
      [1, 2, 3, 4],
    ])
  })

  test('reaches a tab that does not have the stream', async () => {
    const { api, tabs, shown } = await twoTabs()
    await listen(tabs[0], append)
    api.add(2)
    await pass(100)
    expect(shown()[1]).toEqual([1, 2])
  })

  test('reaches a tab that has closed the stream', async () => {
    const { api, tabs, shown } = await twoTabs()
    await listen(tabs[0], append)
    await (await listen(tabs[1], append)).unmount()
    await pass(100)
    api.add(2)
    await pass(100)
    expect(shown()[1]).toEqual([1, 2])
  })
})

describe('a list that is edited by set', () => {
  test('every 100 ms still gets its next page, and only so many refetches', async () => {
    const api = createApi({ 'GET /posts': pagesOf(manyRows(6)) })
    const client = connect(api)
    const list = await readList(client, feed)
    api.reset()
    await step(list.now().fetchNext)
    await every(100, 20, (round) => client.set(feed, rename(`edit ${round}`)))
    expect(api.requests.length).toBeLessThanOrEqual(1 + 3 * 2)
    expect(idsOf(list.now().pages)).toEqual([1, 2, 3, 4])
    expect(list.now().pages[0][0].title).toBe('edit 20')
  })

  test.each(['by hand', 'from a stream'])(
    'in two tabs, 1 and 8 pages deep, makes no request when both edit it %s',
    async (how) => {
      const api = createApi({ 'GET /posts': pagesOf(manyRows(20)) })
      const tabs = [openTab(api), openTab(api)]
      const edit = (title, client) => client.set(feed, rename(title))
      const lists = [await readList(tabs[0], feed), await readList(tabs[1], feed, 8)]
      if (how === 'from a stream') for (const client of tabs) await listen(client, edit)
      api.reset()
      await every(500, 5, (round) =>
        how === 'by hand'
          ? tabs.forEach((client) => edit(`edit ${round}`, client))
          : api.push(`edit ${round}`),
      )
      await pass(3000)
      expect(api.requests).toHaveLength(0)
      expect(lists.map((list) => list.now().pages.length)).toEqual([1, 8])
      expect(lists.map((list) => list.now().pages[0][0].title)).toEqual(['edit 5', 'edit 5'])
    },
  )
})

describe('polls go on', () => {
  test('at 500 ms beside pushes every 300 ms', async () => {
    const api = rowsApi(0)
    const client = connect(api)
    await listen(client, append)
    const list = read(client, '/rows', { refetchInterval: 500 })
    await pass(LATENCY + 20)
    api.reset()
    await every(300, 14, api.add)
    // 4.2 seconds, at 500 ms of waiting and 300 ms of loading each.
    expect(api.requests.length).toBeGreaterThanOrEqual(5)
    expect(api.requests.filter(({ signal }) => signal.aborted)).toEqual([])
    expect(list.now().data).toEqual(api.rows)
  })

  test('for two queries while Date.now is frozen', async () => {
    vi.spyOn(Date, 'now').mockReturnValue(Date.now())
    const api = createApi({ 'GET /fast': () => 1, 'GET /slow': () => 2 })
    const client = connect(api)
    read(client, '/fast', { refetchInterval: 500 })
    read(client, '/slow', { refetchInterval: 700 })
    await pass(6000)
    expect(api.sent('GET /fast').length).toBeGreaterThanOrEqual(4)
    expect(api.sent('GET /slow').length).toBeGreaterThanOrEqual(4)
  })
})

test.each([
  ['a value', (likes) => ({ likes })],
  ['an updater', (likes) => (post) => ({ ...post, likes })],
])('a count that is pushed as %s during a pending likes + 1 ends at 1', async (_, toSet) => {
  const post = { likes: 0 }
  const api = createApi({ 'GET /post': () => post, 'POST /likes': () => api.push(++post.likes) })
  const client = connect(api)
  await listen(client, (likes) => client.set('/post', toSet(likes)))
  const shown = read(client, '/post')
  await pass(400)
  const like = {
    request: () => '/likes',
    optimistic: (_, update) => update('/post', ({ likes }) => ({ likes: likes + 1 })),
    invalidates: [],
  }
  await step(() => mutate(client, like))
  await pass(2000)
  expect(shown.now().data).toEqual({ likes: 1 })
  expect(api.sent('GET /post')).toHaveLength(2)
})

describe('a push whose id the data holds already', () => {
  test('is skipped when the reply has overtaken it', async () => {
    const api = rowsApi(1, 2)
    const client = connect(api)
    await listen(client, append)
    const list = read(client, '/rows')
    await pass(400)
    api.push({ id: 2 })
    await pass(20)
    expect(idsOf(list.now().data)).toEqual([1, 2])
  })

  test('is kept when the stream tells of that id again and again, as a log does', async () => {
    const api = rowsApi()
    const client = connect(api)
    await listen(client, append)
    const list = read(client, '/rows')
    await pass(400)
    const events = ['queued', 'running', 'done'].map((status) => ({ id: 'job', status }))
    await every(20, 3, (round) => api.push(events[round - 1]))
    expect(list.now().data).toEqual(events)
  })

  test('is skipped when a new connection sends it again', async () => {
    const api = rowsApi(1)
    const client = connect(api)
    const stream = await listen(client, append)
    const list = read(client, '/rows')
    await pass(400)
    await every(20, 1, () => api.add(2))
    await every(20, 1, () => stream.now().reconnect())
    await every(20, 1, () => (api.push({ id: 2 }), api.add(3)))
    expect(idsOf(list.now().data)).toEqual([1, 2, 3])
  })
})
