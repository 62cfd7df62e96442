import {
  createClient,
  query,
  useInfiniteFetch,
  useMutation,
  type InfiniteQuery,
} from 'react-freshet'
import { expectTypeOf } from 'vitest'

interface Page {
  posts: string[]
  next: string | null
}

export function usePageNumbers() {
  const feed = useInfiniteFetch({
    key: ['feed'],
    initial: 1,
    page: (page) => query<string[]>({ url: '/posts', params: { page } }),
    next: (posts, page) => (posts.length ? page + 1 : null),
  })
  expectTypeOf(feed.pages).toEqualTypeOf<string[][]>()
  if (feed.status === 'success') expectTypeOf(feed.data.cursors).toEqualTypeOf<number[]>()
}

const feed: InfiniteQuery<Page, string | null> = {
  key: ['feed'],
  initial: null,
  page: (after) => ({ url: '/posts', params: { after } }),
  next: (page) => page.next,
}
expectTypeOf(createClient().get(feed)?.pages).toEqualTypeOf<Page[] | undefined>()

export function useCursors() {
  expectTypeOf(useInfiniteFetch(feed).pages).toEqualTypeOf<Page[]>()
  useMutation({
    request: () => '/posts',
    optimistic: (_, update) =>
      update(feed, (data) => {
        expectTypeOf(data.pages).toEqualTypeOf<Page[]>()
        return data
      }),
  })
}
