import { cookies } from 'next/headers'
import { Hydrate } from 'react-freshet'
import { createClient, dehydrate, getUser, userFrom } from 'react-freshet/core'
import { me, news } from '../queries'
import { Account, Session } from './account'

export default async function Page() {
  const client = createClient({
    baseUrl: process.env.API_URL,
    headers: async () => ({ cookie: `${await cookies()}` }),
    user: userFrom(me, (data) => data.id),
  })
  await Promise.all([client.prefetch(me), client.prefetch(news)])
  return (
    <Session>
      <h1>{`Rendered for ${getUser(client).id}`}</h1>
      <Hydrate state={dehydrate(client)}>
        <Account />
      </Hydrate>
    </Session>
  )
}
