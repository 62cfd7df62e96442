import { render } from '@testing-library/react'
import { StrictMode } from 'react'
import { createClient, FetchProvider, useClient, useFetch } from 'react-freshet'
import { describe, expect, test, vi } from 'vitest'
import { expectErrorReports, manualApi, mountFetch, pass, step, summary } from './helpers'
import { mount } from '../support/mount'

const withFetching = { read: (result) => summary(result) + (result.fetching ? ' fetching' : '') }

describe('status', () => {
  test('a first load takes two renders: loading from the very first, then data', async () => {
    vi.useFakeTimers({ now: 1000 })
    const { client, q, answer } = manualApi()
    const hook = mountFetch(client, q('a'), undefined, { read: (result) => ({ ...result }) })
    await answer('a', 'A')
    const common = {
      error: undefined,
      paused: false,
      failures: 0,
      isPlaceholder: false,
      refetch: hook.result.refetch,
      cancel: hook.result.cancel,
    }
    expect(hook.renders).toStrictEqual([
      {
        ...common,
        status: 'loading',
        loading: true,
        fetching: true,
        stale: true,
        data: undefined,
        updatedAt: undefined,
      },
      {
        ...common,
        status: 'success',
        loading: false,
        fetching: false,
        stale: false,
        data: 'A',
        updatedAt: 1000,
      },
    ])
  })

  test.each([null, undefined, false, ''])('%j is idle, until it becomes a query', async (idle) => {
    const { client, q, calls } = manualApi()
    const hook = mountFetch(client, idle, { placeholder: 'P' }, withFetching)
    await step(hook.result.cancel)
    await expect(hook.result.refetch()).resolves.toBeUndefined()
    expect(calls).toEqual([])
    await hook.update(q('a'))
    await hook.update(idle)
    expect(hook.renders).toEqual(['idle', 'loading fetching', 'idle'])
    expect(calls[0].signal.aborted).toBe(true)
  })

  test('fresh data shows in one render, with no request', async () => {
    const { client, q, calls } = manualApi({ staleTime: Infinity })
    client.set(q('a'), 'A')
    const hook = mountFetch(client, q('a'), undefined, withFetching)
    await step()
    expect(hook.renders).toEqual(['success A'])
    expect(calls).toEqual([])
  })

  test("stale data shows at once while it reloads, by the hook's own staleTime", async () => {
    const { client, q, answer } = manualApi({ staleTime: Infinity })
    client.set(q('a'), 'old')
    const hook = mountFetch(client, q('a'), { staleTime: 0 }, withFetching)
    await answer('a', 'new')
    expect(hook.renders).toEqual(['success old fetching', 'success new'])
  })

  test.each([0, '', false, null])('%j counts as data', async (data) => {
    const { client, q, answer } = manualApi()
    const hook = mountFetch(client, q('a'), { placeholder: 'P' })
    await answer('a', data)
    expect(hook.result).toMatchObject({ status: 'success', data, isPlaceholder: false })
  })

  test('an fn that resolves undefined gives null', async () => {
    const { client, q, answer } = manualApi()
    const hook = mountFetch(client, q('a'))
    await answer('a', undefined)
    expect(hook.renders).toEqual(['loading', 'success null'])
  })

  test('a rejection that is not an Error becomes the cause of one', async () => {
    const { client, q, fail } = manualApi()
    const hook = mountFetch(client, q('a'))
    await fail('a', { code: 7 })
    expect(hook.result.error).toBeInstanceOf(Error)
    expect(hook.result.error.cause).toEqual({ code: 7 })
    expect(hook.result.loading).toBe(false)
  })

  test('a failed reload is an error with the old data, until a reload succeeds', async () => {
    const { client, q, answer, fail } = manualApi()
    const hook = mountFetch(client, q('a'))
    await answer('a', 'A')
    await step(hook.result.refetch)
    await fail('a')
    await step(hook.result.refetch)
    await answer('a', 'B')
    expect(hook.renders).toEqual(['loading', 'success A', 'error A (a failed)', 'success B'])
  })

  test('a load that fails offline is paused, and goes on when the network returns', async () => {
    const onLine = vi.spyOn(navigator, 'onLine', 'get').mockReturnValue(false)
    const { client, q, answer, fail } = manualApi({ retry: 1 })
    const read = ({ status, fetching, paused }) => [status, fetching, paused].join()
    const hook = mountFetch(client, q('a'), undefined, { read })
    await fail('a', new TypeError('Failed to fetch'))
    onLine.mockReturnValue(true)
    await step(() => window.dispatchEvent(new Event('online')))
    await answer('a', 'A')
    expect(hook.renders).toEqual([
      'loading,true,false',
      'loading,false,true',
      'loading,true,false',
      'success,false,false',
    ])
  })

  test('a new reader of a failed query is loading, while the others keep the error', async () => {
    const { client, q, fail } = manualApi()
    const first = mountFetch(client, q('a'))
    await fail('a', new Error('one'))
    const second = mountFetch(client, q('a'))
    await fail('a', new Error('two'))
    await step(first.result.refetch)
    expect(first.renders).toEqual(['loading', 'error (one)', 'error (two)', 'loading'])
    expect(second.renders).toEqual(['loading', 'error (two)'])
  })
})

describe('a change of query', () => {
  test("no render shows the last query's data or error, nor its late reply", async () => {
    const { client, q, answer, fail, last } = manualApi()
    const hook = mount(client, (name) => [name, useFetch(q(name))], {
      args: ['a'],
      read: ([name, result]) => `${name}: ${summary(result)}`,
    })
    await answer('a', 'A')
    await hook.update('b')
    await fail('b')
    await hook.update('c')
    await hook.update('d')
    expect(last('c').signal.aborted).toBe(true)
    await answer('c', 'C')
    await answer('d', 'D')
    expect(hook.renders).toEqual([
      'a: loading',
      'a: success A',
      'b: loading',
      'b: error (b failed)',
      'c: loading',
      'd: loading',
      'd: success D',
    ])
  })

  test('inline queries and options never cause a request, and the newest fn is used', async () => {
    const client = createClient({ staleTime: 0 })
    const [first, second] = [vi.fn(async () => 1), vi.fn(async () => 2)]
    const hook = mountFetch(client, { key: ['a', { x: 1, y: 2 }], fn: first }, { retry: 1 })
    await step()
    await hook.update({ key: ['a', { y: 2, x: 1 }], fn: second }, { retry: 1 })
    expect(second).not.toHaveBeenCalled()
    await step(hook.result.refetch)
    expect(hook.now()).toBe('success 2')
    expect(first).toHaveBeenCalledOnce()
  })

  test('polling follows the options of the newest render', async () => {
    vi.useFakeTimers()
    const query = { key: ['a'], fn: vi.fn(async () => 1) }
    const hook = mountFetch(createClient(), query)
    await step()
    await hook.update(query, { refetchInterval: 100 })
    await pass(250)
    await hook.update(query, { refetchInterval: false })
    await pass(1000)
    expect(query.fn).toHaveBeenCalledTimes(3)
  })
})

describe('refetch and cancel', () => {
  test('they stay the same functions, and act on the current query', async () => {
    const { client, q, answer, names } = manualApi()
    const hook = mountFetch(client, q('a'))
    const { refetch, cancel } = hook.result
    await hook.update(q('b'))
    await answer('b', 'B')
    expect(hook.result.refetch).toBe(refetch)
    expect(hook.result.cancel).toBe(cancel)
    await step(refetch)
    await hook.unmount()
    await refetch()
    expect(names()).toEqual(['a', 'b', 'b'])
  })

  test('refetch resolves with nothing once the load is over, even if it failed', async () => {
    const { client, q, fail } = manualApi()
    const hook = mountFetch(client, q('a'))
    const resolved = vi.fn()
    await step(() => hook.result.refetch().then(resolved))
    expect(resolved).not.toHaveBeenCalled()
    await fail('a')
    expect(resolved).toHaveBeenCalledExactlyOnceWith(undefined)
  })

  test('cancel goes idle or keeps the old data, and a render does not undo it', async () => {
    const { client, q, answer, calls } = manualApi()
    const hook = mountFetch(client, q('a'), undefined, withFetching)
    await step(hook.result.cancel)
    await hook.update(q('a'))
    await step(hook.result.refetch)
    await answer('a', 'A')
    await step(hook.result.refetch)
    await step(hook.result.cancel)
    expect(hook.renders).toEqual([
      'loading fetching',
      'idle',
      'idle',
      'loading fetching',
      'success A',
      'success A fetching',
      'success A',
    ])
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([true, false, true])
  })
})

describe('sharing', () => {
  test("StrictMode's remount causes no abort and no second request", async () => {
    const { client, q, answer, calls } = manualApi({ staleTime: 0 })
    const hook = mountFetch(client, q('a'), undefined, { wrapper: StrictMode })
    await step()
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([false])
    await answer('a', 'A')
    expect([...new Set(hook.renders)]).toEqual(['loading', 'success A'])
    expect(calls).toHaveLength(1)
  })

  test('readers share a request, which is aborted when the last of them leaves', async () => {
    const { client, q, calls } = manualApi()
    const [first, second] = [mountFetch(client, q('a')), mountFetch(client, q('a'))]
    await first.unmount()
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([false])
    await second.unmount()
    expect(calls[0].signal.aborted).toBe(true)
  })
})

describe('the provider', () => {
  test("a change of client shows nothing of the old one's, even with keepPrevious", async () => {
    const { client, q, answer, calls } = manualApi()
    const hook = mountFetch(client, q('a'), { keepPrevious: true })
    await answer('a', 'old')
    await step(hook.result.refetch)
    await hook.switchClient(createClient())
    await answer('a', 'new')
    await step(() => client.set(q('a'), 'other'))
    expect(hook.renders).toEqual(['loading', 'success old', 'loading', 'success new'])
    expect(calls[1].signal.aborted).toBe(true)
  })

  test('focus reloads through the current client', async () => {
    const { client, q, answer, calls } = manualApi()
    const hook = mountFetch(client, q('a'))
    await hook.switchClient(createClient({ staleTime: 0 }))
    await answer('a', 'A')
    await step(() => window.dispatchEvent(new Event('focus')))
    expect(calls).toHaveLength(3)
  })

  test('with no client given, each provider makes and keeps one of its own', async () => {
    const mountOwn = () => mount(undefined, useClient, { read: (client) => client })
    const [first, second] = [mountOwn(), mountOwn()]
    await first.update()
    expect(first.renders[1]).toBe(first.renders[0])
    expect(second.result).not.toBe(first.result)
  })
})

describe('bad input', () => {
  test('a hook outside a provider says what to add', () => {
    expectErrorReports()
    const Orphan = () => useFetch('/a').status
    expect(() => render(<Orphan />)).toThrow('wrap your app in <FetchProvider>')
    expect(() => render(<FetchProvider client={{}} />)).toThrow('createClient()')
  })

  test.each([
    [0, undefined, 'expected a URL'],
    [{ key: ['a'] }, undefined, 'fn must be a function'],
    ['/a', { debounce: -1 }, 'debounce'],
    ['/a', { staleTime: NaN }, 'staleTime'],
  ])('query %j with options %j throws "%s"', (query, options, message) => {
    expectErrorReports()
    expect(() => mountFetch(createClient(), query, options)).toThrow(message)
  })
})

test.each([
  ['the key itself', (key) => (key.push(2), key)],
  ['the key, which is then copied', (key) => (key.push(2), [...key])],
  ['an object in the key', (key) => (key[0].page++, [...key]), { page: 1 }],
])('a change in place of %s is a change of query', async (_, change, first = 1) => {
  const queryOf = (key) => ({ key, fn: async () => JSON.stringify(key) })
  const key = [first]
  const hook = mountFetch(createClient(), queryOf(key))
  await step()
  const changed = change(key)
  await hook.update(queryOf(changed))
  expect(hook.result.data).toBe(JSON.stringify(changed))
})
