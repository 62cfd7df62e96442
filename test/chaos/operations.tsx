import { useEffect } from 'react'
import { createRoot } from 'react-dom/client'
import { FetchProvider, mutate } from 'react-freshet'
import { batch } from 'react-freshet/middleware'
import { ndjson, sse, useStream, websocket } from 'react-freshet/stream'
import { expect } from 'vitest'
import { roll } from './dice'
import { messagesOf } from './servers'

export const TIMEOUT = 750
/** An entry that each confirmed `mutate` adds one to. */
export const SAVED = { key: ['saved'], gcTime: Infinity }

export const MIX = {
  read: 25,
  sharedRead: 10,
  abortedRead: 8,
  graph: 10,
  batched: 12,
  mutate: 12,
  write: 5,
  sse: 7,
  ndjson: 5,
  websocket: 6,
}

function Reader({ source, reduce, onEnd }) {
  const { data, error, status } = useStream(source, { reduce, initial: [] })
  useEffect(() => {
    if (status === 'done' || status === 'error') onEnd({ data, error })
  })
  return null
}

/** Each operation checks its own value, and otherwise rejects with what the library gave it. */
export function operationsOf(client, signal) {
  const loadOne = batch(
    (ids, { signal }) => client.request({ url: `/batch/${ids[0]}`, body: ids, signal }),
    { maxSize: 4, wait: 2 },
  )
  const read = async (id, options) =>
    expect(await client.fetch(`/read/${id}`, options)).toEqual({ id })

  async function stream(id, source, reduce = (list, message) => [...list, message]) {
    const root = createRoot(document.createElement('div'))
    const { data, error } = await new Promise((onEnd) =>
      root.render(
        <FetchProvider client={client}>
          <Reader {...{ source, reduce, onEnd }} />
        </FetchProvider>,
      ),
    )
    root.unmount()
    expect(data).toEqual(messagesOf(id).slice(0, error ? data.length : undefined))
    if (error) throw error
  }
  const patient = { timeout: TIMEOUT, retry: 4, retryDelay: 5 }
  const addOne = (update) => update(SAVED, (count) => count + 1)

  return {
    read: (id) => read(id, { signal }),
    sharedRead: (id) => read(`shared-${id % 3}`),
    abortedRead: (id) =>
      read(roll('target', id) < 0.5 ? id : `shared-${id % 3}`, {
        signal: abortAfter(roll('abort', id) * 40),
      }),
    async graph(id) {
      const fn = async ({ load }) => {
        const root = await load(`/read/${id}`)
        return Promise.all([load(`/read/${root.id}-a`), load(`/read/${root.id}-b`)])
      }
      const leaves = await client.fetch({ key: ['graph', id], fn, timeout: Infinity })
      expect(leaves).toEqual([{ id: `${id}-a` }, { id: `${id}-b` }])
    },
    async batched(id) {
      const fn = ({ signal }) => loadOne(id, signal)
      expect(await client.fetch({ key: ['one', id], fn, timeout: Infinity })).toEqual({ id })
    },
    async mutate(id) {
      const definition = {
        request: () => ({ url: `/write/${id}`, body: { id } }),
        optimistic: (_, update) => addOne(update),
        confirm: (_, __, update) => addOne(update),
        invalidates: ['/read/shared-0'],
      }
      expect(await mutate(client, definition)).toEqual({ saved: id })
    },
    async write(id) {
      const request = { url: `/write/${id}`, method: 'PUT', body: { id }, signal }
      expect(await client.request(request)).toEqual({ saved: id })
    },
    sse: (id) => stream(id, sse({ url: `/sse/${id}`, ...patient })),
    ndjson: (id) => stream(id, ndjson({ url: `/ndjson/${id}`, body: { id }, timeout: TIMEOUT })),
    // A WebSocket starts again from its first message after each drop.
    websocket: (id) =>
      stream(id, websocket({ url: `/ws/${id}`, ...patient }), (list, message, { index }) => [
        ...(index ? list : []),
        message,
      ]),
  }
}

function abortAfter(ms) {
  const controller = new AbortController()
  setTimeout(() => controller.abort(), ms)
  return controller.signal
}
