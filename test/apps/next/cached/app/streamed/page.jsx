import { FetchBoundary, Hydrate } from 'react-freshet'
import { createClient, dehydrate } from 'react-freshet/core'
import { news, report } from '../../../app/queries'
import { News, Profile } from '../../../app/readers'

// The guide's example.
export default async function Page() {
  const client = createClient({ baseUrl: process.env.API_URL })
  void client.prefetch(news)
  await client.prefetch(report)
  return (
    <Hydrate state={dehydrate(client)}>
      <Profile />
      <FetchBoundary fallback={<p>Waiting</p>}>
        <News />
      </FetchBoundary>
    </Hydrate>
  )
}
