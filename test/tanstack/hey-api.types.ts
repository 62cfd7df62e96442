// Checked by hey-api.test.tsx, once it has generated the client.
import { useFetch, useInfiniteFetch, useMutation, useSuspenseFetch } from 'react-freshet'
import { toList, toMutation, toQuery } from 'react-freshet/tanstack'
import { expectTypeOf } from 'vitest'
import type { ListPostsResponse, Post } from './generated'
import {
  addPostMutation,
  getPostOptions,
  listPostsInfiniteOptions,
} from './generated/@tanstack/react-query.gen'

export function useGenerated() {
  const post = toQuery(getPostOptions({ path: { id: 1 } }))
  expectTypeOf(useFetch(post).data).toEqualTypeOf<Post | undefined>()
  expectTypeOf(useSuspenseFetch(post).data).toEqualTypeOf<Post>()

  const list = toList({
    ...listPostsInfiniteOptions(),
    initialPageParam: 0,
    getNextPageParam: (page) => page.next,
  })
  expectTypeOf(useInfiniteFetch(list).pages).toEqualTypeOf<ListPostsResponse[]>()

  const add = useMutation({
    ...toMutation(addPostMutation()),
    optimistic: ({ body }, update) => update(post, (old) => ({ ...old, title: body.title })),
  })
  expectTypeOf(add.data).toEqualTypeOf<Post | undefined>()
  void add.mutate({ body: { title: '' } })
  // @ts-expect-error The title is a string.
  void add.mutate({ body: { title: 1 } })
}
