// An API, tabs and a clock for tests in which several features meet. All of it is on fake timers.

import { act } from '@testing-library/react'
import { createClient, useFetch, useInfiniteFetch } from 'react-freshet'
import { persist, syncTabs } from 'react-freshet/offline'
import { afterEach, beforeEach, onTestFinished, vi } from 'vitest'
import { holdMessages } from '../offline/stand-ins'
import { mount } from '../support/mount'

export { track } from '../middleware/helpers'
export { memoryStore } from '../offline/stand-ins'
export { mount, step } from '../support/mount'

/** How long a reply takes, unless its route says otherwise. */
export const LATENCY = 300

let deliverMessages
beforeEach(() => {
  vi.useFakeTimers()
  deliverMessages = holdMessages()
})
afterEach(() => void vi.clearAllTimers())

/** Moves time on in short steps, between which React renders and tabs hear each other. */
export async function pass(ms, stride = 20) {
  for (let left = ms; left > 0; left -= stride) {
    await act(async () => {
      deliverMessages()
      await vi.advanceTimersByTimeAsync(Math.min(left, stride))
    })
  }
}

/** Runs `action(round)`, from 1, at the start of each of `times` intervals. */
export async function every(ms, times, action) {
  for (let round = 1; round <= times; round++) {
    await act(async () => void action(round))
    await pass(ms)
  }
}

class Answer {
  constructor(body, options) {
    Object.assign(this, { body }, options)
  }
}

/** What a route returns to choose its `status` or `latency`. Status 0 is no reply at all. */
export const answer = (body, options) => new Answer(body, options)

/**
 * An API whose `routes` are named like `GET /rows`. A route runs when its request arrives, so the
 * reply tells of that moment, however late it lands. `GET /events` is a stream of what is `push`ed.
 */
export function createApi(routes) {
  const requests = []
  const streams = new Set()

  function openStream({ signal }) {
    const start = (stream) => {
      streams.add(stream)
      signal?.addEventListener('abort', () => streams.delete(stream))
    }
    const headers = { 'content-type': 'text/event-stream' }
    return new Response(new ReadableStream({ start }), { headers })
  }

  async function fetch(input, init) {
    const { method, headers, signal } = init ?? input
    signal?.throwIfAborted()
    const { pathname, searchParams } = new URL(input.url ?? input)
    const text = init ? init.body : await input.text()
    const request = {
      route: `${method} ${pathname}`,
      params: Object.fromEntries(searchParams),
      token: new Headers(headers).get('authorization')?.replace('Bearer ', ''),
      body: text ? JSON.parse(text) : undefined,
      signal,
    }
    requests.push(request)
    if (request.route === 'GET /events') return openStream(request)

    const result = routes[request.route]?.(request)
    const plain = request.route in routes ? { body: result } : { status: 404 }
    const { body, status = 200, latency = LATENCY } = result instanceof Answer ? result : plain
    const json = JSON.stringify(body ?? null)
    await new Promise((resolve, reject) => {
      setTimeout(resolve, latency)
      signal?.addEventListener('abort', () => reject(signal.reason))
    })
    if (!status) throw new TypeError('fetch failed')
    return new Response(json, { status, headers: { 'content-type': 'application/json' } })
  }

  return {
    routes,
    requests,
    fetch,
    sent: (route) => requests.filter((request) => request.route === route),
    /** Forgets the requests so far, so that a test counts only those that follow. */
    reset: () => void requests.splice(0),
    openStreams: () => streams.size,
    /** Sends a message on every open stream, or `only` on the one that was opened nth, from 0. */
    push(message, { only } = {}) {
      const bytes = new TextEncoder().encode(`data: ${JSON.stringify(message)}\n\n`)
      for (const stream of only === undefined ? streams : [[...streams][only]])
        stream.enqueue(bytes)
    },
  }
}

/** A client of `api`. */
export const connect = (api, options?) =>
  createClient({ baseUrl: 'http://127.0.0.1:1', fetch: api.fetch, retry: 0, ...options })

/** A client of `api` that hears the test's other tabs. */
export function openTab(api, options?) {
  const client = connect(api, { user: false, ...options })
  onTestFinished(syncTabs(client).stop)
  return client
}

/** A page load: a client of `api` that keeps its data in `store`. `leave` closes the page. */
export function visit(api, store, options?) {
  const client = connect(api, { user: false, ...options })
  const saved = persist(client, { store })
  onTestFinished(saved.stop)
  async function leave() {
    await pass(200)
    saved.stop()
    await pass(20)
  }
  return { client, leave }
}

/** Mounts `useFetch`. */
export const read = (client, query, options?) => mount(client, () => useFetch(query, options))

/** Mounts `useInfiniteFetch`, and loads it `depth` pages deep. */
export async function readList(client, list, depth = 1) {
  const hook = mount(client, () => useInfiniteFetch(list))
  await pass(LATENCY + 20)
  await every(LATENCY + 20, depth - 1, () => hook.now().fetchNext())
  return hook
}

/** Rows with these ids. */
export const rowsOf = (...ids) => ids.map((id) => ({ id }))

/** The ids of some rows, or of some pages of rows. */
export const idsOf = (rows) => rows?.flat().map(({ id }) => id)

/** A list of `GET /posts`, two rows a page. A short page is the last. */
export const feed = {
  key: ['feed'],
  initial: 1,
  page: (page) => ({ url: '/posts', params: { page } }),
  next: (rows, page) => (rows.length === 2 ? page + 1 : null),
}

/** The route behind `feed`, over an array that a test may change. */
export const pagesOf =
  (posts) =>
  ({ params: { page } }) =>
    posts.slice(page * 2 - 2, page * 2)

/** Rows with the ids 1 to `count`. */
export const manyRows = (count) => Array.from({ length: count }, (_, index) => ({ id: index + 1 }))

/** An `onlineSource` that a test switches. */
export function network(isOnline) {
  const listeners = new Set()
  return {
    get: () => isOnline,
    subscribe: (listener) => (listeners.add(listener), () => listeners.delete(listener)),
    set(value) {
      isOnline = value
      listeners.forEach((listener) => listener())
    },
  }
}

/** `store` as it is on a slow disk: a read takes longer than a request does to fail offline. */
export function slowly(store) {
  const later = (value) => new Promise((resolve) => setTimeout(resolve, 40, value))
  return {
    ...store,
    getItem: (key) => later(store.getItem(key)),
    getAllKeys: () => later(store.getAllKeys()),
  }
}

/** The options of a client with no network. */
export const offline = () => ({
  fetch: () => Promise.reject(new TypeError('fetch failed')),
  onlineSource: network(false),
  retry: 2,
})

/**
 * An API that tells its users apart by their tokens, and a client in which ann is signed in.
 * `signIn` changes the token and then the client's user, as an app does.
 */
export function signedIn(options?, open = connect, api = accountsApi()) {
  const account = { token: options?.user || 'ann' }
  const headers = () => ({ authorization: account.token })
  const client = open(api, { user: 'ann', headers, ...options })
  function signIn(user, options?) {
    account.token = user ?? undefined
    client.setUser(user, options)
  }
  return { api, client, account, signIn }
}

/** An API that answers with the name of whoever asked. */
export const accountsApi = () =>
  createApi({
    'GET /me': ({ token }) => token ?? 'guest',
    'POST /notes': ({ token }) => `saved for ${token}`,
  })
