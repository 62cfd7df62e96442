import { render } from '@testing-library/react'
import { StrictMode } from 'react'
import { createClient, FetchProvider } from 'react-freshet'
import { useStream } from 'react-freshet/stream'
import { beforeEach, onTestFinished, vi } from 'vitest'
import { WebSocket, WebSocketServer } from 'ws'
import { serve } from '../support/server'

// Messages come when the network brings them, outside any act().
beforeEach(() => {
  vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', false)
})

export const until = (check) => vi.waitFor(check, { timeout: 15_000, interval: 2 })

/** The options that gather every message. */
export const collect = { reduce: (list, message) => [...list, message], initial: [] }

/** A reader to put in a tree: `now` is its latest result, and `renders` lists them all. */
export function createReader() {
  const reader = {
    renders: [],
    get now() {
      return reader.renders.at(-1)
    },
    reaches: (status) =>
      until(() => {
        const { status: actual, error } = reader.now
        if (actual !== status) throw new Error(`The status is ${actual}`, { cause: error })
      }),
    View({ stream, options }) {
      reader.renders.push({ ...useStream(stream, options) })
      return null
    },
  }
  return reader
}

/** Renders `children` in StrictMode. `show` replaces them. */
export function mount(children, clientOptions = {}) {
  const onError = vi.fn()
  const client = createClient({ onError, ...clientOptions })
  const tree = (inner) => (
    <StrictMode>
      <FetchProvider client={client}>{inner}</FetchProvider>
    </StrictMode>
  )
  const { rerender, unmount } = render(tree(children))
  return { client, onError, unmount, show: (next) => rerender(tree(next)) }
}

/** Mounts one reader. `change` gives it another stream. */
export function read(stream, options?, clientOptions?) {
  const reader = createReader()
  const app = mount(<reader.View stream={stream} options={options} />, clientOptions)
  const change = (next, nextOptions = options) =>
    app.show(<reader.View stream={next} options={nextOptions} />)
  return Object.assign(reader, app, { change })
}

/** A server that opens a stream for each request. `connection(n)` waits for the nth, from 0. */
export async function serveStream(type = 'text/event-stream') {
  const responses = []
  const api = await serve((_, response) => {
    response.writeHead(200, { 'content-type': type }).flushHeaders()
    responses.push(response)
  })
  return { ...api, connection: (index = 0) => arrival(responses, index) }
}

/** A WebSocket server. Each connection lists what it `received`, and has its `closeCode`. */
export async function serveSocket() {
  vi.stubGlobal('WebSocket', WebSocket)
  const { url, server } = await serve((_, response) => response.writeHead(404).end())
  const sockets = []
  new WebSocketServer({ server }).on('connection', (socket, request) => {
    Object.assign(socket, { received: [], path: request.url })
    socket.on('message', (data, isBinary) => socket.received.push(isBinary ? [...data] : `${data}`))
    socket.on('close', (code) => (socket.closeCode = code))
    sockets.push(socket)
  })
  onTestFinished(() => sockets.forEach((socket) => socket.terminate()))
  return { url, sockets, connection: (index = 0) => arrival(sockets, index) }
}

function arrival(list, index) {
  return until(() => {
    if (!list[index]) throw new Error(`Only ${list.length} connections were made`)
    return list[index]
  })
}

/** A `fetch` that cuts the real reply into chunks of `sizeOf()` bytes, which TCP cannot promise. */
export function chopping(sizeOf) {
  return async (input, init) => {
    const response = await fetch(input, init)
    const chop = new TransformStream({
      transform(chunk, controller) {
        for (let start = 0; start < chunk.length;) {
          controller.enqueue(chunk.subarray(start, (start += sizeOf())))
        }
      },
    })
    return new Response(response.body?.pipeThrough(chop), response)
  }
}

/** A `{ key, fn }` stream that the test feeds by hand. `runs` has an item for each call of `fn`. */
export function manual(name = 'manual', options = {}) {
  const runs = []
  const fn = ({ signal }) =>
    new ReadableStream({ start: (controller) => void runs.push({ controller, signal }) })
  return {
    runs,
    stream: { key: [name], fn, ...options },
    push: (...messages) => messages.forEach((message) => runs.at(-1).controller.enqueue(message)),
    end: () => runs.at(-1).controller.close(),
    fail: (error) => runs.at(-1).controller.error(error),
  }
}
