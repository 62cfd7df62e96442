import { cacheLife } from 'next/cache'
import { FetchBoundary, Hydrate } from 'react-freshet'
import { createClient, dehydrate } from 'react-freshet/core'
import { news, report } from '../../../app/queries'
import { News, Profile } from '../../../app/readers'

async function loadState() {
  'use cache'
  cacheLife('days')
  const client = createClient({ baseUrl: process.env.API_URL })
  void client.prefetch(news)
  await client.prefetch(report)
  return dehydrate(client)
}

export default async function Page() {
  return (
    <Hydrate state={await loadState()}>
      <Profile />
      <FetchBoundary fallback={<p>Waiting</p>}>
        <News />
      </FetchBoundary>
    </Hydrate>
  )
}
