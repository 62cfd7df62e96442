import type { ReactNode } from 'react'
import { FetchProvider, createClient, useFetch } from 'react-freshet'

const client = createClient({ baseUrl: '/api' })

function Level(): ReactNode {
  const { data, error } = useFetch<{ level: number }>('/stations/alder-bridge')
  return <p>{data ? `${data.level} m` : (error?.message ?? 'Loading…')}</p>
}

export function App(): ReactNode {
  return (
    <FetchProvider client={client}>
      <Level />
    </FetchProvider>
  )
}
