import {
  createClient,
  useFetch,
  useInfiniteFetch,
  useMutation,
  type DataOf,
  type Mutation,
  type Query,
  type Reply,
} from 'react-freshet'
import { openapi } from 'react-freshet/openapi'
import { expectTypeOf } from 'vitest'
import { z } from 'zod'
import type { paths } from './generated/shop'
import type { paths as markedPaths } from './generated/shop-marked'

type User = { id: number; name: string }
declare const error: Error | undefined
declare const file: File

const api = openapi<paths>()
const client = createClient()
const path = { id: 1 }
declare function dataOf<Q>(query: Q): DataOf<Q>

export function useReplies() {
  expectTypeOf(useFetch(api.get('/users')).data).toEqualTypeOf<User[] | undefined>()
  expectTypeOf(client.fetch(api.get('/users/{id}', { path }))).resolves.toEqualTypeOf<User>()
  expectTypeOf(client.get(api.get('/users/{id}', { path }))).toEqualTypeOf<User | undefined>()
  expectTypeOf(dataOf(api.delete('/users/{id}', { path }))).toBeNull()
  expectTypeOf(dataOf(api.get('/users', { as: 'text' }))).toBeString()
  expectTypeOf(useFetch(api.get('/users/{id}/photo', { path, as: 'blob' })).data).toEqualTypeOf<
    Blob | undefined
  >()
  const report = api.get('/reports', { query: { year: 1 }, headers: { 'x-tenant': 1 } })
  expectTypeOf(dataOf(report)).toEqualTypeOf<number[]>()
  const contentType = 'application/merge-patch+json'
  expectTypeOf(
    dataOf(api.patch('/users/{id}', { path, body: {}, contentType })),
  ).toEqualTypeOf<User | null>()
  // @ts-expect-error A picture cannot be read as JSON.
  api.get('/users/{id}/photo', { path })
  // @ts-expect-error It does not ask for headers.
  useFetch<Reply<User[], 'link'>>(api.get('/users'))
  // @ts-expect-error The reply is no string.
  useFetch<string>(api.get('/users'))
}

export function useQueryOptions() {
  const { data } = useFetch(api.get('/users', { withHeaders: ['link'], staleTime: 0, tags: ['a'] }))
  expectTypeOf(data!.body).toEqualTypeOf<User[]>()
  expectTypeOf<keyof NonNullable<typeof data>['headers']>().toEqualTypeOf<'link'>()
  api.get('/users', { refetchInterval: (users) => (users?.[0]?.name ? false : 1000) })
  api.get('/users/{id}', { path, schema: z.object({ id: z.number(), name: z.string() }) })
  // @ts-expect-error The schema is of something else.
  api.get('/users/{id}', { path, schema: z.string() })
  // @ts-expect-error There is no such option.
  api.get('/users', { params: { page: 1 } })
}

export function useListsAndWrites() {
  const list = useInfiniteFetch({
    key: ['users'],
    initial: 1,
    page: (page) => api.get('/users', { query: { page } }),
    next: (users, page) => (users.length ? page + 1 : null),
  })
  expectTypeOf(list.pages).toEqualTypeOf<User[][]>()
  const add = useMutation({
    request: (body: { name: string }) => api.post('/users', { body }),
    confirm: (user, _body, update) => update(api.get('/users'), (users) => [...users, user]),
  })
  expectTypeOf(add.data).toEqualTypeOf<User | undefined>()
}

// A typed request fits where the type of its reply is of no interest.
export const rename: Mutation<string> = {
  request: (name) => api.post('/users', { body: { name } }),
}
export const toPrefetch: Query[] = [api.get('/users'), api.get('/users', { withHeaders: ['link'] })]

export function pathsAndParameters() {
  api.get('/users', { query: { page: 1, roles: ['admin'], filter: { name: 'a' } } })
  api.get('/users', { headers: { 'x-trace': '1' } })
  // @ts-expect-error There is no such path.
  api.get('/user')
  // @ts-expect-error The path has no such method.
  api.delete('/users')
  // @ts-expect-error The path needs its values.
  api.get('/users/{id}')
  // @ts-expect-error The id is a number.
  api.get('/users/{id}', { path: { id: '1' } })
  // @ts-expect-error The path has no values.
  api.get('/users', { path })
  // @ts-expect-error There is no such parameter.
  api.get('/users', { query: { pgae: 1 } })
  // @ts-expect-error There is no such role.
  api.get('/users', { query: { roles: ['root'] } })
  // @ts-expect-error The year is required.
  api.get('/reports', { headers: { 'x-tenant': 1 } })
  // @ts-expect-error The header is required.
  api.get('/reports', { query: { year: 1 } })
}

export function bodies() {
  api.post('/reports')
  api.post('/reports', { body: { draft: true } })
  api.put('/users/{id}/photo', { path, body: file, contentType: 'image/png' })
  api.post('/users/{id}/photo', { path, body: { file }, contentType: 'multipart/form-data' })
  const account = { id: 1, password: '', tags: [] }
  api.post('/accounts', { body: account })
  api.post('/accounts', { body: account, contentType: 'application/x-www-form-urlencoded' })
  // @ts-expect-error The body is required.
  api.post('/users')
  // @ts-expect-error The name is a string.
  api.post('/users', { body: { name: 1 } })
  // @ts-expect-error There is no such field.
  api.post('/users', { body: { name: '', age: 1 } })
  // @ts-expect-error The operation has no body.
  api.get('/users', { body: {} })
  // @ts-expect-error It would be sent as JSON.
  api.post('/users/{id}/photo', { path, body: { file } })
  // @ts-expect-error The operation takes images.
  api.put('/users/{id}/photo', { path, body: file, contentType: 'text/plain' })
  const contentType = 'multipart/form-data'
  // @ts-expect-error A number is no file.
  api.post('/users/{id}/photo', { path, contentType, body: { file, width: file } })
}

export function errorBodies() {
  if (api.isError(error, 'post', '/users', 422)) {
    expectTypeOf(error.body).toEqualTypeOf<{ fields: { [key: string]: string } }>()
  } else if (api.isError(error, 'post', '/users', 409)) {
    expectTypeOf(error.body).toEqualTypeOf<{ reason: string }>()
  } else if (api.isError(error, 'post', '/users', 500)) {
    expectTypeOf(error.body).toEqualTypeOf<{ trace: number }>()
  } else if (api.isError(error, 'post', '/users', 503)) {
    expectTypeOf(error.body).toBeString()
  } else expectTypeOf(error).toEqualTypeOf<Error | undefined>()
  // @ts-expect-error The operation describes no such failure.
  api.isError(error, 'get', '/users/{id}', 422)
  // @ts-expect-error A success is no failure.
  api.isError(error, 'post', '/users', 201)
}

export function readWriteMarkers() {
  const marked = openapi<markedPaths, true>()
  const made = marked.post('/accounts', { body: { password: '', tags: ['a'] } })
  expectTypeOf(dataOf(made)).toEqualTypeOf<{ id: number; tags: string[] }>()
  // @ts-expect-error The id is read-only.
  marked.post('/accounts', { body: { id: 1, password: '', tags: [] } })
}

export function serializersAndSuppliedHeaders() {
  openapi<paths>({
    querySerializer: (query) => Object.keys(query).join(),
    bodySerializer: (body: User) => body.name,
  })
  api.get('/users', { querySerializer: ({ page }) => `${page?.toFixed()}` })
  api.get('/users', { querySerializer: { array: { style: 'form', explode: false } } })
  api.post('/users', { body: { name: 'a' }, bodySerializer: ({ name }) => name.trim() })
  // @ts-expect-error There is no such style.
  api.get('/users', { querySerializer: { array: { style: 'tabs', explode: false } } })

  const query = { year: 1 }
  const supplied = openapi<paths, false, 'X-Tenant'>()
  supplied.get('/reports', { query })
  supplied.get('/reports', { query, headers: { 'x-tenant': 2 } })
  // @ts-expect-error It keeps its type.
  supplied.get('/reports', { query, headers: { 'x-tenant': 'two' } })
  // @ts-expect-error Any other is still demanded.
  openapi<paths, false, 'x-trace'>().get('/reports', { query })
}
