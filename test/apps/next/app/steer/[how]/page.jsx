import { notFound, redirect } from 'next/navigation'
import { FetchBoundary, Hydrate } from 'react-freshet'
import { createClient, dehydrate, loadDashboard, mutate } from 'react-freshet/core'
import { me, news } from '../../queries'
import { News } from '../../readers'

const LOADS = {
  fetch: (client) => client.fetch(news),
  prefetch: (client) => client.prefetch(news),
  pending: (client) => void client.prefetch(news),
  fn: (client) => client.fetch({ key: ['fn'], fn: ({ load }) => load(news) }),
  dashboard: (client) => loadDashboard(client, { me, news }),
  write: (client) => mutate(client, { request: () => news, retry: 2 }),
}

async function steer(request, next) {
  const response = await next(request)
  if (response.status === 401) redirect('/login')
  if (response.status === 404) notFound()
  return response
}

export default async function Page({ params }) {
  const client = createClient({
    baseUrl: process.env.API_URL,
    middleware: [steer],
    onError: (error) => console.error(`Reported: ${error.message}`),
  })
  await LOADS[(await params).how](client)
  return (
    <Hydrate state={dehydrate(client)}>
      <FetchBoundary fallback={<p>Waiting</p>}>
        <News />
      </FetchBoundary>
    </Hydrate>
  )
}
