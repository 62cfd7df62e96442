import { query, userFrom, type Mutation } from 'react-freshet'

const me = query<{ id: string }>('/me')

/** For `createClient`. The session is a cookie, so only the server can say whose it is. */
export const user = userFrom(me, (data) => data.id)

// When `me` names someone else, the last user's loads, writes and streams end. Mounted hooks load
// again for the new one.
export const signIn: Mutation<string> = {
  request: (account) => ({ url: '/session', body: { account } }),
  invalidates: [me],
}
