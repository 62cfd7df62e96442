import { FetchBoundary, Hydrate } from 'react-freshet'
import { createClient, dehydrate } from 'react-freshet/core'
import { news } from '../../../app/queries'
import { News } from '../../../app/readers'

export default function Page() {
  const client = createClient({ baseUrl: process.env.API_URL })
  void client.prefetch(news)
  return (
    <Hydrate state={dehydrate(client)}>
      <FetchBoundary fallback={<p>Waiting</p>}>
        <News />
      </FetchBoundary>
    </Hydrate>
  )
}
