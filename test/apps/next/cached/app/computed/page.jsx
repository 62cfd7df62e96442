import { Hydrate } from 'react-freshet'
import { createClient, dehydrate } from 'react-freshet/core'
import { syncEntities } from 'react-freshet/entities'
import { me, news, report } from '../../../app/queries'
import { News, Profile } from '../../../app/readers'

// No request is made, so all of this runs while the page is prerendered.
export default async function Page() {
  const client = createClient({ baseUrl: process.env.API_URL, staleTime: Infinity })
  syncEntities(client, { identify: (value) => value.name })
  client.set(news, 'Calm')
  client.set(me, { name: 'Given', joined: '2018-05-01' })
  await client.prefetch(report)
  return (
    <Hydrate state={dehydrate(client)}>
      <Profile />
      <News />
    </Hydrate>
  )
}
