import { createRoot } from 'react-dom/client'
import { createClient, FetchProvider } from 'react-freshet'
import { auth, limit } from 'react-freshet/middleware'
import { outbox } from 'react-freshet/offline'
import { openapi } from 'react-freshet/openapi'
import { useTransfer } from 'react-freshet/transfer'

/** A transfer whose variables are its request. */
const direct = { request: (request) => request }

const api = openapi()
const typed = {
  request: (body) =>
    api.put('/files/{name}', { path: { name: body.name }, body, contentType: 'image/png' }),
}

function Transfer({ definition }) {
  const transfer = (window.transfer = useTransfer(definition))
  const { status, upload, download } = transfer
  window.renders.push({ status, upload, download, frame: window.frame })
  return null
}

function countFrames() {
  window.frame++
  requestAnimationFrame(countFrames)
}

Object.assign(window, {
  auth,
  limit,
  outbox,
  typed,
  frame: 0,
  renders: [],
  reported: [],
  /** A file of this many MiB, made of one MiB that the browser holds outside the JS heap. */
  fileOf: (size) =>
    new File(Array(size).fill(new Blob([new Uint8Array(2 ** 20).fill(7)])), 'a.bin'),
  async start(options, definition) {
    window.client = createClient({
      user: false,
      onError: ({ name }) => window.reported.push(name),
      ...options,
    })
    window.root = createRoot(document.getElementById('root'))
    window.root.render(
      <FetchProvider client={window.client}>
        <Transfer definition={{ ...direct, ...definition }} />
      </FetchProvider>,
    )
    while (!window.transfer) await new Promise(requestAnimationFrame)
  },
})
countFrames()
