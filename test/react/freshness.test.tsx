import { StrictMode, Suspense } from 'react'
import { useDashboard, useFetch, useInfiniteFetch, useSuspenseFetch } from 'react-freshet'
import { describe, expect, test, vi } from 'vitest'
import {
  answer,
  connect,
  createApi,
  feed,
  LATENCY,
  manyRows,
  mount,
  network,
  pagesOf,
  pass,
  read,
  step,
} from '../together/support'
import { mountFetch, renderWith } from './helpers'

const TRIP = LATENCY + 20

function setUp(options?) {
  let count = 0
  const api = createApi({ 'GET /n': () => ++count, 'GET /posts': pagesOf(manyRows(6)) })
  return { api, client: connect(api, options), loads: () => api.requests.length }
}

/** Gives an option to the client, the query or the hook. Returns the function that mounts. */
function placing(place, option, more?) {
  const { client, loads } = setUp({ ...more, ...(place === 'client' && option) })
  const query = { url: '/n', ...(place === 'query' && option) }
  return { client, loads, open: () => read(client, query, place === 'hook' ? option : undefined) }
}

describe.each(['client', 'query', 'hook'])('on the %s', (place) => {
  test.each([
    [true, 'fresh', 0],
    [true, 'stale', 1],
    [false, 'missing', 1],
    [false, 'stale', 0],
    ['always', 'fresh', 1],
  ])('refetchOnMount: %s with %s data loads %i times', async (refetchOnMount, state, count) => {
    const { client, loads, open } = placing(place, { refetchOnMount })
    if (state !== 'missing') client.set('/n', 0)
    if (state === 'stale') vi.setSystemTime(Date.now() + 3000)
    const hook = open()
    expect(hook.renders[0].fetching).toBe(count > 0)
    await pass(TRIP)
    await hook.update()
    expect(loads()).toBe(count)
  })

  test.each([
    [true, 3],
    [false, 1],
  ])('pollWhenHidden: %s', async (pollWhenHidden, count) => {
    const more = { focusSource: network(false), refetchInterval: 200 }
    const { loads, open } = placing(place, { pollWhenHidden }, more)
    open()
    await pass(1200)
    expect(loads()).toBe(count)
  })
})

test("refetchOnMount: 'always' shares one load among hooks, in StrictMode too", async () => {
  const { client, loads } = setUp({ refetchOnMount: 'always' })
  client.set('/n', 0)
  for (let count = 0; count < 2; count++)
    mount(client, () => useFetch('/n'), { wrapper: StrictMode })
  await pass(2 * TRIP)
  expect(loads()).toBe(1)
})

test("refetchOnMount: 'always' does not load again what Suspense has just waited for", async () => {
  const { client, loads } = setUp({ refetchOnMount: 'always' })
  const Shown = () => useSuspenseFetch('/n').data
  const page = renderWith(
    client,
    <Suspense>
      <Shown />
    </Suspense>,
  )
  await pass(3 * TRIP)
  expect([page.text(), loads()]).toEqual(['1', 1])
})

test('refetchOnMount: false still obeys an invalidation while mounted', async () => {
  const { client } = setUp({ refetchOnMount: false })
  client.set('/n', 0)
  const hook = read(client, '/n')
  await step(() => client.invalidate())
  await pass(TRIP)
  expect(hook.now().data).toBe(1)
})

test('a hidden page polls at the pace of the readers that ask for it, while they are mounted', async () => {
  const focusSource = network(true)
  const { client, loads } = setUp({ focusSource })
  read(client, '/n', { refetchInterval: 200 })
  const slow = read(client, '/n', { refetchInterval: 1000, pollWhenHidden: true })
  await pass(TRIP)
  await step(() => focusSource.set(false))
  await pass(900)
  expect(loads()).toBe(1)
  await pass(500)
  expect(loads()).toBe(2)
  await slow.unmount()
  await pass(2000, 100)
  expect(loads()).toBe(2)
})

describe('stale', () => {
  const staleOf = ({ stale }) => stale

  test.each([
    ['useFetch', () => useFetch('/n').stale],
    ['useInfiniteFetch', () => useInfiniteFetch(feed).stale],
    ['useDashboard', () => useDashboard(['/n']).sections[0].stale],
    ['useSuspenseFetch', () => useSuspenseFetch('/n').stale],
  ])('turns true by itself in %s, after each load', async (_, useStale) => {
    const { client } = setUp({ staleTime: 1000 })
    const Shown = () => String(useStale())
    const page = renderWith(
      client,
      <StrictMode>
        <Suspense>
          <Shown />
        </Suspense>
      </StrictMode>,
    )
    for (let round = 0; round < 2; round++) {
      await pass(LATENCY + 960)
      expect(page.text()).toBe('false')
      await pass(80)
      expect(page.text()).toBe('true')
      await step(() => client.invalidate())
    }
  })

  test.each([
    ['useFetch', () => useFetch('/n').data],
    ['useInfiniteFetch', () => useInfiniteFetch(feed).pages],
    ['useDashboard', () => useDashboard(['/n']).sections[0].data],
  ])('costs a %s that does not read it no render', async (_, useData) => {
    const { client } = setUp({ staleTime: 1000 })
    const hook = mount(client, useData, { read: (data) => data })
    read(client, '/n')
    await pass(TRIP)
    const renders = hook.renders.length
    await pass(2000, 100)
    expect(hook.renders).toHaveLength(renders)
  })

  test.each([
    ['useFetch', () => useFetch('/n')],
    ['useInfiniteFetch', () => useInfiniteFetch(feed)],
  ])('is right when a handler of %s first reads it later', async (_, useResult) => {
    const { client } = setUp({ staleTime: 1000 })
    const hook = mount(client, useResult, { read: ({ data }) => data })
    await pass(2000, 100)
    expect(hook.result.stale).toBe(true)
  })

  test('only a reader of it has a timer, until it unmounts', async () => {
    const { client } = setUp({ gcTime: Infinity })
    client.set('/n', 0)
    mountFetch(client, '/n')
    await pass(20)
    const timers = vi.getTimerCount()
    const hook = mountFetch(client, '/n', undefined, { read: staleOf })
    await pass(20)
    expect(vi.getTimerCount()).toBe(timers + 1)
    await hook.unmount()
    expect(vi.getTimerCount()).toBe(timers)
  })

  test("follows each reader's own staleTime, also when that changes", async () => {
    const { client } = setUp()
    client.set('/n', 0)
    const [short, long] = [500, Infinity].map((staleTime) =>
      mountFetch(client, '/n', { staleTime }, { read: staleOf }),
    )
    await pass(600)
    expect([short.renders, long.renders]).toEqual([[false, true], [false]])
    await long.update('/n', { staleTime: 1000 })
    await pass(500)
    expect(long.now()).toBe(true)
  })

  test('is true from an invalidation until the reload lands', async () => {
    const { client } = setUp({ staleTime: Infinity })
    const hook = mountFetch(client, '/n', undefined, { read: staleOf })
    await pass(TRIP)
    await step(() => client.invalidate())
    await pass(TRIP)
    expect(hook.renders).toEqual([true, false, true, false])
  })
})

describe('failures', () => {
  const failuresOf = ({ failures }) => failures
  const busy = () => answer(null, { status: 503 })

  test('counts each failed attempt, across loads, until one succeeds', async () => {
    const { api, client } = setUp({ retry: 1, retryDelay: 20 })
    api.routes['GET /n'] = () => (api.requests.length < 4 ? busy() : 7)
    const hook = mountFetch(client, '/n', undefined, { read: failuresOf })
    const other = mountFetch(client, '/n')
    await pass(3 * TRIP)
    await step(hook.result.refetch)
    await pass(3 * TRIP)
    expect(hook.renders).toEqual([0, 1, 2, 3, 0])
    expect(other.renders).toHaveLength(3)
  })

  test('counts attempts made offline, and starts over with a new query or session', async () => {
    const { api, client } = setUp({ retry: 1, onlineSource: network(false) })
    api.routes['GET /n'] = () => answer(null, { status: 0 })
    const hook = mountFetch(client, '/n', undefined, { read: failuresOf })
    await pass(2 * TRIP + 1000)
    await step(() => client.clear())
    await pass(TRIP)
    await hook.update('/n?other')
    expect(hook.renders.filter((count, at, all) => count !== all[at - 1])).toEqual([
      0, 1, 2, 0, 1, 0,
    ])
  })

  test('does not count a load that was aborted', async () => {
    const { client } = setUp()
    const hook = mountFetch(client, '/n', undefined, { read: failuresOf })
    await step(() => client.invalidate())
    await step(() => client.cancel())
    await pass(TRIP)
    expect(hook.renders).toEqual([0])
  })

  test('of a list ends with a page that loads', async () => {
    const { api, client } = setUp()
    const list = mount(client, () => useInfiniteFetch(feed), { read: failuresOf })
    await pass(TRIP)
    for (const route of [busy, api.routes['GET /posts']]) {
      api.routes['GET /posts'] = route
      await step(list.result.fetchNext)
      await pass(TRIP)
    }
    expect(list.renders).toEqual([0, 1, 0])
  })
})
