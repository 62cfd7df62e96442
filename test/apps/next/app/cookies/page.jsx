import { cookies } from 'next/headers'
import { createClient } from 'react-freshet/core'
import { me } from '../queries'

// Nothing but the client's call of `cookies()` tells Next.js that this page is dynamic.
export default async function Page() {
  const client = createClient({
    baseUrl: process.env.API_URL,
    headers: async () => ({ cookie: `${await cookies()}` }),
    onError(error) {
      console.error(error)
      process.exit(1)
    },
  })
  await client.prefetch(me)
  return <p>{client.get(me).name}</p>
}
