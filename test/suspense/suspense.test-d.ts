import { query, useSuspenseDashboard, useSuspenseFetch } from 'react-freshet'
import { expectTypeOf } from 'vitest'

const user = query<{ name: string }>('/me')

export function useTypes(): void {
  expectTypeOf(useSuspenseFetch(user).data).toExtend<{ name: string }>()
  expectTypeOf(useSuspenseFetch(user, { select: ({ name }) => name }).data).toEqualTypeOf<string>()
  expectTypeOf(useSuspenseFetch({ url: '/a', as: 'text' }).data).toEqualTypeOf<string>()
  expectTypeOf(useSuspenseFetch(user).status).toEqualTypeOf<'success' | 'error'>()
  expectTypeOf(useSuspenseDashboard({ user }).sections.user.data?.name).toEqualTypeOf<
    string | undefined
  >()
  // @ts-expect-error It could not return data.
  useSuspenseFetch(null)
  // @ts-expect-error A transition keeps the previous screen.
  useSuspenseFetch(user, { keepPrevious: true })
}
