import { once } from 'node:events'
import { QueryClient, skipToken } from '@tanstack/react-query'
import { act, waitFor } from '@testing-library/react'
import { createTRPCClient, httpBatchLink, TRPCClientError } from '@trpc/client'
import { createHTTPServer } from '@trpc/server/adapters/standalone'
import { createTRPCOptionsProxy } from '@trpc/tanstack-react-query'
import {
  useFetch,
  useInfiniteFetch,
  useMutation,
  useSuspenseFetch,
  useSuspenseInfiniteFetch,
} from 'react-freshet'
import { toList, toMutation, toQuery } from 'react-freshet/tanstack'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { mountAlone, titlesOf } from './helpers'
import { createRouter } from './router'

const until = (check) => waitFor(check, { timeout: 10_000 })
let trpc, server, urls, listCalls, warn

beforeEach(async () => {
  urls = []
  listCalls = []
  warn = vi.spyOn(console, 'warn')
  server = createHTTPServer({ router: createRouter(listCalls) })
  server.on('request', ({ url }) => urls.push(url.split('?')[0]))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const links = [httpBatchLink({ url: `http://127.0.0.1:${server.address().port}` })]
  trpc = createTRPCOptionsProxy({
    client: createTRPCClient({ links }),
    queryClient: new QueryClient(),
  })
})

afterEach(() => {
  server.closeAllConnections()
  server.close()
  expect(warn).not.toHaveBeenCalled()
})

const post = (id) => toQuery(trpc.post.byId.queryOptions({ id }))
const posts = (options) =>
  toList(
    trpc.post.list.infiniteQueryOptions(
      {},
      {
        getNextPageParam: (page) => page.next,
        getPreviousPageParam: (page) => page.previous,
        ...options,
      },
    ),
  )

test('reads are shared, and tRPC batches them', async () => {
  const { result } = await mountAlone(() => [1, 1, 2].map((id) => useFetch(post(id)).data?.title))
  await until(() => expect(result.current).toEqual(['b', 'b', 'c']))
  expect(urls).toEqual(['/post.byId,post.byId'])
})

test("a failure is tRPC's own error", async () => {
  const { result } = await mountAlone(() => useFetch(post(9)).error, { retry: 0 })
  await until(() => expect(result.current).toBeInstanceOf(TRPCClientError))
  expect(result.current.data.code).toBe('NOT_FOUND')
  expect(urls).toHaveLength(1)
})

test('skipToken loads nothing until there is an input', async () => {
  const { result, rerender } = await mountAlone((input) => ({
    ...useFetch(toQuery(trpc.post.byId.queryOptions(input ?? skipToken))),
  }))
  expect(result.current).toMatchObject({ status: 'idle', fetching: false })
  rerender({ id: 0 })
  await until(() => expect(result.current.data?.title).toBe('a'))
  expect(urls).toHaveLength(1)
})

test("a write runs its callbacks, and invalidates by a router's pathKey", async () => {
  const onSuccess = vi.fn()
  const { result } = await mountAlone(() => ({
    count: useFetch(toQuery(trpc.post.count.queryOptions())).data,
    version: useFetch(toQuery(trpc.version.queryOptions())).data,
    add: useMutation({
      ...toMutation(trpc.post.add.mutationOptions({ onSuccess })),
      invalidates: [{ like: trpc.post.pathKey() }],
    }),
  }))
  await until(() => expect(result.current.count).toBe(5))
  await act(() => result.current.add.mutateAsync({ title: 'f' }))

  await until(() => expect(result.current.count).toBe(6))
  expect(onSuccess.mock.calls[0].slice(0, 2)).toEqual([{ id: 5, title: 'f' }, { title: 'f' }])
  expect(urls.slice(1)).toEqual(['/post.add', '/post.count'])
})

test("a procedure's queryKey finds its entries, with or without an input", async () => {
  const { client } = await mountAlone(() => {})
  await Promise.all([client.fetch(post(1)), client.fetch(post(2))])
  const cached = () => [1, 2].map((id) => client.get({ key: trpc.post.byId.queryKey({ id }) })?.id)
  client.remove({ like: trpc.post.byId.queryKey({ id: 1 }) })
  expect(cached()).toEqual([undefined, 2])
  client.remove({ like: trpc.post.byId.queryKey() })
  expect(cached()).toEqual([undefined, undefined])
})

test('a list pages both ways, tells the server which, and reloads forward', async () => {
  const { result, client } = await mountAlone(() => ({
    ...useInfiniteFetch(posts({ initialCursor: 2 })),
  }))
  await until(() => expect(titlesOf(result.current.pages)).toBe('cd'))
  await act(() => result.current.fetchNext())
  await act(() => result.current.fetchPrevious())
  expect(titlesOf(result.current.pages)).toBe('ab cd e')
  expect(result.current).toMatchObject({ hasNext: false, hasPrevious: false })

  await act(() => client.invalidate({ like: trpc.post.list.infiniteQueryKey() }))
  expect(listCalls.map(({ cursor, direction }) => `${direction} ${cursor}`).join()).toBe(
    'forward 2,forward 4,backward 0,forward 0,forward 2,forward 4',
  )
})

test('a query and a list suspend', async () => {
  const { result } = await mountAlone(() => [
    useSuspenseFetch(post(4)).data.title,
    titlesOf(useSuspenseInfiniteFetch(posts()).pages),
  ])
  await until(() => expect(result.current).toEqual(['e', 'ab']))
  expect(urls).toEqual(['/post.byId', '/post.list'])
})
