import { Suspense } from 'react'
import { dehydrate, hydrate, mutate, useInfiniteFetch, useSuspenseFetch } from 'react-freshet'
import { syncEntities, updateEntity } from 'react-freshet/entities'
import { persist } from 'react-freshet/offline'
import { routeLoader } from 'react-freshet/router'
import { createMemoryRouter } from 'react-router'
import { describe, expect, onTestFinished, test } from 'vitest'
import { renderWith } from '../react/helpers'
import {
  answer,
  connect,
  createApi,
  feed,
  idsOf,
  manyRows,
  memoryStore,
  mount,
  offline,
  openTab,
  pagesOf,
  pass,
  read,
  readList,
  slowly,
  step,
  track,
  visit,
} from './support'

test('a persisted list of 3 pages has 3 after a page reload, and they are reloaded', async () => {
  const posts = manyRows(10)
  const api = createApi({ 'GET /posts': pagesOf(posts) })
  const store = memoryStore()
  const first = visit(api, store)
  await (await readList(first.client, feed, 3)).unmount()
  await first.leave()
  await pass(3000, 1000)
  posts[5] = { id: 'new' }

  const { client } = visit(api, slowly(store))
  const list = mount(client, () => useInfiniteFetch(feed))
  await pass(2000)
  expect(idsOf(list.now().pages)).toEqual([1, 2, 3, 4, 5, 'new'])
  expect(new Set(list.renders.map(({ pages }) => pages.length))).toEqual(new Set([0, 3]))
})

describe('starting offline with stale stored data', () => {
  async function startOffline() {
    const store = memoryStore()
    const first = visit(createApi({}), store)
    first.client.set('/me', 'ann')
    await first.leave()
    await pass(3000, 1000)
    return visit(createApi({}), slowly(store), offline()).client
  }

  async function openRoute(client, wanted) {
    const loader = routeLoader(client, () => wanted)
    const router = createMemoryRouter([{ id: 'home', path: '/', hasErrorBoundary: true, loader }])
    onTestFinished(() => router.dispose())
    await pass(1000)
    return router.state
  }

  test('a routeLoader route gets the data', async () => {
    const { errors, loaderData } = await openRoute(await startOffline(), '/me')
    expect(errors).toBeNull()
    expect(loaderData.home).toBe('ann')
  })

  test("a routeLoader route gets its sections' data", async () => {
    const { loaderData } = await openRoute(await startOffline(), { me: '/me', news: '/news' })
    expect(loaderData.home).toEqual({ me: 'ann', news: undefined })
  })

  test('a routeLoader route with nothing stored gets the error', async () => {
    const { errors } = await openRoute(await startOffline(), '/news')
    expect(errors.home.name).toBe('NetworkError')
  })

  test.each([2, 0])('useSuspenseFetch gets the data, with retry: %i', async (retry) => {
    const Me = () => useSuspenseFetch('/me', { retry }).data
    const page = renderWith(await startOffline(), null)
    await page.show(
      <Suspense fallback="waiting">
        <Me />
      </Suspense>,
    )
    await pass(1000)
    expect(page.text()).toBe('ann')
  })
})

describe('data from before a change is not taken for fresh:', () => {
  const options = { staleTime: 60_000 }
  const CHANGES = [
    ['a write', (client) => mutate(client, { request: () => '/rows' })],
    ['an invalidation', (client) => client.invalidate('/rows')],
  ]
  const changedApi = () => createApi({ 'GET /rows': () => 'new', 'POST /rows': () => {} })

  function stateOf(data) {
    const server = connect(createApi({}))
    server.set('/rows', data)
    return dehydrate(server)
  }

  test.each(CHANGES)('a state that was made before %s reloads', async (_, change) => {
    const client = connect(changedApi(), options)
    const state = stateOf('old')
    await pass(100)
    track(change(client))
    await pass(400)
    hydrate(client, state)
    const rows = read(client, '/rows')
    expect(rows.now().data).toBe('old')
    await pass(400)
    expect(rows.now().data).toBe('new')
  })

  test('a state is fresh when nothing has changed', async () => {
    const api = changedApi()
    const client = connect(api, options)
    hydrate(client, stateOf('served'))
    read(client, '/rows')
    await pass(400)
    expect(api.requests).toEqual([])
  })

  test.each(CHANGES)('stored data that is read after %s reloads', async (_, change) => {
    const api = changedApi()
    const store = memoryStore()
    const first = visit(api, store)
    first.client.set('/rows', 'old')
    await first.leave()

    const getAllKeys = () => new Promise((resolve) => setTimeout(resolve, 500, store.getAllKeys()))
    const { client } = visit(api, { ...store, getAllKeys }, options)
    track(change(client))
    await pass(600)
    const rows = read(client, '/rows')
    expect(rows.now().data).toBe('old')
    await pass(400)
    expect(rows.now().data).toBe('new')
  })
})

test("a write's edit of an entity shows offline, though a stored copy from before it is restored too", async () => {
  const post = { id: 1, title: 'old' }
  const api = createApi({ 'GET /posts': () => [post], 'GET /pinned': () => post })
  const store = memoryStore()
  function start(options?) {
    const page = visit(api, store, options)
    syncEntities(page.client, { identify: ({ id }) => id && `post:${id}` })
    return page
  }
  const first = start()
  const posts = read(first.client, '/posts')
  await pass(400)
  // Loaded later than the list, and out of memory by the time of the write.
  track(first.client.fetch('/pinned', { gcTime: 100 }))
  await pass(1000)
  expect(first.client.get('/pinned')).toBeUndefined()
  const optimistic = (title, update) => updateEntity(update, 'post:1', { title })
  await step(() => mutate(first.client, { fn: async () => {}, optimistic }, 'edited'))
  await posts.unmount()
  await first.leave()

  const { client } = start(offline())
  await pass(400)
  expect([client.get('/posts')[0].title, client.get('/pinned').title]).toEqual(['edited', 'edited'])
})

describe('what is built on a private entry', () => {
  const secret = { url: '/secret', headers: { 'x-key': 'key' } }
  const direct = { key: ['direct'], fn: async ({ load }) => `${await load(secret)}!` }
  const indirect = { key: ['indirect'], fn: async ({ load }) => `${await load(direct)}!` }

  async function loadAll(client) {
    const hooks = [read(client, indirect), read(client, '/open')]
    await pass(600)
    expect(hooks.map((hook) => hook.now().data)).toEqual(['classified!!', 'public'])
  }
  const secretApi = () =>
    createApi({ 'GET /secret': () => 'classified', 'GET /open': () => 'public' })

  test('is in no dehydrated state', async () => {
    const client = connect(secretApi())
    await loadAll(client)
    expect(dehydrate(client).entries.map(({ data }) => data)).toEqual(['public'])
  })

  test('is not stored', async () => {
    const client = connect(secretApi(), { user: false })
    const store = memoryStore()
    onTestFinished(persist(client, { store }).stop)
    await loadAll(client)
    const stored = [...store.texts.values()].join()
    expect(stored).toContain('public')
    expect(stored).not.toContain('classified')
  })

  test('reaches no other tab', async () => {
    const api = secretApi()
    const [client, other] = [openTab(api), openTab(api)]
    await loadAll(client)
    const heard = [direct, indirect, '/open'].map((query) => other.get(query))
    expect(heard).toEqual([undefined, undefined, 'public'])
  })
})

test('an optimistic update on stored data is not doubled by the first load', async () => {
  const post = { likes: 0 }
  const api = createApi({
    'GET /post': () => post,
    'POST /like': () => answer(++post.likes, { latency: 1000 }),
  })
  const store = memoryStore()
  const first = visit(api, store)
  first.client.set('/post', { likes: 0 })
  await first.leave()

  const { client } = visit(api, slowly(store))
  void mutate(client, {
    request: () => '/like',
    optimistic: (_, update) => update('/post', ({ likes }) => ({ likes: likes + 1 })),
  })
  const hook = read(client, '/post')
  await pass(2000)
  expect(new Set(hook.renders.map(({ data }) => data?.likes))).toEqual(new Set([undefined, 1]))
  expect(api.sent('GET /post')).toHaveLength(2)
})

test('what is built on a private entry stays private when a query between them is removed', async () => {
  const client = connect(createApi({ 'GET /secret': () => 'secret' }))
  const secret = { url: '/secret', headers: { 'x-key': 'key' } }
  const between = { key: ['between'], fn: ({ load }) => load(secret) }
  void client.prefetch({ key: ['top'], fn: ({ load }) => load(between) })
  await pass(400)
  client.remove(between)
  expect(client.get({ key: ['top'] })).toBe('secret')
  expect(dehydrate(client).entries).toEqual([])
})

describe("a server's first page of a list that was stored 3 pages deep", () => {
  async function hydrated(isBeforePersist) {
    const posts = manyRows(10)
    const api = createApi({ 'GET /posts': pagesOf(posts) })
    const store = memoryStore()
    const first = visit(api, store)
    await (await readList(first.client, feed, 3)).unmount()
    await first.leave()
    posts[0] = { id: 'new' }
    const server = connect(api)
    void server.prefetch(feed)
    await pass(400)

    const client = connect(api, { user: false })
    if (isBeforePersist) hydrate(client, dehydrate(server))
    onTestFinished(persist(client, { store: slowly(store) }).stop)
    if (!isBeforePersist) hydrate(client, dehydrate(server))
    return client
  }

  test.each([true, false])('grows to 3 (hydrated before persist: %s)', async (isBefore) => {
    const client = await hydrated(isBefore)
    const list = mount(client, () => useInfiniteFetch(feed))
    await pass(2000)
    expect(idsOf(list.now().pages)).toEqual(['new', 2, 3, 4, 5, 6])
    expect(list.renders.map(({ pages }) => pages[0][0].id)).not.toContain(1)
  })

  test('grows to 3 for a hook that mounts later, but not after a clear', async () => {
    const client = await hydrated()
    await pass(1000)
    const list = mount(client, () => useInfiniteFetch(feed))
    await pass(1000)
    expect(list.now().pages).toHaveLength(3)
    await step(client.clear)
    await pass(1000)
    expect(list.now().pages).toHaveLength(1)
  })
})

test('data that is removed before it has been restored does not come back as fresh', async () => {
  const api = createApi({ 'GET /me': () => 'new' })
  const store = memoryStore()
  const first = visit(api, store)
  first.client.set('/me', 'old')
  await first.leave()
  const { client } = visit(api, slowly(store), { staleTime: Infinity })
  client.remove('/me')
  await pass(400)
  const me = read(client, '/me')
  await pass(400)
  expect(me.now().data).toBe('new')
})
