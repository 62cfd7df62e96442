'use client'

import { useState } from 'react'
import { createClient, FetchProvider } from 'react-freshet'

export function Providers({ baseUrl, children }) {
  const [client] = useState(() => createClient({ baseUrl, staleTime: 60_000 }))
  return <FetchProvider client={client}>{children}</FetchProvider>
}
