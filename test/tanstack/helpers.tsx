import { act, renderHook } from '@testing-library/react'
import { Suspense } from 'react'
import { createClient, FetchProvider } from 'react-freshet'

/** Renders a hook under a client of its own and a Suspense boundary. */
export async function mount(useHook, clientOptions) {
  const client = createClient({ retryDelay: 0, staleTime: Infinity, ...clientOptions })
  const wrapper = ({ children }) => (
    <FetchProvider client={client}>
      <Suspense>{children}</Suspense>
    </FetchProvider>
  )
  return { client, ...(await act(async () => renderHook(useHook, { wrapper }))) }
}

/** The titles on a list's pages, such as `ab cd`. */
export function titlesOf(pages) {
  return pages.map(({ posts }) => posts.map(({ title }) => title).join('')).join(' ')
}
