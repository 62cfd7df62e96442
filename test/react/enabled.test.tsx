import { StrictMode, Suspense, useEffect } from 'react'
import { mutate, useDashboard, useFetch, useInfiniteFetch, useSuspenseFetch } from 'react-freshet'
import { describe, expect, test } from 'vitest'
import {
  answer,
  connect,
  createApi,
  feed,
  idsOf,
  LATENCY,
  manyRows,
  memoryStore,
  mount,
  network,
  pagesOf,
  pass,
  read,
  step,
  visit,
} from '../together/support'
import { mountFetch, renderWith } from './helpers'

const TRIP = LATENCY + 20
const OFF = { enabled: false }

function setUp(options?) {
  let count = 0
  const api = createApi({
    'GET /n': () => ++count,
    'POST /n': () => null,
    'GET /posts': pagesOf(manyRows(6)),
  })
  return { api, client: connect(api, options), loads: () => api.sent('GET /n').length }
}

describe.each([
  ['a hook', (client, more?) => read(client, '/n', { ...OFF, ...more })],
  ['a query', (client, more?) => read(client, { url: '/n', ...OFF }, more)],
])('on %s', (_, readDisabled) => {
  test('it is idle in every render, follows the cache, and loads for refetch', async () => {
    const { client, loads } = setUp()
    const hook = readDisabled(client)
    await pass(TRIP)
    expect(hook.renders).toMatchObject([{ status: 'idle', loading: false, fetching: false }])
    await step(() => client.set('/n', 7))
    expect([hook.now().data, loads()]).toEqual([7, 0])
    await step(hook.now().refetch)
    expect(hook.now().fetching).toBe(true)
    await pass(TRIP)
    expect(hook.now()).toMatchObject({ data: 1, fetching: false })
  })

  test('nothing else loads it, not even after a refetch', async () => {
    const onlineSource = network(true)
    const { client, loads } = setUp({ staleTime: 0, onlineSource, refetchOnMount: 'always' })
    const hook = readDisabled(client, { refetchInterval: 100 })
    await step(hook.now().refetch)
    await pass(TRIP)
    await step(() => window.dispatchEvent(new Event('focus')))
    await step(() => onlineSource.set(true))
    await client.invalidate()
    await step(() => mutate(client, { request: () => '/n' }))
    await pass(3 * TRIP)
    expect(hook.now()).toMatchObject({ data: 1, stale: true, fetching: false })
    await step(() => client.remove())
    await step(() => client.clear())
    await pass(TRIP)
    expect([hook.now().status, loads()]).toEqual(['idle', 1])
  })
})

test("the hook's option wins over the query's", async () => {
  const { client } = setUp()
  const hook = read(client, { url: '/n', ...OFF }, { enabled: true })
  await pass(TRIP)
  expect(hook.now().data).toBe(1)
})

test.each([
  ['hook', (enabled) => ['/n', { enabled }]],
  ['query', (enabled) => [{ url: '/n', enabled }]],
])('enabling a %s loads as a mount does, with no idle render', async (_, argsFor) => {
  const { client, loads } = setUp()
  const hook = mountFetch(client, ...argsFor(false))
  await hook.update(...argsFor(true))
  await pass(TRIP)
  expect(hook.renders).toEqual(['idle', 'loading', 'success 1'])
  await hook.update(...argsFor(false))
  await hook.update(...argsFor(true))
  expect(loads()).toBe(1)
  await hook.update(...argsFor(false))
  await client.invalidate()
  await hook.update(...argsFor(true))
  expect(loads()).toBe(2)
})

test('disabling stops the poll, and enabling starts it again', async () => {
  const { client, loads } = setUp({ staleTime: Infinity, refetchInterval: 500 })
  const hook = mountFetch(client, '/n')
  await pass(TRIP)
  await hook.update('/n', OFF)
  await pass(2000)
  expect(loads()).toBe(1)
  await hook.update('/n')
  await pass(TRIP)
  expect(hook.now()).toBe('success 2')
})

test('a load that has begun lands, although its hook is disabled meanwhile', async () => {
  const { client } = setUp()
  const hook = mountFetch(client, '/n')
  await hook.update('/n', OFF)
  await pass(TRIP)
  expect(hook.now()).toBe('success 1')
})

test('disabling calls off a load that debounce still delays', async () => {
  const { client, loads } = setUp()
  const hook = mountFetch(client, null, { debounce: 200 })
  await hook.update('/n', { debounce: 200 })
  await hook.update('/n', { debounce: 200, ...OFF })
  expect(hook.now()).toBe('idle')
  await pass(1000)
  expect(loads()).toBe(0)
})

test("beside an enabled reader it shows that one's loads, and begins none once that has left", async () => {
  const { client, loads } = setUp()
  const [off, on] = [read(client, '/n', OFF), read(client, '/n')]
  await pass(TRIP)
  await step(() => client.invalidate())
  await pass(TRIP)
  expect(off.now().data).toBe(2)
  await on.unmount()
  await step(() => client.invalidate())
  await pass(TRIP)
  expect([off.now().fetching, loads()]).toEqual([false, 2])
})

test('it keeps its entry in the cache', async () => {
  const { client } = setUp({ gcTime: 100 })
  client.set('/n', 7)
  const hook = read(client, '/n', OFF)
  await pass(1000)
  expect(client.get('/n')).toBe(7)
  await hook.unmount()
  await pass(200)
  expect(client.get('/n')).toBeUndefined()
})

test('a refetch is retried, and restarted by an invalidation', async () => {
  const { api, client, loads } = setUp({ retry: 1, retryDelay: 20 })
  api.routes['GET /n'] = () => (loads() === 2 ? answer(null, { status: 503 }) : loads())
  const hook = read(client, '/n', OFF)
  await step(hook.now().refetch)
  await step(() => client.invalidate())
  await pass(3 * TRIP)
  expect(hook.now()).toMatchObject({ data: 3, stale: false })
})

test('a refetch that an optimistic update holds back is made when the write has ended', async () => {
  const { client } = setUp()
  client.set('/n', 7)
  const hook = read(client, '/n', OFF)
  const optimistic = (_, update) => update('/n', () => 8)
  await step(() => mutate(client, { request: () => '/n', optimistic }))
  await step(hook.now().refetch)
  await pass(3 * TRIP)
  expect(hook.now().data).toBe(1)
})

test('a refetch made offline goes on when the network is back', async () => {
  const onlineSource = network(false)
  const { api, client } = setUp({ retry: 1, onlineSource })
  api.routes['GET /n'] = () => answer(7, { status: onlineSource.get() ? 200 : 0 })
  const hook = read(client, '/n', OFF)
  await step(hook.now().refetch)
  await pass(TRIP)
  expect(hook.now().paused).toBe(true)
  await step(() => onlineSource.set(true))
  await pass(TRIP)
  expect(hook.now().data).toBe(7)
})

test("a refetch does not carry over to the next user's session", async () => {
  const { client, loads } = setUp({ user: 'ann' })
  const hook = read(client, '/n', OFF)
  await step(hook.now().refetch)
  await step(() => client.setUser('bob'))
  await pass(TRIP)
  expect([hook.now().status, loads()]).toEqual(['idle', 1])
})

test('a refetch in a mount effect loads once, in StrictMode too', async () => {
  const { client, loads } = setUp()
  function useOnMount() {
    const result = useFetch('/n', OFF)
    const { refetch } = result
    useEffect(() => void refetch(), [refetch])
    return result
  }
  const hook = mount(client, useOnMount, { wrapper: StrictMode })
  await pass(TRIP)
  expect(hook.now().data).toBe(loads())
})

test('it shows stored data', async () => {
  const { api } = setUp()
  const store = memoryStore()
  const first = visit(api, store)
  first.client.set('/n', 7)
  await first.leave()
  const hook = read(visit(api, store).client, '/n', OFF)
  await pass(200)
  expect([hook.now().data, api.requests]).toEqual([7, []])
})

test('a disabled section of a dashboard does not count until it is refetched', async () => {
  const { client, loads } = setUp()
  const board = mount(client, () =>
    useDashboard({ posts: '/posts?page=1', n: { url: '/n', ...OFF } }),
  )
  await pass(TRIP)
  expect(board.now()).toMatchObject({ status: 'success', progress: { settled: 1, total: 1 } })
  expect(loads()).toBe(0)
  await step(board.now().refetch)
  await pass(TRIP)
  expect(board.now().sections.n.data).toBe(1)
  await step(() => client.invalidate())
  expect(loads()).toBe(1)
})

test('a disabled dashboard loads when it is enabled', async () => {
  const { client, loads } = setUp()
  let enabled = false
  const board = mount(client, () => useDashboard(['/n'], { enabled }))
  await pass(TRIP)
  expect(loads()).toBe(0)
  enabled = true
  await board.update()
  await pass(TRIP)
  expect(board.now().sections[0].data).toBe(1)
})

test('a disabled list loads for refetch and fetchNext', async () => {
  const { api, client } = setUp()
  const list = mount(client, () => useInfiniteFetch(feed, OFF))
  await pass(TRIP)
  expect(api.requests).toEqual([])
  for (const call of ['refetch', 'fetchNext']) {
    await step(list.now()[call])
    await pass(TRIP)
  }
  expect(idsOf(list.now().pages)).toEqual([1, 2, 3, 4])
})

test('client.fetch, load() and Suspense need the data, and so load a disabled query', async () => {
  const { client } = setUp()
  const off = (id) => ({ url: '/n', params: { id }, ...OFF })
  const Shown = () => useSuspenseFetch(off(1)).data
  const page = renderWith(
    client,
    <Suspense fallback="wait">
      <Shown />
    </Suspense>,
  )
  await step()
  const fetched = client.fetch(off(2))
  const built = read(client, { key: ['built'], fn: ({ load }) => load(off(3)) })
  await pass(2 * TRIP)
  expect([page.text(), await fetched, built.now().data]).toEqual(['1', 2, 3])
})

test('a disabled query that is built on another goes stale with it, and loads nothing', async () => {
  const { client, loads } = setUp({ staleTime: Infinity })
  const hook = read(client, { key: ['built'], fn: ({ load }) => load('/n') }, OFF)
  await step(hook.now().refetch)
  await pass(TRIP)
  await step(() => client.invalidate('/n'))
  await pass(TRIP)
  expect([hook.now().stale, loads()]).toEqual([true, 1])
})
