import { createClient, getUser, query, userFrom, useUser, type CurrentUser } from 'react-freshet'
import * as core from 'react-freshet/core'
import { expectTypeOf } from 'vitest'

interface Me {
  id: number
  roles: string[]
}
const me = query<Me>('/me')

const client = createClient({
  user: userFrom(me, (data) => {
    expectTypeOf(data).toEqualTypeOf<Me>()
    return data.id
  }),
})
core.createClient({ user: core.userFrom(me, (data) => data.id) })

declare function getSession(): Promise<{ userId: string } | null>
userFrom({ key: ['session'], fn: () => getSession() }, (session) => {
  expectTypeOf(session).toEqualTypeOf<{ userId: string } | null>()
  return session?.userId
})

// @ts-expect-error -- An id is a string or a number.
userFrom(me, (data) => data.roles)
// @ts-expect-error -- The id is not awaited.
userFrom(me, async (data) => data.id)
// @ts-expect-error -- It must be told where the id is.
userFrom(me)

for (const user of [7, 'ann', null, false] as const) createClient({ user })
// @ts-expect-error -- `true` names nobody.
createClient({ user: true })
// @ts-expect-error -- A query goes through userFrom.
createClient({ user: me })

expectTypeOf(useUser).returns.toEqualTypeOf<CurrentUser>()
expectTypeOf(getUser(client)).toEqualTypeOf<CurrentUser>()
expectTypeOf<CurrentUser>().toEqualTypeOf<{
  readonly id: string | null | undefined
  readonly status: 'pending' | 'assumed' | 'known'
}>()
