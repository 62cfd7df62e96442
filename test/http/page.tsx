import { useEffect } from 'react'
import { createRoot } from 'react-dom/client'
import * as library from 'react-freshet'
import * as middleware from 'react-freshet/middleware'
import { useTransfer } from 'react-freshet/transfer'

function View({ query }) {
  const { data, error, fetching, refetch } = library.useFetch(query)
  return <button onClick={refetch}>{fetching ? 'Loading' : (error?.name ?? data)}</button>
}

function Transfer({ request, reads, ...callbacks }) {
  const transfer = useTransfer({ request: () => request, ...callbacks })
  const { mutate, status } = transfer
  useEffect(() => void setTimeout(mutate), [mutate])
  return (reads === 'always' || reads === status) && <progress value={transfer.upload?.loaded} />
}

Object.assign(window, library, middleware, {
  /** The result of one transfer of `window.client`. `reads` says when its progress is shown. */
  transfer: (request, reads) =>
    new Promise((onSuccess, onError) =>
      createRoot(document.createElement('div')).render(
        <library.FetchProvider client={window.client}>
          <Transfer {...{ request, reads, onSuccess, onError }} />
        </library.FetchProvider>,
      ),
    ),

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
