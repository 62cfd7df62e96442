import { http, HttpResponse, type HttpHandler } from 'msw'
import type { ClientOptions } from 'react-freshet'
import { readStored, writeStored, type DemoServer } from '../../kit'
import type { Note } from './offline'

const KEY = 'river-watch:notes-server'
const FIRST: Note = { id: 'first', text: 'Debris cleared at Birch Weir', saved: true }

/** A notes API that applies each `Idempotency-Key` once. A visitor's outlasts a reload, as a server would. */
export function notesApi({ isScripted }: DemoServer): HttpHandler[] {
  let byKey: Record<string, Note> = { first: FIRST }

  function allNotes(): Record<string, Note> {
    const stored: unknown = !isScripted && JSON.parse(readStored(KEY) ?? '{}')
    return (byKey = { ...byKey, ...(stored as typeof byKey) })
  }

  return [
    http.get('/api/notes', () => HttpResponse.json(Object.values(allNotes()))),
    http.post<never, Note>('/api/notes', async ({ request }) => {
      const key = String(request.headers.get('Idempotency-Key'))
      const note: Note = { ...(await request.json()), saved: true }
      allNotes()[key] ??= note
      if (!isScripted) writeStored(KEY, JSON.stringify(byKey))
      return HttpResponse.json(byKey[key], { status: 201 })
    }),
  ]
}

/** Makes the `online` switch stand for the device's connection. */
export function followSwitch({ isOn, switches }: DemoServer): ClientOptions {
  const { fetch } = window
  return {
    onlineSource: { get: () => isOn('online'), subscribe: switches.subscribe },
    fetch: (...call) =>
      isOn('online') ? fetch(...call) : Promise.reject(new TypeError('Offline')),
  }
}
