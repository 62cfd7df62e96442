import { createClient, getAll, mutate, setAll } from 'react-freshet'
import { expect, test, vi } from 'vitest'
import {
  connect,
  createApi,
  feed,
  idsOf,
  LATENCY,
  manyRows,
  openTab,
  pagesOf,
  pass,
  read,
  readList,
  rowsOf,
  step,
} from '../together/support'

const without = (id) => (rows) => rows.filter((row) => row.id !== id)

test('getAll lists each entry of a match once, as a copy that later changes leave alone', () => {
  const client = createClient({ baseUrl: 'http://127.0.0.1:1' })
  client.set({ url: '/todos', params: { page: 1 }, tags: ['list'] }, 'a')
  client.set({ key: ['todos', 1] }, 'b')
  client.set('/users', 'c')
  const found = getAll(client, 'todos')
  setAll(client, 'todos', (text) => text.toUpperCase())
  expect(found).toEqual([
    { url: '/todos?page=1', tags: ['list'], data: 'a', updatedAt: Date.now() },
    { key: ['todos', 1], data: 'b', updatedAt: Date.now() },
  ])
  expect(getAll(client).map(({ data }) => data)).toEqual(['A', 'B', 'c'])
})

test('getAll leaves out what has expired, and shows an error and optimistic updates', async () => {
  const client = connect(createApi({}), { gcTime: 1000 })
  client.set('/old', 'old')
  vi.setSystemTime(Date.now() + 2000)
  expect(getAll(client)).toEqual([])
  read(client, '/missing')
  client.set('/count', 1)
  const optimistic = (_, update) => update('/count', (count) => count + 1)
  await step(() => mutate(client, { fn: () => new Promise(() => {}), optimistic }))
  await pass(LATENCY + 20)
  expect(getAll(client)).toMatchObject([{ data: undefined, error: { status: 404 } }, { data: 2 }])
})

test('setAll runs once for each entry with data, and undefined changes nothing', async () => {
  const client = connect(createApi({}))
  client.set('/rows?page=1', rowsOf(1, 2))
  client.set('/rows?page=2', rowsOf(3))
  read(client, '/rows?page=3', { enabled: false })
  const updater = vi.fn((rows, { url }) => (url.endsWith('1') ? without(1)(rows) : undefined))
  await step(() => setAll(client, '/rows', updater))
  expect(updater).toHaveBeenCalledTimes(2)
  expect(getAll(client).map(({ data }) => idsOf(data))).toEqual([[2], [3], undefined])
})

test('setAll aborts no load, and its edit outlasts the reply', async () => {
  const api = createApi({ 'GET /rows': () => rowsOf(1, 2, 3) })
  const client = connect(api)
  client.set('/rows', rowsOf(1, 2))
  const hook = read(client, '/rows', { refetchOnMount: 'always' })
  await pass(100)
  await step(() => setAll(client, '/rows', without(1)))
  await pass(LATENCY)
  expect([idsOf(hook.now().data), api.requests[0].signal.aborted]).toEqual([[2, 3], false])
})

test('setAll edits under a pending write, whose failure leaves the edit', async () => {
  const client = connect(createApi({}))
  client.set('/rows', rowsOf(1, 2))
  const fn = () => new Promise((_, reject) => setTimeout(reject, 100, new Error('Refused')))
  const optimistic = (_, update) => update('/rows', (rows) => [...rows, { id: 3 }])
  mutate(client, { fn, optimistic }).catch(() => {})
  setAll(client, '/rows', without(1))
  expect(idsOf(client.get('/rows'))).toEqual([2, 3])
  await pass(200)
  expect(idsOf(client.get('/rows'))).toEqual([2])
})

test('setAll edits a list, which goes on paging, and other tabs follow', async () => {
  const api = createApi({ 'GET /posts': pagesOf(manyRows(6)) })
  const [here, there] = [openTab(api), openTab(api)]
  const list = await readList(here, feed)
  await step(() =>
    setAll(here, '/posts', (data) => ({ ...data, pages: data.pages.map(without(1)) })),
  )
  await pass(40)
  expect(idsOf(there.get(feed).pages)).toEqual([2])
  await step(() => list.now().fetchNext())
  await pass(LATENCY + 20)
  expect(idsOf(here.get(feed).pages)).toEqual([2, 3, 4])
})

test('bad arguments are named', () => {
  expect(() => setAll(createClient(), '/rows', [])).toThrow('setAll needs an updater function')
  expect(() => getAll('/rows')).toThrow('Expected a client')
})
