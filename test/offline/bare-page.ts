// A page with no React, which tests drive through `window`. It starts nothing by itself.

import { openDB } from 'idb'
import * as core from 'react-freshet/core'
import * as offline from 'react-freshet/offline'

export const addNote = {
  request: (text) => ({ url: '/notes', body: { text } }),
  optimistic: (text, update) => update('/notes', (notes) => [...notes, `${text}?`]),
  onSuccess: (_, text) => calls.push(`success ${text}`),
  onError: (error, text) => calls.push(`error ${text} ${error.status ?? error.name}`),
  retryDelay: 50,
}

async function withStore(name, store, task, mode = 'readwrite') {
  const database = await openDB(name)
  try {
    return await task(database.transaction(store, mode).store)
  } finally {
    database.close()
  }
}

Object.assign(window, core, offline, {
  addNote,
  /** What reached `onError`, and the callbacks of `addNote`. */
  reported: [],
  calls: [],
  /** Who is signed in, in this tab. */
  user: undefined,
  start(options) {
    window.client = core.createClient({
      user: false,
      retry: 0,
      headers: () => ({ authorization: window.user }),
      onError: (error, { kind }) => reported.push(`${kind}: ${error.message}`),
      ...options,
    })
  },
  /** Makes a write of `addNote`, and notes how the call ended. */
  add(text) {
    const ended = core.mutate(client, addNote, text).catch((error) => error.name)
    window.outcomes = { ...window.outcomes, [text]: ended }
  },
  unsent: () => box.unsent().map(({ variables }) => variables),
  isStored: () => box.unsent().every(({ stored }) => stored),
  withCache: (task) => withStore('freshet:cache:default', 'entries', task),
  withOutbox: (task, mode) => withStore('freshet:outbox:default', 'writes', task, mode),
  storedIds: () => withCache((store) => store.getAllKeys()),
  storedWrites: async () =>
    (await withOutbox((store) => store.getAll(), 'readonly')).map(({ variables }) => variables),
})
