'use client'

import { useState } from 'react'
import { createClient, FetchProvider } from 'react-freshet'

const onError = (error) => console.warn(`Reported: ${error.message}`)

export function Providers({ baseUrl, children }) {
  const [client] = useState(() => createClient({ baseUrl, staleTime: 3_600_000, onError }))
  return <FetchProvider client={client}>{children}</FetchProvider>
}
