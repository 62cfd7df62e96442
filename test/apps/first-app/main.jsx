import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { createClient, FetchProvider, useFetch } from 'react-freshet'

const client = createClient({ baseUrl: '/api' })

function Count() {
  const { data } = useFetch('/users')
  return <h1>{data ? `${data.length} users` : 'Users'}</h1>
}

function Users() {
  const { data, loading, error } = useFetch('/users')
  if (loading) return <p>Loading…</p>
  if (error) return <p role="alert">{error.message}</p>
  return (
    <ul>
      {data.map((user) => (
        <li key={user.id}>{user.name}</li>
      ))}
    </ul>
  )
}

createRoot(document.getElementById('root')).render(
  <StrictMode>
    <FetchProvider client={client}>
      <Count />
      <Users />
    </FetchProvider>
  </StrictMode>,
)
