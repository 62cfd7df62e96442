import { fireEvent, screen } from '@testing-library/react'
import { Component } from 'react'
import { FetchBoundary, useFetch, useSuspenseFetch } from 'react-freshet'
import { describe, expect, test, vi } from 'vitest'
import { expectErrorReports, renderWith } from '../react/helpers'
import { answer, connect, createApi, network, pass, read, step } from './support'

const refusing = () => createApi({ 'GET /me': () => answer(null, { status: 401, latency: 10 }) })

describe('errors rest', () => {
  test('a parent that shows a spinner in place of a child with the same query does not loop', async () => {
    const api = refusing()
    const Child = () => `child ${useFetch('/me').status}`
    const Parent = () => (useFetch('/me').fetching ? 'spinner' : <Child />)
    const page = renderWith(connect(api), <Parent />)
    await pass(2000)
    expect(api.requests.length).toBeLessThanOrEqual(3)
    expect(page.text()).toBe('child error')
  })

  const Throwing = () => useFetch('/me', { throwOnError: true }).data ?? null

  /** An app's own error boundary, which knows nothing of the client. */
  class Boundary extends Component {
    state = { hasFailed: false }
    static getDerivedStateFromError = () => ({ hasFailed: true })
    render() {
      const reset = () => this.setState({ hasFailed: false })
      return this.state.hasFailed ? <button onClick={reset}>Retry</button> : <Throwing />
    }
  }

  test('nor does it loop when the child throws to a boundary, whose reset still loads', async () => {
    expectErrorReports()
    const api = refusing()
    const Parent = () => (useFetch('/me').fetching ? 'spinner' : <Boundary />)
    renderWith(connect(api), <Parent />)
    await pass(2000)
    expect(api.requests).toHaveLength(2)
    for (const count of [3, 4, 5]) {
      await step(() => fireEvent.click(screen.getByRole('button')))
      await pass(200)
      expect(api.requests).toHaveLength(count)
    }
  })

  test("an onError that clears does not loop when that takes away a child's boundary", async () => {
    expectErrorReports()
    const api = refusing()
    api.routes['GET /settings'] = () => answer('dark', { latency: 10 })
    const client = connect(api, { onError: () => client.clear() })
    const Layout = () => (useFetch('/settings').data ? <Boundary /> : 'spinner')
    const page = renderWith(client, <Layout />)
    await pass(2000)
    expect(api.sent('GET /me').length).toBeLessThanOrEqual(4)
    expect(page.text()).toBe('Retry')
  })

  /** A query that has failed twice in a row, a moment ago. */
  async function failedTwice() {
    const api = refusing()
    const client = connect(api)
    const hook = read(client, '/me')
    await pass(20)
    /** Mounts one more reader, and tells whether that made a request. */
    async function doesMountLoad() {
      api.reset()
      read(client, '/me')
      await pass(20)
      return api.requests.length > 0
    }
    expect(await doesMountLoad()).toBe(true)
    api.reset()
    return { api, client, hook, doesMountLoad }
  }

  test('after a second failure a mount shows the error, and loads nothing', async () => {
    const { api, client } = await failedTwice()
    const late = read(client, '/me')
    await pass(20)
    expect(new Set(late.renders.map(({ status }) => status))).toEqual(new Set(['error']))
    expect(api.requests).toEqual([])
  })

  test('a mount loads after about a second, and later after each failure', async () => {
    const { api, doesMountLoad } = await failedTwice()
    async function measureRest() {
      const start = Date.now()
      expect(await doesMountLoad()).toBe(false)
      while (!api.requests.length && Date.now() - start < 10_000) await pass(100)
      await pass(20)
      return Date.now() - start
    }
    const first = await measureRest()
    expect(first).toBeGreaterThanOrEqual(500)
    expect(first).toBeLessThanOrEqual(1500)
    expect(await measureRest()).toBeGreaterThan(first)
  })

  test.each([
    ['refetch', ({ hook }) => hook.now().refetch()],
    ['an invalidation', ({ client }) => client.invalidate('/me')],
  ])('%s loads at once all the same', async (_, reload) => {
    const failed = await failedTwice()
    await step(() => reload(failed))
    await pass(20)
    expect(failed.api.requests).toHaveLength(1)
  })

  test.each([
    ['useSuspenseFetch', () => useSuspenseFetch('/me').data],
    ['throwOnError', () => useFetch('/me', { throwOnError: true }).data ?? null],
  ])("an error boundary's reset loads every time, with %s", async (_, Profile) => {
    expectErrorReports()
    const api = refusing()
    await renderWith(connect(api), null).show(
      <FetchBoundary fallback="…" renderError={(_, retry) => <button onClick={retry} />}>
        <Profile />
      </FetchBoundary>,
    )
    for (const count of [1, 2, 3, 4]) {
      await pass(60)
      expect(api.requests).toHaveLength(count)
      await step(() => fireEvent.click(screen.getByRole('button')))
    }
  })
})

describe('only silence pauses', () => {
  /** An API that fails once with `status`, and then works. */
  function failingOnce(status) {
    const api = createApi({
      'GET /me': () => (api.requests.length > 1 ? 'ann' : answer(null, { status })),
    })
    return api
  }

  test('a 503 is retried while navigator.onLine is wrongly false', async () => {
    vi.spyOn(navigator, 'onLine', 'get').mockReturnValue(false)
    const hook = read(connect(failingOnce(503), { retry: 2 }), '/me')
    await pass(2000)
    expect(hook.now().data).toBe('ann')
    expect(hook.renders.filter(({ paused }) => paused)).toEqual([])
  })

  test('a bug in an fn shows as an error while offline', async () => {
    const client = connect(createApi({}), { retry: 1, onlineSource: network(false) })
    const hook = read(client, { key: ['bug'], fn: async () => undefined.name })
    await pass(2000)
    expect(hook.now()).toMatchObject({ status: 'error', paused: false })
  })

  test.each([
    ['no retry is due', { retry: 0, onlineSource: network(false) }],
    ['the device says that it is online', { retry: 1, onlineSource: network(true) }],
  ])('no reply is an error when %s', async (_, options) => {
    const api = createApi({ 'GET /me': () => answer(null, { status: 0 }) })
    const hook = read(connect(api, options), '/me')
    await pass(2000)
    expect(hook.now()).toMatchObject({ error: { name: 'NetworkError' }, paused: false })
  })

  test('no reply while offline pauses, until the network returns', async () => {
    const onlineSource = network(false)
    const hook = read(connect(failingOnce(0), { retry: 2, onlineSource }), '/me')
    await pass(320)
    expect(hook.now()).toMatchObject({ status: 'loading', paused: true })
    await step(() => onlineSource.set(true))
    await pass(320)
    expect(hook.now()).toMatchObject({ data: 'ann', paused: false })
  })

  test('a paused load probes ever less often, and lands though the device never says online', async () => {
    const times = []
    const api = createApi({
      'GET /me': () => (times.push(Date.now()) < 6 ? answer(null, { status: 0 }) : 'ann'),
    })
    const hook = read(connect(api, { retry: 2, onlineSource: network(false) }), '/me')
    await pass(180_000, 500)
    expect(hook.now()).toMatchObject({ data: 'ann', paused: false })
    expect(hook.renders.filter(({ error }) => error)).toEqual([])
    expect(times[5] - times[4]).toBeGreaterThan(2 * (times[1] - times[0]))
  })
})
