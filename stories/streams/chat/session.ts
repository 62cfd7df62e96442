import type { Client, ClientOptions } from 'react-freshet'

let token: string

/** For `createClient`. */
export function startAs(user: string): ClientOptions {
  token = `token-${user}`
  return { user, headers: () => ({ authorization: `Bearer ${token}` }) }
}

/** Ends the last user's loads, writes and streams. Mounted hooks load again for this one. */
export function signIn(client: Client, user: string): void {
  token = `token-${user}`
  client.setUser(user)
}
