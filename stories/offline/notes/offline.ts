import { query, type Client, type Mutation } from 'react-freshet'
import { outbox, persist, type Outbox } from 'react-freshet/offline'

export interface Note {
  id: string
  text: string
  /** Set by the server. */
  saved?: true
}

export const notes = query<Note[]>('/notes')

export const addNote: Mutation<Note, Note> = {
  request: (note) => query<Note>({ url: '/notes', body: note }),
  optimistic: (note, update) => update(notes, (list) => [...list, note]),
  confirm: (saved, _, update) => update(notes, (list) => [...list, saved]),
}

// Call it once, beside createClient.
export function workOffline(client: Client, name: string): { box: Outbox; stop(): void } {
  const cache = persist(client, { name })
  const box = outbox(client, { name, mutations: { addNote } })
  return { box, stop: () => [box, cache].forEach(({ stop }) => stop()) }
}
