import { Hydrate } from 'react-freshet'
import { dehydrate } from 'react-freshet/core'
import { report } from './queries'
import { Profile } from './readers'
import { serverClient } from './server-client'

export const dynamic = 'force-dynamic'

export default async function Page() {
  const client = serverClient()
  await client.prefetch(report)
  return (
    <Hydrate state={dehydrate(client)}>
      <Profile />
    </Hydrate>
  )
}
