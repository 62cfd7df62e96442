'use client'

import { useState } from 'react'
import {
  createClient,
  FetchProvider,
  useFetch,
  useMutation,
  userFrom,
  useUser,
} from 'react-freshet'
import { Live } from '../live'
import { me, news } from '../queries'

export function Session({ children }) {
  const [client] = useState(() =>
    createClient({ baseUrl: '/api', staleTime: 3_600_000, user: userFrom(me, (data) => data.id) }),
  )
  return <FetchProvider client={client}>{children}</FetchProvider>
}

export function Account() {
  const { id, status } = useUser()
  const signIn = useMutation({ request: () => '/session', invalidates: [me] })
  return (
    <>
      <Live id="user">{`${id} ${status}`}</Live>
      <Live id="news">{useFetch(news).data}</Live>
      <button onClick={() => signIn.mutate()}>Switch</button>
    </>
  )
}
