import { StrictMode } from 'react'
import { hydrateRoot } from 'react-dom/client'
import { createClient, hydrate } from 'react-freshet'
import { App } from './app'

const client = createClient({ baseUrl: document.body.dataset.api, staleTime: 60_000 })

// The states that came before this script, then those that are still to come.
for (const state of window.states) hydrate(client, state)
window.states = { push: (state) => hydrate(client, state) }

hydrateRoot(
  document.getElementById('root'),
  <StrictMode>
    <App client={client} path={location.pathname} />
  </StrictMode>,
)
