import type { ReactNode } from 'react'
import { createClient, FetchProvider, query, userFrom, useUser } from 'react-freshet'

const me = query<{ id: number }>('/me')
const client = createClient({ user: userFrom(me, (data) => data.id) })

function Account(): ReactNode {
  const { id, status } = useUser()
  if (status === 'pending') return <p>Loading</p>
  return id === null ? <a href="/sign-in">Sign in</a> : <p>Signed in as user {id}</p>
}

export function App(): ReactNode {
  return (
    <FetchProvider client={client}>
      <Account />
    </FetchProvider>
  )
}
