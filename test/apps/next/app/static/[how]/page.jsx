import { FetchBoundary, Hydrate } from 'react-freshet'
import { createClient, dehydrate } from 'react-freshet/core'
import { Providers } from '../../providers'
import { news } from '../../queries'
import { Board, News } from '../../readers'

const prefetched = async (baseUrl) => {
  const client = createClient({ baseUrl, retry: 0 })
  await client.prefetch(news)
  return dehydrate(client)
}

const pending = (baseUrl) => {
  const client = createClient({ baseUrl, retry: 0 })
  void client.prefetch(news)
  return dehydrate(client)
}

const STATES = {
  fresh: () => prefetched(process.env.API_URL),
  stale: () => prefetched(process.env.API_URL),
  pending: () => pending(process.env.API_URL),
  failed: () => prefetched(`${process.env.API_URL}/down`),
  'failed-later': () => pending(`${process.env.API_URL}/down`),
  'not-prefetched': () => undefined,
  dashboard: () => undefined,
}

export const dynamicParams = false
export const generateStaticParams = () => Object.keys(STATES).map((how) => ({ how }))

// The provider has a relative `baseUrl`, as in the guide, and so cannot load on the server.
export default async function Page({ params }) {
  const { how } = await params
  return (
    <Providers baseUrl="/api">
      <Hydrate state={await STATES[how]()}>
        <FetchBoundary fallback={<p>Waiting</p>}>
          {how === 'dashboard' ? <Board /> : <News staleTime={how === 'stale' ? 0 : undefined} />}
        </FetchBoundary>
      </Hydrate>
    </Providers>
  )
}
