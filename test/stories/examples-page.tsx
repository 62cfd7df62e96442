import { StrictMode, Suspense } from 'react'
import { createRoot } from 'react-dom/client'
import { createClient, FetchProvider } from 'react-freshet'
import { MemoryRouter } from 'react-router'
import * as useClient from '../../stories/hooks/examples/useClient'
import * as useDashboard from '../../stories/hooks/examples/useDashboard'
import * as useDebounce from '../../stories/hooks/examples/useDebounce'
import * as useDebouncedCallback from '../../stories/hooks/examples/useDebouncedCallback'
import * as useFetch from '../../stories/hooks/examples/useFetch'
import * as useInfiniteFetch from '../../stories/hooks/examples/useInfiniteFetch'
import * as useIsFetching from '../../stories/hooks/examples/useIsFetching'
import * as useLocalStorage from '../../stories/hooks/examples/useLocalStorage'
import * as useMutation from '../../stories/hooks/examples/useMutation'
import * as useObjectUrl from '../../stories/hooks/examples/useObjectUrl'
import * as useOnline from '../../stories/hooks/examples/useOnline'
import * as usePendingMutations from '../../stories/hooks/examples/usePendingMutations'
import * as usePrefetch from '../../stories/hooks/examples/usePrefetch'
import * as useSessionStorage from '../../stories/hooks/examples/useSessionStorage'
import * as useStream from '../../stories/hooks/examples/useStream'
import * as useSuspenseDashboard from '../../stories/hooks/examples/useSuspenseDashboard'
import * as useSuspenseFetch from '../../stories/hooks/examples/useSuspenseFetch'
import * as useSuspenseInfiniteFetch from '../../stories/hooks/examples/useSuspenseInfiniteFetch'
import * as useTransfer from '../../stories/hooks/examples/useTransfer'
import * as useUser from '../../stories/hooks/examples/useUser'

const EXAMPLES = {
  useClient,
  useDashboard,
  useDebounce,
  useDebouncedCallback,
  useFetch,
  useInfiniteFetch,
  useIsFetching,
  useLocalStorage,
  useMutation,
  useObjectUrl,
  useOnline,
  usePendingMutations,
  usePrefetch,
  useSessionStorage,
  useStream,
  useSuspenseDashboard,
  useSuspenseFetch,
  useSuspenseInfiniteFetch,
  useTransfer,
  useUser,
}

const PROPS = {
  id: 7,
  name: 'Heron Lock',
  names: ['Alder Bridge', 'Heron Lock'],
  text: 'A note',
  file: new File(['bytes'], 'a.txt'),
  onSave: (text) => (document.title = `Saved ${text}`),
  onAdded: () => (document.title = 'Added'),
}

// The path names the examples to show, as in /useFetch+useClient.
const examples = location.pathname
  .slice(1)
  .split('+')
  .map((hook) => Object.values(EXAMPLES[hook])[0])

createRoot(document.getElementById('root')).render(
  <StrictMode>
    <FetchProvider client={createClient()}>
      <MemoryRouter>
        <Suspense>
          {examples.map((Example, index) => (
            <Example key={index} {...PROPS} />
          ))}
        </Suspense>
      </MemoryRouter>
    </FetchProvider>
  </StrictMode>,
)
