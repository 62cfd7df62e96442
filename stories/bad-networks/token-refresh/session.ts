import type { Middleware } from 'react-freshet'
import { auth } from 'react-freshet/middleware'

/** For `createClient({ middleware })`. */
export function createMiddleware(): Middleware[] {
  let token = 'token-1'
  return [
    auth({
      token: () => token,
      async refresh({ request }) {
        token = (await request<{ token: string }>({ url: '/session', method: 'POST' })).token
      },
      // A real app would ask the user to sign in. Any new token lets `auth` refresh again.
      onFailure: () => (token = `guest-${Date.now()}`),
    }),
  ]
}
