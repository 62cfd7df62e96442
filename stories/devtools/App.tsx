import type { ReactNode } from 'react'
import { FetchProvider, createClient } from 'react-freshet'
import { FetchDevtools } from 'react-freshet/devtools'
import { Basin } from './Basin'

const client = createClient({ baseUrl: '/api' })

export function App(): ReactNode {
  return (
    <FetchProvider client={client}>
      <Basin />
      {/* A button in the corner. A production build leaves it out. */}
      <FetchDevtools />
    </FetchProvider>
  )
}
