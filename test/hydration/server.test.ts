import { createHook } from 'node:async_hooks'
import { PassThrough } from 'node:stream'
import { text } from 'node:stream/consumers'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { createElement as h, Suspense } from 'react'
import { renderToPipeableStream } from 'react-dom/server'
import {
  createClient,
  dehydrate,
  FetchProvider,
  Hydrate,
  toScriptJson,
  useFetch,
  useSuspenseDashboard,
  useSuspenseFetch,
} from 'react-freshet'
import { expect, test, vi } from 'vitest'

const Waiting = ({ query }) => h('b', null, useSuspenseFetch(query).data)
const Plain = ({ query }) => h('i', null, useFetch(query).status)
const Board = ({ sections }) => {
  const board = useSuspenseDashboard(sections)
  return h('b', null, board.sections.map(({ data, status }) => data ?? status).join())
}

function render(client, children, onError) {
  const app = h(FetchProvider, { client }, h('p', null, h(Suspense, null, children)))
  const body = new PassThrough()
  const stream = renderToPipeableStream(app, { onAllReady: () => stream.pipe(body), onError })
  return text(body)
}

const failing = () => ({ key: ['down'], fn: vi.fn(() => Promise.reject(new Error('secret'))) })

test('1,000 concurrent renders share no data, and leave no timer and no client', async () => {
  const timers = new Set()
  const hook = createHook({
    init: (_, type, __, timer) => void (type === 'Timeout' && timers.add(timer)),
  }).enable()
  const caches = []

  async function pageFor(user) {
    const client = createClient({
      baseUrl: 'http://localhost',
      headers: { 'x-user': user },
      refetchInterval: 1000,
      async fetch(...args) {
        await nextTurn()
        return Response.json(new Request(...args).headers.get('x-user'))
      },
    })
    // A client is a few functions. Its cache is what holds the data.
    caches.push(new WeakRef(client.cache))
    const html = await render(client, [
      h(Waiting, { key: 1, query: '/me' }),
      h(Board, { key: 2, sections: ['/me', '/orders'] }),
    ])
    return html + toScriptJson(dehydrate(client))
  }

  const users = Array.from({ length: 1000 }, (_, index) => `user-${index}`)
  const pages = await Promise.all(users.map(pageFor))
  hook.disable()
  // Three in the HTML and two in the state.
  expect(pages.map((page) => page.match(/user-\d+/g))).toEqual(
    users.map((user) => Array(5).fill(user)),
  )
  // Each client's timeout was seen, so the count that follows can fail.
  expect(timers.size).toBeGreaterThanOrEqual(1000)
  expect([...timers].filter((timer) => !timer._destroyed)).toHaveLength(0)
  timers.clear()

  setFlagsFromString('--expose-gc')
  const collect = runInNewContext('gc')
  await nextTurn()
  collect()
  // React's context keeps the value of the last render.
  expect(caches.filter((cache) => cache.deref()).length).toBeLessThanOrEqual(1)
}, 60_000)

test('a failed load is tried once, and leaves its boundary to the browser', async () => {
  const query = failing()
  const onError = vi.fn()
  const readers = [1, 2].map((key) => h(Waiting, { key, query }))
  expect(await render(createClient({ retry: 0 }), readers, onError)).toContain('<!--$!-->')
  expect(onError.mock.calls[0][0].message).toBe('secret')
  expect(query.fn).toHaveBeenCalledOnce()
})

test('a failed section renders as loading, with no trace of its error', async () => {
  const client = createClient({ retry: 0 })
  const down = failing()
  const slow = { key: ['slow'], fn: () => nextTurn('A') }
  const html = await render(client, h(Board, { sections: [down, slow] }))
  expect(html).toContain('<b>loading,A</b>')
  expect(html + toScriptJson(dehydrate(client))).not.toContain('secret')
  expect(down.fn).toHaveBeenCalledOnce()
})

function passOn(query) {
  const components = createClient({ retry: 0 })
  void components.prefetch(query)
  return dehydrate(components)
}

test('the HTML pass waits for a load that was passed on, and makes no second request', async () => {
  const query = { key: ['a'], fn: vi.fn(() => nextTurn('A')) }
  const page = h(Hydrate, { state: passOn(query) }, h(Waiting, { query }))
  expect(await render(createClient(), page)).toContain('<b>A</b>')
  expect(query.fn).toHaveBeenCalledOnce()
})

test('the HTML pass does not repeat a passed-on load that failed', async () => {
  const query = failing()
  const onError = vi.fn()
  const page = h(Hydrate, { state: passOn(query) }, h(Waiting, { query }))
  await render(createClient(), page, onError)
  expect(onError.mock.calls[0][0].message).toBe('The server could not load ["down"]')
  expect(query.fn).toHaveBeenCalledOnce()
})

test('useFetch renders a passed-on load as loading, however soon it ends', async () => {
  const query = { key: ['quick'], fn: () => 'A' }
  function Late() {
    useSuspenseFetch({ key: ['slow'], fn: () => nextTurn('B') })
    return h(Plain, { query })
  }
  const page = h(Hydrate, { state: passOn(query) }, h(Late))
  expect(await render(createClient(), page)).toContain('<i>loading</i>')
})
