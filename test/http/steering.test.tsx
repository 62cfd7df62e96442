import { act, render, screen } from '@testing-library/react'
import { Component, StrictMode } from 'react'
import {
  createClient,
  FetchBoundary,
  FetchProvider,
  loadDashboard,
  mutate,
  useDashboard,
  useFetch,
  useInfiniteFetch,
  useMutation,
  useSuspenseFetch,
} from 'react-freshet'
import { auth } from 'react-freshet/middleware'
import { routeLoader } from 'react-freshet/router'
import { useStream } from 'react-freshet/stream'
import { data, redirect } from 'react-router'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import { failureOf } from './helpers'

const signal = Object.assign(new Error('NEXT_REDIRECT'), {
  digest: 'NEXT_REDIRECT;replace;/in;307;',
})
const SLOW = { timeout: 10_000 }

/** Stands for the framework's own boundary. */
class Framework extends Component {
  state = {}
  static getDerivedStateFromError = (thrown) => ({ thrown })
  render() {
    if (!this.state.thrown) return this.props.children
    return this.state.thrown === this.props.expected ? 'Steered' : `Got ${this.state.thrown}`
  }
}

function show(client, useHook, expected = signal) {
  const View = () => useHook() ?? null
  return render(
    <StrictMode>
      <FetchProvider client={client}>
        <Framework expected={expected}>
          <FetchBoundary renderError={() => 'Swallowed'}>
            <View />
          </FetchBoundary>
        </Framework>
      </FetchProvider>
    </StrictMode>,
  )
}

let onError, client
beforeEach(() => {
  // React logs whatever a boundary catches.
  vi.spyOn(console, 'error').mockImplementation(() => {})
  onError = vi.fn()
  client = createClient({ onError, staleTime: 0 })
})

describe("Next.js's signal", () => {
  test.each([
    ['useFetch', (query) => useFetch(query).data],
    ['useSuspenseFetch', (query) => useSuspenseFetch(query).data],
    ['useDashboard', (query) => useDashboard({ query }).sections.query.data],
    [
      'useInfiniteFetch',
      (query) =>
        useInfiniteFetch({ key: ['list'], initial: 0, page: () => query, next() {} }).pages[0],
    ],
  ])(
    'is thrown by %s, from a first load or a reload, and not at the next visit',
    async (_, useData) => {
      const fn = vi.fn(() => Promise.reject(signal))
      const useView = () => useData({ key: ['a'], fn })
      const first = show(client, useView)
      await screen.findByText('Steered', {}, SLOW)
      expect(fn).toHaveBeenCalledOnce()
      first.unmount()

      for (const text of ['Signed in', 'Signed in again']) {
        fn.mockResolvedValue(text)
        await act(async () => document.body.click())
        const visit = show(client, useView)
        await screen.findByText(text, {}, SLOW)
        fn.mockRejectedValue(signal)
        await act(() => client.invalidate())
        await screen.findByText('Steered', {}, SLOW)
        visit.unmount()
      }
      expect(onError).not.toHaveBeenCalled()
    },
  )

  test('is thrown by useStream', async () => {
    const fn = vi.fn(() => Promise.reject(signal))
    show(client, () => useStream({ key: ['a'], fn, retry: () => true }).data)
    await screen.findByText('Steered', {}, SLOW)
    expect(fn).toHaveBeenCalledOnce()
    expect(onError).not.toHaveBeenCalled()
  })

  test("rejects useMutation's mutateAsync, and after its mutate is thrown by the render", async () => {
    let write
    show(client, () => (write = useMutation({ fn: () => Promise.reject(signal) })).status)
    expect(await act(() => failureOf(write.mutateAsync()))).toBe(signal)
    screen.getByText('idle')
    await act(() => write.mutate())
    screen.getByText('Steered')
  })

  test('is not thrown again by useMutation if Next.js has followed it already', async () => {
    const fn = () => Promise.reject(Object.assign(new Error(), signal, { handled: true }))
    let write
    show(client, () => (write = useMutation({ fn })).status)
    await act(() => write.mutate())
    screen.getByText('idle')
  })
})

test('a thrown Response is the error of useFetch, and passes FetchBoundary', async () => {
  const response = new Response(null, { status: 404 })
  const query = { key: ['a'], fn: () => Promise.reject(response) }
  show(client, () => (useFetch(query).error === response ? 'Shown' : null))
  await screen.findByText('Shown', {}, SLOW)
  show(client, () => useSuspenseFetch(query).data, response)
  await screen.findByText('Steered', {}, SLOW)
})

describe.each([
  ["Next.js's signal", signal],
  ["React Router's redirect", redirect('/login')],
  ["React Router's data", data('Down', { status: 503 })],
])('%s', (_, thrown) => {
  const loaderOf = (client, wanted) =>
    routeLoader(client, () => wanted)({ request: new Request('http://127.0.0.1/') })

  test.each([
    ['fetch', (query) => client.fetch(query)],
    ['an awaited prefetch', (query) => client.prefetch(query)],
    ['load()', (query) => client.fetch({ key: ['outer'], fn: ({ load }) => load(query) })],
    ['loadDashboard', (query) => loadDashboard(client, { query })],
    ["a loader's section", (query) => loaderOf(client, { query })],
    [
      'a loader that has old data',
      (query) => (client.set(query, 1), client.invalidate(), loaderOf(client, query)),
    ],
  ])('rejects %s, and is neither retried nor reported', async (_, call) => {
    const fn = vi.fn(() => Promise.reject(thrown))
    expect(await failureOf(call({ key: ['a'], fn }))).toBe(thrown)
    expect(fn).toHaveBeenCalledOnce()
    expect(onError).not.toHaveBeenCalled()
  })

  test('is no unhandled rejection from a prefetch or a dashboard that nobody awaits', async () => {
    const query = { key: ['a'], fn: () => Promise.reject(thrown) }
    void client.prefetch(query)
    void loadDashboard(client, { query })
    expect(await failureOf(client.fetch(query))).toBe(thrown)
    await new Promise((resolve) => setTimeout(resolve))
  })

  test('rejects a write, which may have been applied, and is told to onSettled alone', async () => {
    const [fn, onSettled] = [vi.fn(() => Promise.reject(thrown)), vi.fn()]
    client.set({ key: ['a'] }, 'old')
    const write = mutate(client, { fn, retry: 2, invalidates: [['a']], onError, onSettled })
    expect(await failureOf(write)).toBe(thrown)
    expect([fn, onError, onSettled].map(({ mock }) => mock.calls.length)).toEqual([1, 0, 1])
    expect(await client.fetch({ key: ['a'], fn: () => 'new', staleTime: Infinity })).toBe('new')
  })

  test('rejects a write from its callback, after onSettled', async () => {
    const onSettled = vi.fn()
    const write = mutate(client, {
      fn: () => 1,
      onSuccess: () => Promise.reject(thrown),
      onSettled,
    })
    expect(await failureOf(write)).toBe(thrown)
    expect(onSettled).toHaveBeenCalledWith(1, undefined, undefined)
    expect(onError).not.toHaveBeenCalled()
  })

  test("reaches every request that waits for auth's refresh", async () => {
    const middleware = [
      auth({ token: () => 't', refresh: () => Promise.reject(thrown), onFailure: onError }),
    ]
    const fetch = async () => new Response(null, { status: 401 })
    const { request } = createClient({ baseUrl: 'http://127.0.0.1:1', fetch, middleware })
    for (const error of await Promise.all(['/a', '/b'].map((url) => failureOf(request(url)))))
      expect(error).toBe(thrown)
    expect(onError).not.toHaveBeenCalled()
  })
})

test("a refresh that throws the server's refusal as it came still signs out", async () => {
  const fetch = async () => new Response(null, { status: 401 })
  const refresh = async () => Promise.reject(await fetch())
  const middleware = [auth({ token: () => 't', refresh, onFailure: onError })]
  const { request } = createClient({ baseUrl: 'http://127.0.0.1:1', fetch, middleware })
  expect((await failureOf(request('/a'))).name).toBe('HttpError')
  expect(onError).toHaveBeenCalledOnce()
})
