import { infiniteQueryOptions, queryOptions, skipToken } from '@tanstack/react-query'
import type { TRPCOptionsProxy } from '@trpc/tanstack-react-query'
import type { OpenapiQueryClient } from 'openapi-react-query'
import { useFetch, useInfiniteFetch, useMutation, useSuspenseFetch } from 'react-freshet'
import { toList, toMutation, toQuery } from 'react-freshet/tanstack'
import { expectTypeOf } from 'vitest'
import type { paths } from '../openapi/generated/shop'
import type { createRouter } from './router'
import { addOptions, readOptions, type Post } from './wide-options'

declare const trpc: TRPCOptionsProxy<ReturnType<typeof createRouter>>
declare const shop: OpenapiQueryClient<paths>
declare const id: number | undefined

export function useTrpc() {
  const post = toQuery(trpc.post.byId.queryOptions({ id: 1 }))
  expectTypeOf(useSuspenseFetch(post).data).toEqualTypeOf<Post>()
  expectTypeOf(
    useFetch(toQuery(trpc.post.byId.queryOptions(id ? { id } : skipToken))).data,
  ).toEqualTypeOf<Post | undefined>()

  const { pages } = useInfiniteFetch(
    toList(trpc.post.list.infiniteQueryOptions({}, { getNextPageParam: (page) => page.next })),
  )
  expectTypeOf(pages[0]!.posts).toEqualTypeOf<Post[]>()

  const add = useMutation({
    ...toMutation(trpc.post.add.mutationOptions()),
    invalidates: [{ like: trpc.post.pathKey() }],
    confirm: (added, _variables, update) => update(post, () => added),
  })
  expectTypeOf(add.data).toEqualTypeOf<Post | undefined>()
  // @ts-expect-error The title is a string.
  void add.mutate({ title: 1 })
}

export function useWideOptions() {
  expectTypeOf(useFetch(toQuery(readOptions('', 1))).data!.data).toEqualTypeOf<Post>()
  const add = useMutation(toMutation(addOptions('')))
  expectTypeOf(add.variables!.data.title).toBeString()
  expectTypeOf(add.data!.status).toEqualTypeOf<201 | 422>()
}

export function useOpenapiReactQuery() {
  const user = toQuery(shop.queryOptions('get', '/users/{id}', { params: { path: { id: 1 } } }))
  expectTypeOf(useFetch(user).data!.name).toBeString()
}

export function useWrittenByHand() {
  const options = queryOptions({ queryKey: ['n', 1] as const, queryFn: async () => 1 })
  expectTypeOf(useFetch(toQuery(options)).data).toEqualTypeOf<number | undefined>()
  expectTypeOf(
    useFetch(toQuery({ queryKey: ['n'], queryFn: ({ signal }) => signal.aborted })).data,
  ).toEqualTypeOf<boolean | undefined>()

  const numbers = infiniteQueryOptions({
    queryKey: ['numbers'],
    queryFn: async ({ pageParam }) => [pageParam],
    initialPageParam: 0,
    getNextPageParam: (_page, pages) => pages.length,
  })
  expectTypeOf(useInfiniteFetch(toList(numbers)).pages).toEqualTypeOf<number[][]>()
  const inline = toList({
    queryKey: ['numbers'],
    queryFn: async ({ pageParam }) => [pageParam],
    initialPageParam: 0,
    getNextPageParam: (page) => page[0],
  })
  expectTypeOf(useInfiniteFetch(inline).pages).toEqualTypeOf<number[][]>()

  void useMutation(toMutation({ mutationFn: async () => 1 })).mutate()
  // @ts-expect-error It belongs to the hook.
  toQuery({ queryKey: ['n'], queryFn: () => 1, select: String })
}
