import { FetchBoundary, Hydrate } from 'react-freshet'
import { dehydrate } from 'react-freshet/core'
import { news } from '../queries'
import { News, Ticker } from '../readers'
import { serverClient } from '../server-client'

export const dynamic = 'force-dynamic'

export default function Page() {
  const client = serverClient()
  void client.prefetch(news)
  return (
    <Hydrate state={dehydrate(client)}>
      <Ticker />
      <FetchBoundary fallback={<p>Waiting</p>}>
        <News />
      </FetchBoundary>
    </Hydrate>
  )
}
