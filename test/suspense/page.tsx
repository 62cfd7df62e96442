import { Suspense } from 'react'
import { createRoot } from 'react-dom/client'
import { ErrorBoundary } from 'react-error-boundary'
import { createClient, FetchProvider, useSuspenseFetch } from 'react-freshet'

const client = createClient({ retry: 0, staleTime: 0, gcTime: 0 })

function Reader({ path }) {
  return <p>{useSuspenseFetch(path).data}</p>
}

function keepBusy(ms) {
  const end = performance.now() + ms
  while (performance.now() < end);
}

/** Enough of these make React spread one render over many tasks. */
function Slow() {
  keepBusy(3)
  return null
}

function Retry({ resetErrorBoundary }) {
  return <button onClick={resetErrorBoundary}>Retry</button>
}

createRoot(document.getElementById('root')).render(
  <FetchProvider client={client}>
    <Suspense fallback="Waiting">
      {['/a', '/b'].map((path) => (
        <ErrorBoundary key={path} FallbackComponent={Retry}>
          <Reader path={path} />
        </ErrorBoundary>
      ))}
      {Array.from({ length: 10 }, (_, index) => (
        <Slow key={index} />
      ))}
    </Suspense>
  </FetchProvider>,
)
