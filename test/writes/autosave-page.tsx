// The page of test/offline, with an editor whose autosave goes through the outbox.

import { StrictMode } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { FetchProvider, useMutation } from 'react-freshet'
import '../offline/page'

const save = {
  request: ({ id, text }) => ({ url: `/notes/${id}`, method: 'PATCH', body: { text } }),
  optimistic: ({ id, text }, update) => update('/notes', (notes) => ({ ...notes, [id]: text })),
  // Longer than any test, so that only leaving ends the wait.
  debounce: 600_000,
}

function Editor() {
  const { mutate } = useMutation(save)
  return ['a', 'b'].map((id) => (
    <textarea key={id} id={id} onChange={({ target }) => mutate({ id, text: target.value })} />
  ))
}

function mountEditor() {
  const root = createRoot(document.body.appendChild(document.createElement('div')))
  flushSync(() =>
    root.render(
      <StrictMode>
        <FetchProvider client={client}>
          <Editor />
        </FetchProvider>
      </StrictMode>,
    ),
  )
}

Object.assign(window, { save, mountEditor })
