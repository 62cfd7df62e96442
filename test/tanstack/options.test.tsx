import { QueryClient, skipToken } from '@tanstack/react-query'
import { act } from '@testing-library/react'
import createFetchClient from 'openapi-fetch'
import createQueryHooks from 'openapi-react-query'
import { createClient, dehydrate, getAll, mutate, useFetch, useInfiniteFetch } from 'react-freshet'
import { asQueryClient, toList, toMatch, toMutation, toQuery } from 'react-freshet/tanstack'
import { describe, expect, test, vi } from 'vitest'
import { json, serve } from '../support/server'
import { mountAlone } from './helpers'
import { addOptions, readOptions } from './wide-options'

const source = { queryKey: ['a'], queryFn: () => 1 }
const paging = { ...source, initialPageParam: 0, getNextPageParam: () => null }
const advance = (ms) => act(() => vi.advanceTimersByTimeAsync(ms))

describe('queries', () => {
  test('the queryFn gets its key, meta and a signal, but no QueryClient', async () => {
    const queryFn = vi.fn(() => 1)
    await createClient().fetch(toQuery({ queryKey: ['a', 1], queryFn, meta: { b: 2 } }))
    const [context] = queryFn.mock.calls[0]
    expect({ ...context }).toEqual({
      queryKey: ['a', 1],
      meta: { b: 2 },
      signal: expect.any(AbortSignal),
    })
    expect(() => context.client).toThrow('There is no QueryClient')
  })

  test.each([false, 0, 2, (count, error) => count < 3 && error.message === 'No'])(
    'retry: %s makes the attempts and delays that TanStack Query makes',
    async (retry) => {
      const trace = async (fetch) => {
        const steps = []
        const queryFn = async () => {
          steps.push('attempt')
          throw new Error('No')
        }
        const retryDelay = (count, error) => (steps.push(`${count} ${error.message}`), 0)
        await expect(fetch({ queryKey: ['a'], queryFn, retry, retryDelay })).rejects.toThrow('No')
        // TanStack asks for a delay after the last attempt too.
        return steps.slice(0, steps.lastIndexOf('attempt') + 1)
      }
      expect(await trace((options) => createClient().fetch(toQuery(options)))).toEqual(
        await trace((options) => new QueryClient().fetchQuery(options)),
      )
    },
  )

  test('retry: true goes on until a success', async () => {
    let count = 0
    const queryFn = async () => (++count < 9 ? Promise.reject(new Error('No')) : count)
    const query = toQuery({ queryKey: ['a'], queryFn, retry: true, retryDelay: 0 })
    expect(await createClient().fetch(query)).toBe(9)
  })

  test('enabled and refetchInterval steer a hook', async () => {
    vi.useFakeTimers()
    const queryFn = vi.fn(() => 1)
    const { rerender } = await mountAlone((enabled = false) =>
      useFetch(toQuery({ ...source, queryFn, enabled, refetchInterval: 1000 })),
    )
    await advance(5000)
    expect(queryFn).toHaveBeenCalledTimes(0)
    rerender(true)
    await advance(2500)
    expect(queryFn).toHaveBeenCalledTimes(3)
  })

  test('the other options get our names, and those that are not set stay out', () => {
    const { key, fn, ...settings } = toQuery({
      ...source,
      staleTime: 1,
      gcTime: 2,
      refetchOnMount: 'always',
      refetchOnWindowFocus: false,
      refetchOnReconnect: false,
      refetchIntervalInBackground: true,
    })
    expect([key, typeof fn]).toEqual([['a'], 'function'])
    expect(settings).toStrictEqual({
      staleTime: 1,
      gcTime: 2,
      refetchOnMount: 'always',
      refetchOnFocus: false,
      refetchOnReconnect: false,
      pollWhenHidden: true,
    })
  })

  test('a skipped query cannot be loaded by force', async () => {
    const query = toQuery({ ...source, queryFn: skipToken })
    await expect(createClient({ retry: 0 }).fetch(query)).rejects.toThrow('skipToken')
  })
})

test.each([
  [0, [0, 1, 2]],
  [2, [1, 2]],
])("a list with maxPages %i has TanStack's arguments", async (maxPages, cursors) => {
  const getNextPageParam = vi.fn((_page, _pages, cursor) => cursor + 1)
  const queryFn = ({ pageParam }) => `page ${pageParam}`
  const list = toList({ ...paging, queryFn, getNextPageParam, maxPages })
  const { result } = await mountAlone(() => ({ ...useInfiniteFetch(list) }))
  await act(() => result.current.fetchNext())
  await act(() => result.current.fetchNext())
  const pages = cursors.map((cursor) => `page ${cursor}`)
  expect(result.current.data).toEqual({ pages, cursors })
  expect(getNextPageParam).toHaveBeenLastCalledWith('page 2', pages, 2, cursors)
})

describe('mutations', () => {
  test("the callbacks get TanStack's arguments", async () => {
    const error = new Error('No')
    const calls = []
    const note =
      (name) =>
      (...args) =>
        void calls.push([name, ...args])
    const context = { mutationKey: ['save'], meta: { a: 1 } }
    const definition = toMutation({
      ...context,
      mutationFn: async (n, { meta }) => (n ? n + meta.a : Promise.reject(error)),
      onSuccess: note('success'),
      onError: note('error'),
      onSettled: note('settled'),
    })
    await mutate(createClient(), definition, 1)
    await expect(mutate(createClient(), definition, 0)).rejects.toBe(error)
    expect(calls).toEqual([
      ['success', 2, 1, undefined, context],
      ['settled', 2, null, 1, undefined, context],
      ['error', error, 0, undefined, context],
      ['settled', undefined, error, 0, undefined, context],
    ])
  })

  test('the key is the name, and the scope is the queue', () => {
    const options = { mutationFn() {}, mutationKey: [['post', 'add'], {}], scope: { id: 'posts' } }
    expect(toMutation(options)).toMatchObject({ name: 'post.add', queue: 'posts' })
  })
})

describe('other generators', () => {
  const echo = ({ method, url, body }, response) => json(response, `${method} ${url} ${body}`)

  test('options that send by plain fetch read and write', async () => {
    const { url } = await serve(echo)
    const client = createClient()
    expect((await client.fetch(toQuery(readOptions(url, 1)))).data).toBe('GET /posts/1 ')
    const added = await mutate(client, toMutation(addOptions(url)), { data: [] })
    expect(added.data).toBe('POST /posts []')
  })

  test("openapi-react-query's options read", async () => {
    const hooks = createQueryHooks(createFetchClient({ baseUrl: (await serve(echo)).url }))
    const options = hooks.queryOptions('get', '/users/{id}', { params: { path: { id: 1 } } })
    expect(await createClient().fetch(toQuery(options))).toBe('GET /users/1 ')
  })
})

describe('headers in a key', () => {
  const hooks = createQueryHooks({
    GET: async (_, init) => ({ data: init, response: new Response() }),
  })
  const withToken = {
    headers: (token) => ({ headers: { authorization: token } }),
    'a Headers object': (token) => ({ headers: new Headers({ authorization: token }) }),
    'params.header': (token) => ({ params: { header: { 'x-api-key': token } } }),
  }

  test.each(Object.keys(withToken))(
    '%s tell entries apart, and stay in the client',
    async (how) => {
      const client = createClient({ staleTime: Infinity })
      const optionsFor = (token) => hooks.queryOptions('get', '/me', withToken[how](token))
      for (const token of ['secret-a', 'secret-b', 'secret-a']) {
        expect(await client.fetch(toQuery(optionsFor(token)))).toMatchObject(withToken[how](token))
      }
      await client.fetch(toList({ ...paging, queryKey: [{ ...withToken[how]('secret-c') }] }))
      await client.fetch(toQuery(hooks.queryOptions('get', '/public', { headers: {} })))

      const keys = getAll(client).map(({ key }) => key)
      expect(keys).toHaveLength(4)
      expect(JSON.stringify(keys)).not.toContain('secret')
      expect(dehydrate(client).entries.map(({ key }) => key[1])).toEqual(['/public'])
      expect(getAll(client, { like: ['get', '/me'] })).toHaveLength(2)
      expect(getAll(client, toMatch({ queryKey: optionsFor('secret-a').queryKey }))).toHaveLength(1)
    },
  )
})

test('toMatch takes an undefined field as TanStack Query does, and passes over URLs', () => {
  const client = createClient()
  const theirs = new QueryClient()
  client.set('/r', 0)
  for (const key of [['r'], ['r', {}], ['r', { a: 1 }], ['r', { b: [1, 2] }], ['s', { a: 1 }]]) {
    client.set({ key }, 0)
    theirs.setQueryData(key, 0)
  }
  const predicate = ({ queryKey }) => queryKey[0] === 's'
  expect(asQueryClient(client).getQueriesData({ predicate })).toEqual([[['s', { a: 1 }], 0]])
  for (const queryKey of [['r', { a: undefined }], ['r', { b: [1] }], ['r'], ['r', {}], []]) {
    for (const exact of [false, true]) {
      expect(getAll(client, toMatch({ queryKey, exact })).map(({ key }) => key)).toEqual(
        theirs.getQueriesData({ queryKey, exact }).map(([key]) => key),
      )
    }
  }
})

describe('mistakes', () => {
  test.each([
    ['toQuery cannot obey select. useQuery from react-freshet/tanstack/react', { select: String }],
    ['toQuery cannot obey placeholderData', { placeholderData: 0 }],
    ['toQuery cannot obey initialData', { initialData: 0 }],
    ['toQuery cannot obey networkMode', { networkMode: 'always' }],
    ['An infinite query needs toList', { getNextPageParam() {} }],
    ['toQuery cannot obey a function as staleTime', { staleTime: () => 0 }],
    ['toQuery cannot obey a function as enabled', { enabled: () => false }],
    ["no counterpart of TanStack Query's structuralSharing", { structuralSharing: false }],
  ])('%s', (message, option) => {
    expect(() => toQuery({ ...source, ...option })).toThrow(message)
  })

  test.each([
    ['toQuery does not know tags. If it is an option of react-freshet', { tags: [] }],
    ["toQuery takes refetchOnWindowFocus: 'always' as true", { refetchOnWindowFocus: 'always' }],
    ["toQuery takes staleTime: 'static' as Infinity", { staleTime: 'static' }],
  ])('%s', async (message, option) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    toQuery({ ...source, ...option })
    expect(await createClient().fetch(toQuery({ ...source, ...option }))).toBe(1)
    expect(warn.mock.calls).toEqual([[expect.stringContaining(message)]])
  })

  test('lists and mutations refuse too, but not an undefined option', () => {
    expect(toList({ ...paging, select: undefined }).key).toEqual(['a'])
    expect(() => toList({ ...paging, select: String })).toThrow('toList cannot obey select')
    expect(() => toMutation({ mutationFn() {}, onMutate() {} })).toThrow(
      'toMutation cannot obey onMutate. useMutation from react-freshet/tanstack/react does.',
    )
  })

  test("TanStack Query's filters are pointed to like", async () => {
    await expect(createClient().invalidate({ queryKey: ['a'] })).rejects.toThrow('{ like: key }')
  })

  test('a missing part is named', () => {
    expect(() => toQuery()).toThrow('toQuery needs a queryKey')
    expect(() => toQuery({ queryKey: ['a'] })).toThrow('toQuery needs a queryFn')
    expect(() => toList(source)).toThrow('toList needs getNextPageParam')
    expect(() => toMutation({})).toThrow('toMutation needs a mutationFn')
  })
})
