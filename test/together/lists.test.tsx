import { mutate, useInfiniteFetch } from 'react-freshet'
import { syncEntities } from 'react-freshet/entities'
import { describe, expect, test } from 'vitest'
import {
  connect,
  createApi,
  feed,
  idsOf,
  manyRows,
  memoryStore,
  mount,
  pagesOf,
  pass,
  read,
  readList,
  step,
  visit,
} from './support'

const eachPage = (edit) => (list) => ({ ...list, pages: list.pages.map(edit) })
const without = (id) => eachPage((rows) => rows.filter((row) => row.id !== id))
const identify = ({ id }) => id && `post:${id}`

const deleteRow = (client, list, id) =>
  mutate(client, { fn: async () => {}, optimistic: (_, update) => update(list, without(id)) })

describe('after fetchPrevious has brought an empty page', () => {
  const twoWay = {
    ...feed,
    next: (rows, page) => (rows.length ? page + 1 : null),
    previous: (rows, page) => (rows.length ? page - 1 : null),
  }

  async function pastTheStart(open) {
    const api = createApi({ 'GET /posts': pagesOf(manyRows(6)) })
    const page = open(api)
    const list = await readList(page.client, twoWay)
    await step(list.now().fetchPrevious)
    await pass(400)
    expect(list.now().hasPrevious).toBe(false)
    return { api, page, list }
  }

  test('a refetch keeps the rows, and the way on', async () => {
    const { list } = await pastTheStart((api) => ({ client: connect(api) }))
    await step(list.now().refetch)
    await pass(1000)
    expect(idsOf(list.now().pages)).toEqual([1, 2])
    expect(list.now().hasNext).toBe(true)
  })

  test('a page reload keeps the rows, and the way on', async () => {
    const store = memoryStore()
    const { api, page, list } = await pastTheStart((api) => visit(api, store))
    await list.unmount()
    await page.leave()
    const { client } = visit(api, store, { staleTime: 0 })
    await pass(100)
    const again = mount(client, () => useInfiniteFetch(twoWay))
    await pass(1000)
    expect(idsOf(again.now().pages)).toEqual([1, 2])
    expect(again.now().hasNext).toBe(true)
  })
})

describe('a list keeps its way on', () => {
  const postsApi = () => createApi({ 'GET /posts': pagesOf(manyRows(6)) })

  async function expectNextPage(list, ids) {
    expect(list.now().hasNext).toBe(true)
    await step(list.now().fetchNext)
    await pass(400)
    expect(idsOf(list.now().pages)).toEqual(ids)
  }

  test('when a row is deleted, and then an entity in the list changes', async () => {
    const posts = manyRows(6).map((row) => ({ ...row, title: 'old' }))
    const client = connect(createApi({ 'GET /posts': pagesOf(posts) }))
    syncEntities(client, { identify })
    const list = await readList(client, feed)
    await step(() => deleteRow(client, feed, 2))
    await step(() => client.set('/posts/1', { id: 1, title: 'new' }))
    expect(list.now().pages).toEqual([[{ id: 1, title: 'new' }]])
    await expectNextPage(list, [1, 3, 4])
  })

  test('when an updater removes a row', async () => {
    const client = connect(postsApi())
    const list = await readList(client, feed)
    await step(() => client.set(feed, without(2)))
    await expectNextPage(list, [1, 3, 4])
  })

  test('when an updater adds a row whose id is no cursor of the server', async () => {
    const api = createApi({
      'GET /posts': ({ params }) => manyRows(6).slice(+params.after, +params.after + 2),
    })
    const byLastId = {
      key: ['feed'],
      initial: 0,
      page: (after) => ({ url: '/posts', params: { after } }),
      next: (rows) => rows.at(-1)?.id,
    }
    const client = connect(api)
    const list = await readList(client, byLastId)
    await step(() =>
      client.set(
        byLastId,
        eachPage((rows) => [...rows, { id: 'draft' }]),
      ),
    )
    await expectNextPage(list, [1, 2, 'draft', 3, 4])
  })

  test('when a row is deleted, and then the page reloads', async () => {
    const api = postsApi()
    const store = memoryStore()
    const first = visit(api, store)
    const list = await readList(first.client, feed)
    await step(() => deleteRow(first.client, feed, 2))
    await list.unmount()
    await first.leave()
    const { client } = visit(api, store, { staleTime: Infinity })
    await pass(100)
    await expectNextPage(
      mount(client, () => useInfiniteFetch(feed)),
      [1, 3, 4],
    )
  })
})

test('a row that a pending update has added catches up with its entity when the write ends', async () => {
  const client = connect(createApi({}), { staleTime: Infinity })
  syncEntities(client, { identify })
  client.set('/posts/1', { id: 1, title: 'old' })
  client.set('/pinned', [])
  const pinned = read(client, '/pinned')
  const pin = {
    fn: () => new Promise((resolve) => setTimeout(resolve, 1000)),
    optimistic: (post, update) => update('/pinned', (posts) => [...posts, post]),
  }
  await step(() => mutate(client, pin, client.get('/posts/1')))
  await step(() => client.set('/posts/1', { id: 1, title: 'new' }))
  await pass(1100)
  expect(client.get('/posts/1').title).toBe('new')
  expect(pinned.now().data).toEqual([{ id: 1, title: 'new' }])
})
