import { mutate } from 'react-freshet/core'
import { cacheOf } from '../../src/client'
import { Observer } from '../../src/reading'
import { manual, setUp, tick, watch } from '../cache/helpers'

export { manual, setUp, tick, watch } from '../cache/helpers'

/** Every order of some items. */
export function orders(items) {
  if (items.length < 2) return [items]
  return items.flatMap((item, index) =>
    orders(items.toSpliced(index, 1)).map((rest) => [item, ...rest]),
  )
}

/** Every subset of some items. */
export function subsets(items) {
  return items.reduce((all, item) => [...all, ...all.map((set) => [...set, item])], [[]])
}

/** Reads a query as a mounted hook does. `shown` lists each new value that it was told of. */
export function observe(client, query) {
  const observer = new Observer()
  const view = observer.viewFor(cacheOf(client), query, undefined)
  const shown = []
  const look = () => {
    const { data } = view.read(query, undefined)
    if (data !== undefined && data !== shown.at(-1)) shown.push(data)
  }
  const unmount = observer.subscribe(look)
  observer.commit(view, query, undefined)
  look()
  return { shown, unmount, refetch: observer.refetch }
}

/** A mounted query that the test answers by hand, loaded with `data` if that is given. */
export async function mounted(client, name, data?) {
  const { calls, query } = manual(name)
  const answer = async (value, call = calls.at(-1)) => {
    call.resolve(value)
    await tick()
  }
  const reader = observe(client, query)
  if (data !== undefined) await answer(data)
  return { ...reader, calls, query, answer, now: () => client.get(query) }
}

/** Begins a write that the test ends by hand. */
export function begin(client, definition = {}, variables?) {
  const sends = []
  const fn = (_, { signal }) =>
    new Promise((resolve, reject) => sends.push({ signal, resolve, reject }))
  return {
    sends,
    outcome: watch(mutate(client, { fn, ...definition }, variables)),
    async succeed(result?) {
      sends.at(-1).resolve(result)
      await tick()
    },
    async fail(error = new Error('Refused')) {
      sends.at(-1).reject(error)
      await tick()
    },
  }
}

/** Begins a write that edits one query, and makes it stale. */
export function edit(client, { query }, updater, more?) {
  const optimistic = (_, update) => update(query, updater)
  return begin(client, { optimistic, invalidates: [query], ...more })
}

/** An updater that appends. */
export const add = (item) => (list) => [...list, item]

/** A client under fake timers, whose requests the test answers by hand. */
export function manualServer(options?) {
  const requests = []
  const fetch = (url, init) =>
    new Promise((resolve) => {
      const text = [init.method, new URL(url).pathname, init.body].filter(Boolean).join(' ')
      requests.push({
        text,
        init,
        reply: (status, body) => resolve(Response.json(body, { status })),
      })
    })
  return {
    ...setUp({ baseUrl: 'http://127.0.0.1:1', fetch, ...options }),
    requests,
    sent: () => requests.map(({ text }) => text),
    async answer(index, status = 200, body: unknown = 'ok') {
      requests.at(index).reply(status, body)
      await tick()
    },
  }
}
