import { createRoot } from 'react-dom/client'
import * as library from 'react-freshet'
import * as middleware from 'react-freshet/middleware'

function View({ query }) {
  const { data, error, fetching, refetch } = library.useFetch(query)
  return <button onClick={refetch}>{fetching ? 'Loading' : (error?.name ?? data)}</button>
}

Object.assign(window, library, middleware, {
  /** Makes `window.client`, and shows a query of it in a button that refetches. */
  show(query, options) {
    window.client = library.createClient(options)
    createRoot(document.getElementById('root')).render(
      <library.FetchProvider client={window.client}>
        <View query={query} />
      </library.FetchProvider>,
    )
  },
})
