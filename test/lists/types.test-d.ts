import {
  createClient,
  query,
  useInfiniteFetch,
  useMutation,
  useSuspenseInfiniteFetch,
  type InfiniteData,
  type InfiniteOptions,
  type InfiniteQuery,
} from 'react-freshet'
import { routeLoader, usePrefetch } from 'react-freshet/router'
import type { LoaderFunctionArgs } from 'react-router'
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

export function useOffsets() {
  const feed = useInfiniteFetch({
    key: ['feed'],
    initial: 0,
    page: (offset) => query<string[]>({ url: '/posts', params: { offset } }),
    next(posts, offset, pages, offsets) {
      expectTypeOf(pages).toEqualTypeOf<string[][]>()
      expectTypeOf(offset).toEqualTypeOf<number>()
      expectTypeOf(offsets).toEqualTypeOf<number[]>()
      return posts.length ? pages.flat().length : null
    },
    previous: (_, offset, pages) => offset - pages.length,
  })
  expectTypeOf(feed.pages).toEqualTypeOf<string[][]>()
}

// A list's own `next` can be called with a page and its cursor alone.
expectTypeOf(feed.next({ posts: [], next: null }, null)).toEqualTypeOf<string | null | undefined>()
// @ts-expect-error -- A number is no cursor of this list.
export const wrongCursor: typeof feed = { ...feed, next: (_, __, pages) => pages.length }

export function useSelected() {
  const flat = useInfiniteFetch(feed, {
    select: ({ pages }) => pages.flatMap((page) => page.posts),
  })
  expectTypeOf(flat.data).toEqualTypeOf<string[] | undefined>()
  expectTypeOf(flat.pages).toEqualTypeOf<Page[]>()
  const options: InfiniteOptions<Page, string | null> = { keepPrevious: true }
  expectTypeOf(useInfiniteFetch(feed, options).data).toEqualTypeOf<Pages | undefined>()
  expectTypeOf(useInfiniteFetch<Page, string | null>(feed).data).toEqualTypeOf<Pages | undefined>()
}

export function useSuspended() {
  const { data, pages, status } = useSuspenseInfiniteFetch(feed)
  expectTypeOf(data.cursors).toEqualTypeOf<(string | null)[]>()
  expectTypeOf(pages).toEqualTypeOf<Page[]>()
  expectTypeOf(status).toEqualTypeOf<'success' | 'error'>()
  const count = useSuspenseInfiniteFetch(feed, { select: ({ pages }) => pages.length })
  expectTypeOf(count.data).toEqualTypeOf<number>()
  // @ts-expect-error -- It cannot be idle.
  useSuspenseInfiniteFetch(null)
  // @ts-expect-error -- Nor disabled.
  useSuspenseInfiniteFetch(feed, { enabled: false })
}

type Pages = InfiniteData<Page, string | null>
const client = createClient()
expectTypeOf(client.fetch(feed, { pages: 2 })).resolves.toEqualTypeOf<Pages>()
expectTypeOf(
  client.fetch({
    key: ['feed'],
    initial: 1,
    page: (page) => query<string[]>({ url: '/posts', params: { page } }),
    next: (posts, page) => (posts.length ? page + 1 : null),
  }),
).resolves.toEqualTypeOf<InfiniteData<string[], number>>()
void client.prefetch(feed, { pages: 3 })
// @ts-expect-error -- A list needs `next`.
void client.prefetch({ key: ['feed'], initial: 1, page: () => '/posts' })

const plain = {
  key: ['feed'],
  initial: 1,
  page: (page: number) => query<string[]>({ url: '/posts', params: { page } }),
  next: (_: string[], page: number) => page + 1,
}
declare const args: LoaderFunctionArgs
expectTypeOf(routeLoader(client, () => feed, { pages: 2 })(args)).resolves.toEqualTypeOf<Pages>()
expectTypeOf(routeLoader(client, () => plain)(args)).resolves.toEqualTypeOf<
  InfiniteData<string[], number>
>()
expectTypeOf(
  routeLoader(client, () => ({ feed, me: query<string>('/me') }))(args),
).resolves.toEqualTypeOf<{ feed: Pages | undefined; me: string | undefined }>()
export const useLink = () => usePrefetch(feed, { pages: 2 })

export function useLinkHeaders() {
  const { pages } = useInfiniteFetch({
    key: ['feed'],
    initial: '/posts',
    page: (url) => query<string[], 'link'>({ url, withHeaders: ['link'] }),
    next: ({ headers }) => headers.link?.match(/<(.+?)>; rel="next"/)?.[1],
  })
  expectTypeOf(pages[0]!.body).toEqualTypeOf<string[]>()
}
