import { FetchBoundary, Hydrate } from 'react-freshet'
import { dehydrate, loadDashboard } from 'react-freshet/core'
import { me, news } from '../queries'
import { Board } from '../readers'
import { serverClient } from '../server-client'

export const dynamic = 'force-dynamic'

export default function Page() {
  const client = serverClient()
  void loadDashboard(client, { me, news })
  return (
    <Hydrate state={dehydrate(client)}>
      <FetchBoundary fallback={<p>Waiting</p>}>
        <Board />
      </FetchBoundary>
    </Hydrate>
  )
}
