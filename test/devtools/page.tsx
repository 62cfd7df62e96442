import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { createClient, FetchProvider, useFetch } from 'react-freshet'
import { FetchDevtools } from 'react-freshet/devtools'

const client = createClient({ staleTime: Infinity })
Object.assign(window, { client })

function User() {
  const { data, status, paused } = useFetch('/user')
  return <button className="button row">{paused ? 'paused' : (data?.name ?? status)}</button>
}

createRoot(document.getElementById('root')).render(
  <StrictMode>
    <FetchProvider client={client}>
      <User />
      <FetchDevtools {...Object.fromEntries(new URLSearchParams(location.search))} />
    </FetchProvider>
  </StrictMode>,
)
