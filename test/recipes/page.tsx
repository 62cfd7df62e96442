import { createRoot } from 'react-dom/client'
import { createClient, FetchProvider, useFetch, useUser } from 'react-freshet'
import { syncTabs } from 'react-freshet/offline'

function Me() {
  const { data, error } = useFetch('/me')
  return <p title={useUser().id}>{String(error?.status ?? data?.id ?? data)}</p>
}

/** Renders a sample's component, or for one that only makes a client, what `/me` answers. */
export function start(sample) {
  const { client = createClient({ baseUrl: '/api' }) } = sample
  const View = Object.entries(sample).find(([name]) => /^[A-Z]/.test(name))?.[1] ?? Me
  if (location.search === '?synced') syncTabs(client)
  Object.assign(window, { sample, client })
  createRoot(document.getElementById('root')).render(
    <FetchProvider client={client}>
      <View url="/report" draft="New" />
    </FetchProvider>,
  )
}
