import { createClient } from 'react-freshet/core'
import { auth, batch, circuitBreaker, limit, mirrors } from 'react-freshet/middleware'
import { expectTypeOf } from 'vitest'

interface User {
  name: string
}

const client = createClient({
  middleware: [
    auth({
      token: () => localStorage.getItem('token'),
      async refresh({ request }) {
        expectTypeOf(await request<User>('/session')).toEqualTypeOf<User>()
      },
      onFailure: (error) => expectTypeOf(error).toEqualTypeOf<Error>(),
    }),
    mirrors(['https://example.com']),
    circuitBreaker(),
    limit(1),
  ],
})

const loadUser = batch(async (ids: readonly number[], { signal }) => {
  const users = await client.request<(User | null)[]>({ url: '/users', params: { ids }, signal })
  return users.map((user) => user ?? new Error('No such user'))
})
expectTypeOf(loadUser(1)).toEqualTypeOf<Promise<User>>()
// @ts-expect-error An id must be of the type that the function takes.
void loadUser('1')
