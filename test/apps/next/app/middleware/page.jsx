import { connection } from 'next/server'
import { createClient } from 'react-freshet/core'
import { auth, limit } from 'react-freshet/middleware'

export default async function Page({ searchParams }) {
  await connection()
  const { query } = await searchParams
  const client = createClient({
    baseUrl: process.env.API_URL,
    retryDelay: 1,
    middleware: [auth({ token: () => 'token', refresh() {} }), limit(2)],
  })
  return <p>{await client.fetch(JSON.parse(query))}</p>
}
