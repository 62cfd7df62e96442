// Each test runs on TanStack Query itself and on the adapters, so what it expects is true of both.
import * as tanstack from '@tanstack/react-query'
import { act, render, renderHook, screen } from '@testing-library/react'
import { StrictMode, Suspense } from 'react'
import { ErrorBoundary } from 'react-error-boundary'
import { FetchProvider } from 'react-freshet'
import * as adapters from 'react-freshet/tanstack'
import * as hooks from 'react-freshet/tanstack/react'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'

const libraries = {
  'TanStack Query': {
    ...tanstack,
    Provider: tanstack.QueryClientProvider,
    create: (config) => new tanstack.QueryClient(config),
    methodsOf: (client) => client,
  },
  adapters: {
    ...adapters,
    ...hooks,
    Provider: FetchProvider,
    create: adapters.toClient,
    methodsOf: adapters.asQueryClient,
  },
}

const advance = (ms = 50) => act(() => vi.advanceTimersByTimeAsync(ms))
const later = (value, ms = 10) => new Promise((resolve) => setTimeout(resolve, ms, value))
const failing = (error) => () => later().then(() => Promise.reject(error))
/** A `queryFn` that resolves with how often it has been called. */
function counting() {
  const queryFn = vi.fn(() => later(queryFn.mock.calls.length))
  return queryFn
}

beforeEach(() => void vi.useFakeTimers())

// Node gives TanStack Query the newest React, so it cannot take part in a run on an older one.
const isOlderReact = !!process.env.REACT_VERSION

describe.each(isOlderReact ? ['adapters'] : Object.keys(libraries))('%s', (name) => {
  const lib = libraries[name]
  const { useQuery, useMutation, Provider } = lib
  afterEach(() => act(() => lib.onlineManager.setOnline(true)))

  async function mount(useHook, config) {
    const own = lib.create(config)
    const wrapper = ({ children }) => (
      <Provider client={own}>
        <Suspense>{children}</Suspense>
      </Provider>
    )
    const client = lib.methodsOf(own)
    return { client, wrapper, ...(await act(async () => renderHook(useHook, { wrapper }))) }
  }

  test('a result goes from pending through success to a failed refetch', async () => {
    const queryFn = vi.fn(() => later('a'))
    const { result } = await mount(() => ({
      ...useQuery({ queryKey: ['a'], queryFn, retry: 1, retryDelay: 5 }),
    }))
    const on = () => Object.keys(result.current).filter((field) => result.current[field] === true)
    expect(result.current).toMatchObject({ status: 'pending', error: null, dataUpdatedAt: 0 })
    expect(on().sort().join(' ')).toBe(
      'isEnabled isFetching isInitialLoading isLoading isPending isStale',
    )
    await advance()
    expect(on().sort().join(' ')).toBe('isEnabled isFetched isFetchedAfterMount isStale isSuccess')

    const thrown = { status: 404 }
    queryFn.mockImplementation(failing(thrown))
    let refetched
    act(() => void (refetched = result.current.refetch()))
    await advance(1)
    expect(result.current).toMatchObject({ isRefetching: true, fetchStatus: 'fetching' })
    await advance()
    expect(result.current).toMatchObject({ isRefetchError: true, failureCount: 2, data: 'a' })
    expect(result.current.error).toBe(thrown)
    expect(await refetched).toMatchObject({ status: 'error', data: 'a', error: thrown })
  })

  test('a refetch that brings the same data renders nothing', async () => {
    const useRead = vi.fn(() => {
      const result = useQuery({ queryKey: ['a'], queryFn: () => later(['a']) })
      const { data, error, isLoading, isPending, isError, isSuccess, isFetched, isPaused } = result
      return [data, error, isLoading, isPending, isError, isSuccess, isFetched, isPaused]
    })
    const { client } = await mount(useRead)
    await advance()
    useRead.mockClear()
    act(() => void client.invalidateQueries())
    await advance(1)
    await advance()
    expect(useRead).not.toHaveBeenCalled()
  })

  test('by default any error is retried three times, after 1, 2 and 4 seconds', async () => {
    const queryFn = vi.fn(failing(Object.assign(new Error('Gone'), { status: 404 })))
    const { client } = await mount(() => useQuery({ queryKey: ['a'], queryFn }))
    const counts = []
    for (const wait of [900, 2000, 4000, 60_000]) {
      await advance(wait)
      counts.push(queryFn.mock.calls.length)
    }
    expect(counts).toEqual([1, 2, 3, 4])
    void client.prefetchQuery({ queryKey: ['b'], queryFn })
    await advance(60_000)
    expect(queryFn).toHaveBeenCalledTimes(5)
  })

  test('options may be functions of the query', async () => {
    const [polled, once] = [counting(), counting()]
    const { client } = await mount(() => {
      const refetchInterval = ({ state }) => (state.data < 3 ? 100 : false)
      useQuery({ queryKey: ['polled'], queryFn: polled, refetchInterval })
      useQuery({ queryKey: ['once'], queryFn: once, enabled: ({ state }) => !state.data })
      useQuery({ queryKey: ['skipped'], queryFn: lib.skipToken })
    })
    await advance(2000)
    act(() => void client.invalidateQueries({ predicate: (q) => q.queryKey[0] !== 'polled' }))
    await advance()
    expect([polled, once].map(({ mock }) => mock.calls.length)).toEqual([3, 1])
  })

  test("a client's defaults give the function, and keep the previous data", async () => {
    const queries = {
      queryFn: ({ queryKey }) => later(queryKey[0]),
      placeholderData: (previous) => previous,
    }
    const { result, rerender } = await mount(
      (id = 'a') => ({ ...useQuery({ queryKey: [id], select: (text) => text.toUpperCase() }) }),
      { defaultOptions: { queries } },
    )
    await advance()
    rerender('b')
    rerender('c')
    expect(result.current).toMatchObject({ data: 'A', isPlaceholderData: true, isFetched: false })
    await advance()
    expect(result.current).toMatchObject({ data: 'C', isPlaceholderData: false })
  })

  test.each([
    [undefined, 'first'],
    [1, 1],
  ])('initialData dated %s ends as %s', async (initialDataUpdatedAt, data) => {
    const options = { queryKey: ['a'], queryFn: counting(), staleTime: 1000, initialDataUpdatedAt }
    const { result, client } = await mount(
      () => useQuery({ ...options, initialData: 'first' }).data,
    )
    expect(client.getQueryData(['a'])).toBe('first')
    await advance()
    expect(result.current).toBe(data)
  })

  test('a key may hold a function or an instance', async () => {
    const instance = new (class {
      id = 1
    })()
    const { client } = await mount(() =>
      useQuery({ queryKey: ['a', instance, { sort() {} }], queryFn: counting() }),
    )
    await advance()
    expect(client.getQueryData(['a', { id: 1 }, {}])).toBe(1)
  })

  test('filters tell mounted queries from others, and a refetch loads both', async () => {
    const [active, inactive] = [counting(), counting()]
    const { client } = await mount(() => useQuery({ queryKey: ['a', 1], queryFn: active }))
    void client.prefetchQuery({ queryKey: ['a', 2], queryFn: inactive })
    expect(client.isFetching({ queryKey: ['a'] })).toBe(2)
    expect(
      client
        .getQueryCache()
        .find({ queryKey: ['a', 2] })
        .isActive(),
    ).toBe(false)
    const after = async (change) => {
      act(() => void change())
      await advance()
      return client.getQueriesData({ queryKey: ['a'] }).map(([, data]) => data)
    }
    await advance()
    expect(await after(() => client.invalidateQueries({ queryKey: ['a'] }))).toEqual([2, 1])
    expect(client.getQueryState(['a', 2])).toMatchObject({ isInvalidated: true })
    expect(await after(() => client.refetchQueries({ queryKey: ['a'] }))).toEqual([3, 2])
    expect(await after(() => client.refetchQueries({ type: 'inactive' }))).toEqual([3, 3])
    expect(await after(() => client.invalidateQueries({ refetchType: 'none' }))).toEqual([3, 3])
    expect(await after(() => client.invalidateQueries({ refetchType: 'all' }))).toEqual([4, 4])
    expect(await after(() => client.setQueriesData({ type: 'active' }, (n) => -n))).toEqual([-4, 4])
    expect(await after(() => client.resetQueries({ type: 'active' }))).toEqual([5, 4])
  })

  test.each([
    ['finishes', () => later('new'), 'new'],
    ['is aborted if it read the signal', ({ signal }) => later(signal && 'new'), 'old'],
  ])('when the last hook leaves, a refetch %s', async (_, refetch, data) => {
    const queryFn = vi.fn(refetch).mockImplementationOnce(() => later('old'))
    const { client, unmount } = await mount(() =>
      useQuery({ queryKey: ['a'], queryFn, refetchInterval: 1000 }),
    )
    await advance()
    act(() => void client.invalidateQueries())
    unmount()
    await advance(5000)
    expect(client.getQueryData(['a'])).toBe(data)
    expect(queryFn).toHaveBeenCalledTimes(2)
  })

  test('setQueryData lets a load under way finish', async () => {
    const { result, client } = await mount(
      () => useQuery({ queryKey: ['a'], queryFn: () => later('server') }).data,
    )
    act(() => void client.setQueryData(['a'], 'guess'))
    await advance(5000)
    expect(result.current).toBe('server')
  })

  test('fetchNextPage resolves with the new pages', async () => {
    const { result } = await mount(() =>
      lib.useInfiniteQuery({
        queryKey: ['list'],
        queryFn: ({ pageParam }) => later(pageParam * 10),
        initialPageParam: 1,
        getNextPageParam: (_page, pages) => (pages.length < 2 ? 2 : undefined),
      }),
    )
    await advance()
    let next
    act(() => void (next = result.current.fetchNextPage()))
    await advance()
    expect(await next).toMatchObject({ hasNextPage: false, data: { pages: [10, 20] } })
  })

  test.each(['useQueries', 'useSuspenseQueries'])('%s selects and combines', async (hook) => {
    const queryFn = vi.fn(({ queryKey }) => later(queryKey[0]))
    const { result, rerender } = await mount((ids = [1, 2]) =>
      lib[hook]({
        queries: ids.map((id) => ({ queryKey: [id], queryFn, select: (n) => n * 2 })),
        combine: (results) => results.map(({ data }) => data),
      }),
    )
    await advance(500)
    const first = result.current
    expect(first).toEqual([2, 4])
    rerender([1, 2])
    expect(result.current).toBe(first)
    expect(queryFn).toHaveBeenCalledTimes(2)
  })

  test('throwOnError picks its errors, and a reset loads again', async () => {
    vi.spyOn(console, 'error').mockImplementation(() => {})
    const queryFn = vi.fn(failing(new Error('Fatal')))
    const throwOnError = ({ message }) => message === 'Fatal'
    const Page = () => useQuery({ queryKey: ['a'], queryFn, retry: false, throwOnError }).status
    const Retry = ({ resetErrorBoundary }) => <button onClick={resetErrorBoundary}>Retry</button>
    const { container } = render(
      <StrictMode>
        <Provider client={lib.create()}>
          <lib.QueryErrorResetBoundary>
            {({ reset }) => (
              <ErrorBoundary onReset={reset} FallbackComponent={Retry}>
                <Page />
              </ErrorBoundary>
            )}
          </lib.QueryErrorResetBoundary>
        </Provider>
      </StrictMode>,
    )
    await advance()
    queryFn.mockImplementation(failing(new Error('Mild')))
    act(() => screen.getByText('Retry').click())
    await advance()
    expect(container.textContent).toBe('error')
  })

  test('offline, reads and writes wait without trying', async () => {
    lib.onlineManager.setOnline(false)
    const [queryFn, mutationFn] = [counting(), counting()]
    const { result } = await mount(() => ({
      read: { ...useQuery({ queryKey: ['a'], queryFn }) },
      write: useMutation({ mutationFn }),
      local: useQuery({ queryKey: ['b'], queryFn: () => 'here', networkMode: 'always' }).data,
    }))
    act(() => result.current.write.mutate())
    await advance(5000)
    expect(result.current).toMatchObject({ read: { isPaused: true }, write: { isPaused: true } })
    expect(result.current.local).toBe('here')
    expect([...queryFn.mock.calls, ...mutationFn.mock.calls]).toEqual([])
    act(() => lib.onlineManager.setOnline(true))
    await advance()
    expect(result.current).toMatchObject({ read: { data: 1 }, write: { data: 1 } })
  })

  test("refetchOnWindowFocus: 'always' refetches fresh data, once", async () => {
    const options = { queryKey: ['a'], queryFn: counting(), staleTime: Infinity }
    await mount(() => useQuery({ ...options, refetchOnWindowFocus: 'always' }))
    await advance()
    act(() => void document.dispatchEvent(new Event('visibilitychange', { bubbles: true })))
    await advance()
    expect(options.queryFn).toHaveBeenCalledTimes(2)
  })

  test("overlapping calls each get their own context, after the cache's callbacks", async () => {
    const calls = []
    let count = 0
    const { result } = await mount(
      () => ({
        ...useMutation({
          mutationKey: ['save'],
          mutationFn: async (ms) => (await later(0, ms), ms > 20 ? Promise.reject('No') : 'Yes'),
          onMutate: async () => ++count,
          onSettled: (...args) => void calls.push(args.slice(0, 4)),
        }),
        busy: lib.useIsMutating({ mutationKey: ['save'] }),
        seen: lib.useMutationState({ select: ({ state }) => state.status }),
      }),
      { mutationCache: new lib.MutationCache({ onError: (error) => void calls.push(error) }) },
    )
    act(() => result.current.mutate(30, { onError: () => calls.push('superseded') }))
    act(() => result.current.mutate(10, { onSuccess: () => calls.push('latest') }))
    await advance(1)
    expect(result.current.busy).toBe(2)
    await advance()
    expect(calls).toEqual([['Yes', null, 10, 2], 'latest', 'No', [undefined, 'No', 30, 1]])
    expect(result.current).toMatchObject({ isSuccess: true, busy: 0, seen: ['error', 'success'] })
  })

  test("a call ends with the latest render's callbacks, and one that throws fails it", async () => {
    const { result, rerender } = await mount((label = 'old') =>
      useMutation({ mutationFn: later, onSuccess: () => Promise.reject(new Error(label)) }),
    )
    act(() => result.current.mutate())
    rerender('new')
    await advance()
    expect(result.current.error.message).toBe('new')
  })

  test('a write that clears the client keeps its result', async () => {
    const { result, client } = await mount(() =>
      useMutation({ mutationFn: () => later().then(() => (client.clear(), 'out')) }),
    )
    client.setQueryData(['me'], 1)
    act(() => result.current.mutate())
    await advance()
    expect([result.current.data, client.getQueryData(['me'])]).toEqual(['out', undefined])
  })

  test('each cache can be cleared alone', async () => {
    const { result, client } = await mount(() => useMutation({ mutationFn: () => later() }))
    const sizes = () =>
      [client.getQueryCache(), client.getMutationCache()].map((cache) => cache.getAll().length)
    act(() => result.current.mutate())
    await advance()
    client.setQueryData(['a'], 1)
    act(() => client.getQueryCache().clear())
    expect(sizes()).toEqual([0, 1])
    client.setQueryData(['a'], 1)
    act(() => client.getMutationCache().clear())
    expect(sizes()).toEqual([1, 0])
  })

  test('a load that clears the client as it fails does not loop', async () => {
    const queryFn = vi.fn(() => later().then(() => (client.clear(), Promise.reject(new Error()))))
    const { client } = await mount(() => useQuery({ queryKey: ['a'], queryFn, retry: false }).data)
    await advance(5000)
    expect(queryFn.mock.calls.length).toBeLessThan(4)
  })

  test("the query cache's onError hears of a failure once, with its meta", async () => {
    const onError = vi.fn()
    const options = { queryKey: ['a'], queryFn: failing('No'), retry: false, meta: { quiet: true } }
    await mount(() => [useQuery(options), useQuery(options)], {
      queryCache: new lib.QueryCache({ onError }),
    })
    await advance()
    expect(onError.mock.calls).toMatchObject([['No', { queryKey: ['a'], meta: { quiet: true } }]])
  })
})

test("a client that is paired with TanStack's acts on both caches", () => {
  const theirs = new tanstack.QueryClient()
  const ours = adapters.clientOf(theirs)
  expect(adapters.queryClientOf(ours)).toBe(theirs)
  theirs.setQueryData(['theirs'], 1)
  ours.set({ key: ['ours'] }, 2)
  const both = adapters.asQueryClient(theirs)
  expect([both.getQueryData(['theirs']), both.getQueryData(['ours'])]).toEqual([1, 2])
  expect(both.getQueriesData({})).toHaveLength(2)
  both.clear()
  expect([theirs.getQueryData(['theirs']), ours.get({ key: ['ours'] })]).toEqual([
    undefined,
    undefined,
  ])
})

test.skipIf(isOlderReact)('one state hydrates both libraries, and one manager steers both', () => {
  const server = new tanstack.QueryClient()
  server.setQueryData(['theirs'], 'a')
  adapters.clientOf(server).set({ key: ['ours'] }, 'b')
  const state = JSON.parse(JSON.stringify(adapters.dehydrateBoth(tanstack.dehydrate, server)))
  const Page = () => [
    tanstack.useQuery({ queryKey: ['theirs'], queryFn: tanstack.skipToken }).data,
    hooks.useQuery({ queryKey: ['ours'], queryFn: tanstack.skipToken }).data,
  ]
  const browser = new tanstack.QueryClient()
  const { container } = render(
    <tanstack.QueryClientProvider client={browser}>
      <FetchProvider client={adapters.clientOf(browser)}>
        <hooks.HydrateBoth theirs={tanstack.HydrationBoundary} state={state}>
          <Page />
        </hooks.HydrateBoth>
      </FetchProvider>
    </tanstack.QueryClientProvider>,
  )
  expect(container.textContent).toBe('ab')
  for (const isOnline of [false, true]) {
    act(() => adapters.shareManager(tanstack.onlineManager).setOnline(isOnline))
    expect(adapters.onlineManager.isOnline()).toBe(isOnline)
  }
})
