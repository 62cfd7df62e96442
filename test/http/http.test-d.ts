import { createClient, isHttpError, query } from 'react-freshet'
import { expectTypeOf } from 'vitest'

interface Filter {
  name: string
  call: boolean
}
declare const filter: Filter
declare const error: unknown

query({ url: '/a', params: filter })
query({ url: '/a', params: { filter, order: { title: 'asc' }, ids: [1], length: 2 } })
query({ url: '/a', params: new URLSearchParams() })
// @ts-expect-error A function is not called.
query({ url: '/a', params: () => ({ page: 1 }) })

createClient({ signInPage: '/login' })
createClient({ signInPage: (url) => url.includes('/sso/') })

if (isHttpError<{ fields: string[] }>(error, [400, 422] as const)) {
  expectTypeOf(error.detail).toEqualTypeOf<string | undefined>()
  expectTypeOf(error.body.fields).toEqualTypeOf<string[]>()
}
