import { useState } from 'react'
import { createClient, FetchProvider } from 'react-freshet'
import { Outlet, Scripts } from 'react-router'
import { clientContext } from './client'

export const middleware = [
  ({ request, context }) => {
    const headers = { cookie: request.headers.get('cookie') }
    context.set(clientContext, createClient({ baseUrl: process.env.API_URL, headers }))
  },
]

export const loader = () => ({ baseUrl: process.env.API_URL })

export default function Root({ loaderData: { baseUrl } }) {
  const [client] = useState(() => createClient({ baseUrl, staleTime: 60_000 }))
  return (
    <html lang="en">
      <head>
        <meta charSet="utf-8" />
        <link rel="icon" href="data:," />
      </head>
      <body>
        <FetchProvider client={client}>
          <Outlet />
        </FetchProvider>
        <Scripts />
      </body>
    </html>
  )
}
