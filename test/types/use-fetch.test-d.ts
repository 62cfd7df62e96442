import { query, useFetch, type FetchResult, type Query, type UseFetchOptions } from 'react-freshet'
import { expectTypeOf } from 'vitest'

interface User {
  id: number
  name: string
}
const users = query<User[]>('/users')

export function useOptions() {
  expectTypeOf(useFetch(users, { select: (list) => list.length }).data).toEqualTypeOf<
    number | undefined
  >()
  expectTypeOf(
    useFetch({ key: ['n'], fn: async ({ signal }) => signal.aborted }, { select: (is) => [is] })
      .data,
  ).toEqualTypeOf<boolean[] | undefined>()
  expectTypeOf(useFetch(users, { placeholder: [] }).data).toEqualTypeOf<User[] | undefined>()
  useFetch(users, {
    refetchInterval(list) {
      expectTypeOf(list).toEqualTypeOf<User[] | undefined>()
      return false
    },
  })
  // @ts-expect-error A placeholder stands for the data before `select`.
  useFetch(users, { select: (list) => list.length, placeholder: 0 })
  // @ts-expect-error The selector takes something else.
  useFetch(users, { select: (text: string) => text })
  // @ts-expect-error Tags belong to the query.
  useFetch(users, { tags: ['a'] })
}

export function useNarrowing() {
  const result = useFetch(users)
  if (result.status === 'success') expectTypeOf(result.data).toEqualTypeOf<User[]>()
  if (result.status === 'error') {
    expectTypeOf(result.error).toEqualTypeOf<Error>()
    expectTypeOf(result.data).toEqualTypeOf<User[] | undefined>()
  }
  if (result.loading) expectTypeOf(result.data).toBeUndefined()
  if (result.error) expectTypeOf(result.status).toEqualTypeOf<'error'>()
  if (result.isPlaceholder) expectTypeOf(result.data).toEqualTypeOf<User[]>()
  expectTypeOf(result.refetch()).toEqualTypeOf<Promise<void>>()
}

export function useDestructuredNarrowing() {
  const { data, error, loading, status } = useFetch(users)
  if (status === 'success') expectTypeOf(data).toEqualTypeOf<User[]>()
  if (status === 'error') expectTypeOf(error).toEqualTypeOf<Error>()
  if (loading || error) return
  // A cancelled first load is idle, so data may still be missing.
  expectTypeOf(status).toEqualTypeOf<'idle' | 'success'>()
  if (status !== 'idle') expectTypeOf(data).toEqualTypeOf<User[]>()
}

function useApi<T>(path: string): FetchResult<T> {
  return useFetch<T>(`/api${path}`, { staleTime: 0 })
}

function useLive<T, S = T>(source: Query<T> | null, options?: UseFetchOptions<T, S>) {
  return useFetch(source, { refetchInterval: 1000, ...options })
}

function useValue<T>(source: Query<T>, fallback: T): T {
  const result = useFetch(source)
  return result.status === 'success' ? result.data : fallback
}

export function useGenericWrappers() {
  expectTypeOf(useApi<User>('/me').data).toEqualTypeOf<User | undefined>()
  expectTypeOf(useLive(users)).toEqualTypeOf<FetchResult<User[]>>()
  expectTypeOf(useLive(users, { select: (list) => list.length })).toEqualTypeOf<
    FetchResult<number>
  >()
  expectTypeOf(useValue(users, [])).toEqualTypeOf<User[]>()
}
