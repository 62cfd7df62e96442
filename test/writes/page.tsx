// The page of test/offline, with a write that a test can call and cancel.

import { useEffect } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { FetchProvider, useMutation } from 'react-freshet'
import '../offline/page'

function Writer() {
  const write = useMutation(addNote)
  useEffect(() => void Object.assign(window, { write }))
  return <p id="status">{write.status}</p>
}

function mountWriter() {
  const root = createRoot(document.body.appendChild(document.createElement('div')))
  flushSync(() =>
    root.render(
      <FetchProvider client={client}>
        <Writer />
      </FetchProvider>,
    ),
  )
}

Object.assign(window, { mountWriter })
