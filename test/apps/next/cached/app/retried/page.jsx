import { Suspense } from 'react'
import { createClient } from 'react-freshet/core'
import { circuitBreaker } from 'react-freshet/middleware'

// The first attempt fails while the page is prerendered, and the wait for the next has jitter.
async function Level() {
  const replies = [new Response(null, { status: 503 }), Response.json('Second try')]
  const client = createClient({
    baseUrl: process.env.API_URL,
    middleware: [circuitBreaker(), async () => replies.shift()],
  })
  return <p>{await client.fetch('/level')}</p>
}

export default function Page() {
  return (
    <Suspense>
      <Level />
    </Suspense>
  )
}
