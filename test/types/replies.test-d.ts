import {
  createClient,
  isHttpError,
  mutate,
  query,
  useFetch,
  useSuspenseFetch,
  type DataOf,
  type InfiniteQuery,
  type Mutation,
  type Query,
  type Reply,
  type RequestQuery,
} from 'react-freshet'
import { expectTypeOf } from 'vitest'
import { z } from 'zod'

interface Todo {
  id: number
}

const client = createClient({ credentials: 'include', stringify: JSON.stringify })
const schema = z.array(z.object({ id: z.number() }))

// The names type the headers, in lower case.
const bare = await client.fetch({ url: '/todos', withHeaders: ['Link', 'x-total-count'] })
expectTypeOf(bare.body).toEqualTypeOf<unknown>()
expectTypeOf(bare.headers).toEqualTypeOf<{ link: string | null; 'x-total-count': string | null }>()
// @ts-expect-error It was not asked for.
void bare.headers.etag

// The body's type comes from a schema, from `as`, from a typed URL or from a type argument.
const checked = query({ url: '/todos', withHeaders: ['link'], schema })
expectTypeOf(await client.fetch(checked)).toEqualTypeOf<Reply<{ id: number }[], 'link'>>()
expectTypeOf(await client.request({ url: '/a', as: 'blob', withHeaders: ['etag'] })).toEqualTypeOf<
  Reply<Blob, 'etag'>
>()
expectTypeOf(
  await client.fetch({ url: query<Todo>('/todos/1'), withHeaders: ['etag'] }),
).toEqualTypeOf<Reply<Todo, 'etag'>>()
expectTypeOf(await client.fetch<Todo>({ url: '/a', withHeaders: ['etag'] })).toEqualTypeOf<
  Reply<Todo>
>()
expectTypeOf(await client.fetch<Todo, 'etag'>({ url: '/a', withHeaders: ['etag'] })).toEqualTypeOf<
  Reply<Todo, 'etag'>
>()
expectTypeOf(
  await client.fetch<Reply<Todo, 'etag'>>({ url: '/a', withHeaders: ['etag'] }),
).toEqualTypeOf<Reply<Todo, 'etag'>>()
expectTypeOf(client.get(checked)).toEqualTypeOf<Reply<{ id: number }[], 'link'> | undefined>()
expectTypeOf<DataOf<{ url: string; as: 'text'; withHeaders: readonly ['etag'] }>>().toEqualTypeOf<
  Reply<string, 'etag'>
>()

// In writes and lists.
const saved = await mutate(
  client,
  {
    request: (body: Todo) =>
      query<Todo, 'location'>({ url: '/todos', body, withHeaders: ['location'] }),
  },
  { id: 1 },
)
expectTypeOf(saved).toEqualTypeOf<Reply<Todo, 'location'>>()
export const list: InfiniteQuery<Reply<Todo[], 'link'>, string> = {
  key: ['todos'],
  initial: '/todos',
  page: (url) => ({ url, withHeaders: ['link'] }),
  next: ({ headers }) => headers.link,
}
export const wrong: Mutation<void, Todo> = {
  // @ts-expect-error The result would be a Reply, and no Todo.
  request: () => ({ url: '/todos', withHeaders: ['location'] }),
}

// A generic query still fits where a wider one is asked for.
export const widen = <T>(narrow: RequestQuery<T>): Query => narrow
export const orNull = <T>(narrow: RequestQuery<T>): RequestQuery<T | null> => narrow

query({
  key: ['a'],
  async fn({ request, load }) {
    expectTypeOf(await request<Todo>({ url: '/graphql', body: {} })).toEqualTypeOf<Todo>()
    expectTypeOf(await load({ url: '/a', withHeaders: ['etag'] })).toEqualTypeOf<
      Reply<unknown, 'etag'>
    >()
  },
})

// @ts-expect-error Not one of fetch's modes.
query({ url: '/a', credentials: true })

declare const error: Error | undefined
if (isHttpError<{ fields: string[] }>(error, 422)) {
  expectTypeOf(error.body.fields).toEqualTypeOf<string[]>()
} else expectTypeOf(error).toEqualTypeOf<Error | undefined>()

export function useTable() {
  const { data } = useFetch({ url: '/todos', withHeaders: ['link'], schema })
  expectTypeOf(data).toEqualTypeOf<Reply<{ id: number }[], 'link'> | undefined>()
  expectTypeOf(useFetch<Todo[]>({ url: '/a', withHeaders: ['link'] }).data).toEqualTypeOf<
    Reply<Todo[]> | undefined
  >()
  const link = useSuspenseFetch(
    { url: '/a', withHeaders: ['link'] },
    { select: ({ headers }) => headers.link },
  )
  expectTypeOf(link.data).toEqualTypeOf<string | null>()
  expectTypeOf(useFetch<Todo>(null).data).toEqualTypeOf<Todo | undefined>()
  expectTypeOf(useFetch<Todo, number>(null).data).toEqualTypeOf<number | undefined>()
}

// A query of type `any` is not taken for one with `withHeaders`.
const untyped = JSON.parse('{}')
expectTypeOf(await client.fetch<Todo>(untyped)).toEqualTypeOf<Todo>()
expectTypeOf(await client.request<Todo>(untyped)).toEqualTypeOf<Todo>()
