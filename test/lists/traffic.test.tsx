// Lists beside the other features, while replies are on their way.

import { dehydrate, hydrate, mutate, useInfiniteFetch } from 'react-freshet'
import { syncEntities } from 'react-freshet/entities'
import { routeLoader } from 'react-freshet/router'
import { sse, useStream } from 'react-freshet/stream'
import { describe, expect, test } from 'vitest'
import {
  connect,
  createApi,
  every,
  feed,
  idsOf,
  manyRows,
  memoryStore,
  mount,
  offline,
  openTab,
  pagesOf,
  pass,
  readList,
  signedIn,
  slowly,
  step,
  track,
  visit,
} from '../together/support'

const eachPage = (edit) => (list) => ({ ...list, pages: list.pages.map(edit) })
const without = (id) => eachPage((rows) => rows.filter((row) => row.id !== id))
const onTop = (row) => eachPage((rows, at) => (at ? rows : [row, ...rows]))
const toTop = (id) => (list) => onTop({ id })(without(id)(list))
const slice = (from, to?) => (list) => ({
  pages: list.pages.slice(from, to),
  cursors: list.cursors.slice(from, to),
})
const shape = (hook) => hook.now().pages.map(idsOf).join(' | ')

async function setUp(depth, { list = feed, open = connect, posts = manyRows(20) } = {}) {
  const api = createApi({ 'GET /posts': pagesOf(posts) })
  const client = open(api, { staleTime: 60_000 })
  return { api, posts, client, hook: await readList(client, list, depth) }
}

async function more(hook) {
  await step(hook.now().fetchNext)
  await pass(320)
  return shape(hook)
}

describe('an updater', () => {
  test('adds a row that the page on its way brings too, and it shows once', async () => {
    const { client, hook } = await setUp(1)
    await step(hook.now().fetchNext)
    await step(() => client.set(feed, onTop({ id: 3 })))
    await step(() => client.set(feed, onTop({ id: 99 })))
    await pass(320)
    expect(shape(hook)).toBe('99,1,2 | 3,4')
  })

  test('adds such a row inside a page, beside rows that every page has', async () => {
    const page = (id) => ({ key: [id], fn: () => ({ posts: [{ id }], authors: [{ id: 'ann' }] }) })
    const list = { ...feed, page, next: (_, cursor) => cursor + 1 }
    const { client, hook } = await setUp(1, { list })
    const add = ({ posts, authors }) => ({ posts: [...posts, { id: 2 }], authors: [...authors] })
    await step(() => client.set(list, eachPage(add)))
    await step(hook.now().fetchNext)
    expect(hook.now().pages).toEqual([page(1).fn(), page(2).fn()])
  })

  test('empties pages during a reload, and the list keeps its depth and its way on', async () => {
    const { client, hook } = await setUp(3)
    await step(hook.now().refetch)
    await every(200, 4, (round) => client.set(feed, without(round + 2)))
    await pass(200)
    expect(await more(hook)).toBe('1,2 |  |  | 7,8')
  })

  test('drops the last page, after another has shortened the one before', async () => {
    const { client, hook } = await setUp(3)
    await step(() => client.set(feed, without(4)))
    await step(() => client.set(feed, slice(0, 2)))
    await more(hook)
    expect(await more(hook)).toBe('1,2 | 3 | 5,6 | 7,8')
  })

  test.each([
    ['the last pages', 100, slice(0, 1), '1,2 | 3,4'],
    ['the last pages', 700, slice(0, 1), '1,2 | 3,4'],
    ['the first page', 400, slice(1), '3,4 | 5,6 | 7,8'],
  ])('drops %s %i ms into a reload, and no row is lost', async (_, ms, edit, expected) => {
    const { client, hook } = await setUp(3)
    await step(hook.now().refetch)
    await pass(ms)
    await step(() => client.set(feed, edit))
    await pass(2000)
    expect(await more(hook)).toBe(expected)
  })

  test('drops pages while a further one is on its way, and leaves no gap', async () => {
    const { client, hook } = await setUp(3)
    await step(hook.now().fetchNext)
    await step(() => client.set(feed, slice(0, 1)))
    await pass(700)
    expect(shape(hook)).toBe('1,2 | 3,4')
  })

  test('moves a row to the first page during a reload, as the server has', async () => {
    const { client, hook, posts } = await setUp(2)
    await step(hook.now().refetch)
    await pass(400)
    posts.unshift(...posts.splice(3, 1))
    await step(() => client.set(feed, toTop(4)))
    await pass(220)
    expect(idsOf(hook.now().pages)).toEqual([4, 1, 2, 3])
  })

  test('runs all along while maxPages moves the list on', async () => {
    const list = { ...feed, maxPages: 2 }
    const { client, hook } = await setUp(2, { list })
    await every(100, 8, (round) => {
      void hook.now().fetchNext()
      client.set(list, without(round))
    })
    await pass(5000)
    expect(hook.now()).toMatchObject({ data: { cursors: [3, 4] }, hasNext: true, stale: false })
  })
})

describe('a refetch of a list that pushes have grown', () => {
  async function grown(list?) {
    const { client, hook, posts, api } = await setUp(1, { list })
    for (let id = 101; id <= 7 + 100; id++) {
      posts.unshift({ id })
      await step(() => client.set(feed, onTop({ id })))
    }
    api.reset()
    await step(() => void client.invalidate(feed))
    await pass(3000)
    return { hook, api }
  }

  test('loads on until it holds as many rows', async () => {
    const { hook, api } = await grown()
    expect(shape(hook)).toBe('107,106 | 105,104 | 103,102 | 101,1 | 2,3')
    expect(api.requests).toHaveLength(5)
  })

  test('keeps to its maxPages', async () => {
    const { hook } = await grown({ ...feed, maxPages: 2 })
    expect(shape(hook)).toBe('107,106 | 105,104')
  })
})

test.each([
  ['stays', () => 1],
  ['goes round', (_, cursor) => (cursor % 5) + 1],
])('a list whose cursor %s ends in an error that says so', async (_, next) => {
  const api = createApi({ 'GET /posts': pagesOf(manyRows(20)) })
  const loaded = track(connect(api).fetch({ ...feed, next }, { pages: Infinity }))
  await pass(5000)
  expect(loaded.error.message).toMatch(/"feed".*repeats a cursor/)
  expect(api.requests.length).toBeLessThanOrEqual(10)
})

test('pages and reloads land under a stream that edits and invalidates without a pause', async () => {
  const { api, client, hook, posts } = await setUp(1)
  const like = (likes) =>
    eachPage((rows) => rows.map((row) => (row.id === 1 ? { id: 1, likes } : row)))
  const onMessage = (likes) => {
    client.set(feed, like(likes))
    if (likes % 2) void client.invalidate('/posts')
  }
  mount(client, () => useStream(sse('/events'), { onMessage }))
  await pass(20)
  await every(100, 60, (round) => {
    posts[0].likes = round
    api.push(round)
    if (hook.now().pages.length < 3 && !hook.now().fetchingNext) void hook.now().fetchNext()
  })
  expect([shape(hook), hook.now().pages[0][0].likes]).toEqual(['1,2 | 3,4 | 5,6', 60])
})

test('pages land while optimistic updates overlap without a pause', async () => {
  const { client, hook } = await setUp(1)
  const touch = {
    fn: () => new Promise((resolve) => setTimeout(resolve, 150)),
    optimistic: (round, update) =>
      update(
        feed,
        eachPage((rows) => rows.map((row) => ({ ...row, round }))),
      ),
  }
  await every(100, 20, (round) => {
    void mutate(client, touch, round)
    if (hook.now().pages.length < 3) void hook.now().fetchNext()
  })
  expect(shape(hook)).toBe('1,2 | 3,4 | 5,6')
})

test('an entity that changes while its page is on its way shows as it is now', async () => {
  const posts = manyRows(8).map((row) => ({ ...row, title: 'old' }))
  const open = (api, options) => {
    const client = connect(api, options)
    syncEntities(client, { identify: ({ id }) => id && `post:${id}` })
    return client
  }
  const { client, hook } = await setUp(1, { posts, open })
  await step(hook.now().fetchNext)
  await pass(100)
  for (const id of [1, 3]) {
    posts[id - 1].title = 'new'
    await step(() => client.set(`/posts/${id}`, { id, title: 'new' }))
  }
  await pass(220)
  expect(hook.now().pages[1][0].title).toBe('new')
  await pass(1000)
  await more(hook)
  expect(
    hook
      .now()
      .pages.flat()
      .map(({ title }) => title)
      .join(),
  ).toBe('new,old,new,old,old,old')
})

describe('two tabs', () => {
  async function twoTabs(depth, otherDepth) {
    const first = await setUp(depth, { open: openTab })
    const client = openTab(first.api, { staleTime: 60_000 })
    return { ...first, other: { client, hook: await readList(client, feed, otherDepth) } }
  }

  test("of different depth keep their own, and get each other's edits", async () => {
    const { client, hook, other } = await twoTabs(3, 1)
    await step(() => client.set(feed, without(2)))
    await pass(20)
    await step(() => other.client.set(feed, onTop({ id: 99 })))
    await pass(100)
    expect([await more(hook), await more(other.hook)]).toEqual([
      '99,1 | 3,4 | 5,6 | 7,8',
      '99,1 | 3,4',
    ])
  })

  test('both move a row to the top, even from a page that one does not hold', async () => {
    const { client, other } = await twoTabs(3, 2)
    for (const id of [3, 6]) await step(() => client.set(feed, toTop(id)))
    await pass(100)
    expect(shape(other.hook)).toBe('6,3,1,2 | 4')
  })

  test('lose no rows when one of them drops pages', async () => {
    const { client, other } = await twoTabs(3, 2)
    await step(() => client.set(feed, slice(0, 1)))
    await pass(100)
    await pass(700)
    expect(await more(other.hook)).toBe('1,2 | 3,4 | 5,6')
  })

  test('both keep their way on when one removes a row during its reload', async () => {
    const { client, hook, other } = await twoTabs(1, 1)
    await step(hook.now().refetch)
    await step(() => client.set(feed, without(2)))
    await pass(400)
    expect([await more(hook), await more(other.hook)]).toEqual(['1 | 3,4', '1 | 3,4'])
  })

  test('a tab that first hears of a list through an edit finds its way on', async () => {
    const { api, client } = await setUp(1, { open: openTab })
    await step(() => client.set(feed, without(2)))
    await pass(20)
    const late = openTab(api, { staleTime: 60_000 })
    await step(() => client.set(feed, without(1)))
    await pass(20)
    expect((await readList(late, feed)).now().hasNext).toBe(true)
  })
})

describe('a stored list', () => {
  async function storedAtDepth(depth) {
    const api = createApi({ 'GET /posts': pagesOf(manyRows(20)) })
    const store = memoryStore()
    const first = visit(api, store)
    await (await readList(first.client, feed, depth)).unmount()
    await first.leave()
    return { api, store: slowly(store) }
  }

  test('keeps its depth through a prefetch at the start of the next visit', async () => {
    const { api, store } = await storedAtDepth(3)
    const { client } = visit(api, store, { staleTime: 0 })
    void client.prefetch(feed)
    await pass(1500)
    expect(client.get(feed).cursors).toEqual([1, 2, 3])
  })

  test.each([false, true])('answers a loader offline; invalidated: %s', async (isInvalid) => {
    const { api, store } = await storedAtDepth(2)
    const { client } = visit(api, store, { ...offline(), staleTime: 0 })
    if (isInvalid) void client.invalidate()
    const loaded = routeLoader(client, () => ({ feed }))({
      request: new Request('http://127.0.0.1/'),
    })
    await pass(500)
    expect(idsOf((await loaded).feed.pages)).toEqual([1, 2, 3, 4])
  })
})

describe("a server's first page", () => {
  async function stateOf(api) {
    const server = connect(api)
    void server.prefetch(feed)
    await pass(320)
    return dehydrate(server)
  }

  test('does not shorten a list that the user has scrolled', async () => {
    const { api, client, hook } = await setUp(3)
    const state = await stateOf(api)
    await step(() => hydrate(client, state))
    await pass(1000)
    expect(shape(hook)).toBe('1,2 | 3,4 | 5,6')
  })

  test('does not shorten a restored list either', async () => {
    const api = createApi({ 'GET /posts': pagesOf(manyRows(20)) })
    const store = memoryStore()
    const first = visit(api, store)
    await (await readList(first.client, feed, 3)).unmount()
    await first.leave()
    const { client } = visit(api, store)
    await pass(100)
    const state = await stateOf(api)
    hydrate(client, state)
    const hook = mount(client, () => useInfiniteFetch(feed))
    await pass(1000)
    expect(shape(hook)).toBe('1,2 | 3,4 | 5,6')
  })

  test('that replaces its forerunner while a page is on its way leaves no gap', async () => {
    const posts = manyRows(20)
    const after = ({ params }) =>
      posts.slice(posts.findIndex(({ id }) => id == params.page) + 1).slice(0, 2)
    const api = createApi({ 'GET /posts': after })
    const byId = { ...feed, initial: 0, next: (rows) => rows.at(-1)?.id }
    const render = async () => {
      const server = connect(api)
      void server.prefetch(byId)
      await pass(320)
      return dehydrate(server)
    }
    const client = connect(api, { staleTime: 60_000 })
    hydrate(client, await render())
    const hook = await readList(client, byId)
    posts.unshift({ id: 99 })
    const state = await render()
    await step(hook.now().fetchNext)
    await step(() => hydrate(client, state))
    await pass(1000)
    expect(shape(hook)).toBe('99,1 | 2,3')
  })
})

test('a sign-in during a page starts the next user at their own first page', async () => {
  const api = createApi({ 'GET /posts': ({ token }) => [{ id: token }, { id: token }] })
  const { client, signIn } = signedIn({}, connect, api)
  const hook = await readList(client, feed, 2)
  await step(hook.now().fetchNext)
  await step(() => signIn('bob'))
  await pass(1500)
  expect([shape(hook), hook.now().fetchingNext]).toEqual(['bob,bob', false])
})
