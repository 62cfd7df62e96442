import { createClient, query, url, useFetch, type DataOf, type Query } from 'react-freshet'
import * as v from 'valibot'
import { expectTypeOf } from 'vitest'
import { z } from 'zod'

interface User {
  id: number
  name: string
}
declare const isReady: boolean
declare const getUser: (signal?: AbortSignal) => Promise<User>
declare const getUnknown: () => Promise<unknown>

const client = createClient()
const me = query<User>('/me')
const zodDate = z.string().transform((text) => new Date(text))
const valibotLength = v.pipe(
  v.string(),
  v.transform((text) => text.length),
)

export function useUntypedData() {
  expectTypeOf(useFetch('/me').data).toBeUnknown()
  expectTypeOf(useFetch(new URL('/me')).data).toBeUnknown()
  expectTypeOf(useFetch({ url: '/me', as: 'json' }).data).toBeUnknown()
  expectTypeOf(useFetch(query('/me')).data).toBeUnknown()
  expectTypeOf(useFetch(null).data).toBeUnknown()
  expectTypeOf(client.get('/me')).toBeUnknown()
  expectTypeOf(client.fetch('/me')).resolves.toBeUnknown()
}

export function useTypedQueries() {
  type Data = User | undefined
  expectTypeOf(useFetch<User>('/me').data).toEqualTypeOf<Data>()
  expectTypeOf(useFetch<User>(isReady ? { url: '/me' } : null).data).toEqualTypeOf<Data>()
  expectTypeOf(useFetch(me).data).toEqualTypeOf<Data>()
  expectTypeOf(useFetch(isReady && me).data).toEqualTypeOf<Data>()
  expectTypeOf(useFetch(query<User>(url`/users/${1}`)).data).toEqualTypeOf<Data>()
  expectTypeOf(useFetch(query<User>(new URL('/me'))).data).toEqualTypeOf<Data>()
  const request = query<User>({ url: '/me' })
  expectTypeOf(useFetch(request).data).toEqualTypeOf<Data>()
  expectTypeOf(useFetch({ ...request, staleTime: 0 }).data).toEqualTypeOf<Data>()
  expectTypeOf(
    useFetch({ key: ['me'], fn: ({ signal }) => getUser(signal) }).data,
  ).toEqualTypeOf<Data>()
  expectTypeOf(useFetch(query({ key: ['me'], fn: () => getUser() })).data).toEqualTypeOf<Data>()
  expectTypeOf(useFetch({ key: ['n'], fn: () => Date.now() }).data).toEqualTypeOf<
    number | undefined
  >()
  // @ts-expect-error The query is typed otherwise.
  useFetch<string>(me)
}

export function useSchemas() {
  expectTypeOf(useFetch({ url: '/d', schema: zodDate }).data).toEqualTypeOf<Date | undefined>()
  expectTypeOf(useFetch({ url: '/n', schema: valibotLength }).data).toEqualTypeOf<
    number | undefined
  >()
  expectTypeOf(useFetch({ url: '/d', as: 'text', schema: zodDate }).data).toEqualTypeOf<
    Date | undefined
  >()
  const checked = { key: ['d'], fn: getUnknown, schema: zodDate }
  expectTypeOf(useFetch(isReady && checked).data).toEqualTypeOf<Date | undefined>()
  expectTypeOf(useFetch(query(checked)).data).toEqualTypeOf<Date | undefined>()
  expectTypeOf(
    useFetch({ key: ['n'], fn: async ({ signal }) => `${signal.aborted}`, schema: valibotLength })
      .data,
  ).toEqualTypeOf<number | undefined>()
  expectTypeOf(client.fetch(checked)).resolves.toEqualTypeOf<Date>()
  expectTypeOf(client.get(query(checked))).toEqualTypeOf<Date | undefined>()
  expectTypeOf(client.get({ url: '/d', schema: zodDate })).toEqualTypeOf<Date | undefined>()
}

export function useBodies() {
  expectTypeOf(useFetch({ url: '/a', as: 'blob' }).data).toEqualTypeOf<Blob | undefined>()
  expectTypeOf(useFetch(isReady && { url: '/a', as: 'text' }).data).toEqualTypeOf<
    string | undefined
  >()
  expectTypeOf(useFetch<Blob>({ url: '/a', as: 'blob' }).data).toEqualTypeOf<Blob | undefined>()
  expectTypeOf(
    useFetch({ url: '/a', as: 'blob' }, { select: (blob) => blob.size }).data,
  ).toEqualTypeOf<number | undefined>()
  expectTypeOf(
    client.fetch(query({ url: '/a', as: 'arrayBuffer' })),
  ).resolves.toEqualTypeOf<ArrayBuffer>()
  // @ts-expect-error There is no such way to read a reply.
  useFetch({ url: '/a', as: 'xml' })
}

export function useMalformedQueries() {
  // @ts-expect-error A key needs its fn.
  useFetch({ key: ['me'] })
  // @ts-expect-error A url and a key exclude each other.
  useFetch({ url: '/me', key: ['me'], fn: getUnknown })
  // @ts-expect-error `true` is not idle.
  useFetch(true)
  // @ts-expect-error The option is misspelt.
  useFetch({ url: '/me', staletime: 0 })
}

const greeting = query({
  key: ['greeting'],
  async fn({ load }) {
    expectTypeOf(await load('/me')).toBeUnknown()
    expectTypeOf(await load<User>('/me')).toEqualTypeOf<User>()
    expectTypeOf(await load({ url: '/a', as: 'text' })).toEqualTypeOf<string>()
    expectTypeOf(await load({ key: ['d'], fn: getUnknown, schema: zodDate })).toEqualTypeOf<Date>()
    return (await load(me)).name
  },
})
expectTypeOf(client.fetch(greeting)).resolves.toEqualTypeOf<string>()
expectTypeOf<DataOf<typeof greeting>>().toEqualTypeOf<string>()
expectTypeOf<DataOf<Query<User>>>().toEqualTypeOf<User>()

expectTypeOf(client.fetch(me)).resolves.toEqualTypeOf<User>()
expectTypeOf(client.get(me)).toEqualTypeOf<User | undefined>()
expectTypeOf(client.get<User>({ key: ['me'] })).toEqualTypeOf<User | undefined>()
client.set(me, (user) => {
  expectTypeOf(user).toEqualTypeOf<User | undefined>()
  return user && { ...user, name: 'Ada' }
})
client.set({ key: ['anything'] }, 1)
// @ts-expect-error A field is missing.
client.set(me, { id: 1 })
// @ts-expect-error The updater returns something else.
client.set(greeting, () => 1)
void client.prefetch(me)
expectTypeOf(client.fetch({ url: '/a', as: 'blob' })).resolves.toEqualTypeOf<Blob>()
expectTypeOf(client.request({ url: '/a', as: 'text' })).resolves.toEqualTypeOf<string>()
void client.invalidate(greeting)
