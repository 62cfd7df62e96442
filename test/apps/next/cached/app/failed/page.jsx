import { FetchBoundary, Hydrate } from 'react-freshet'
import { createClient, dehydrate } from 'react-freshet/core'
import { news } from '../../../app/queries'
import { Providers } from '../../../app/providers'
import { News } from '../../../app/readers'

export default async function Page() {
  'use cache'
  const client = createClient({ baseUrl: `${process.env.API_URL}/down` })
  await client.prefetch(news)
  return (
    <Providers baseUrl="/api">
      <Hydrate state={dehydrate(client)}>
        <FetchBoundary fallback={<p>Waiting</p>}>
          <News />
        </FetchBoundary>
      </Hydrate>
    </Providers>
  )
}
