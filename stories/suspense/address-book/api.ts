import { http, HttpResponse, type HttpHandler } from 'msw'
import { problem } from '../../kit'
import type { Contact } from './contacts'

const NAMES = ['Alder Bridge lock', 'Birch Weir office', 'Flood desk', 'Marsh Gate pumps']

/** Contacts, and an account that needs a session. */
export function addressBookApi(): HttpHandler[] {
  const book = new Map<string, Contact>()
  let lastId = 0
  let isSignedIn = false

  function put(item: Contact): Response {
    if (!item.name.trim()) return problem(422, 'A contact needs a name.')
    book.set(item.id, item)
    return HttpResponse.json(item)
  }
  const add = (fields: Partial<Contact>): Response =>
    put({ name: '', phone: '', favourite: false, ...fields, id: `${++lastId}` })
  const missing = (): Response => problem(404, 'There is no such contact.')
  const done = (): Response => new HttpResponse(null, { status: 204 })

  NAMES.forEach((name, index) => add({ name, phone: `555-010${index}`, favourite: index === 2 }))

  return [
    http.get('/api/contacts', ({ request }) => {
      const q = new URL(request.url).searchParams.get('q')?.toLowerCase() ?? ''
      return HttpResponse.json([...book.values()].filter((c) => c.name.toLowerCase().includes(q)))
    }),
    http.post<never, Partial<Contact>>('/api/contacts', async ({ request }) =>
      add(await request.json()),
    ),
    http.get<{ id: string }>('/api/contacts/:id', ({ params }) =>
      book.has(params.id) ? HttpResponse.json(book.get(params.id)) : missing(),
    ),
    http.patch<{ id: string }, Partial<Contact>>(
      '/api/contacts/:id',
      async ({ params, request }) => {
        const saved = book.get(params.id)
        return saved ? put({ ...saved, ...(await request.json()) }) : missing()
      },
    ),
    http.delete<{ id: string }>('/api/contacts/:id', ({ params }) =>
      book.delete(params.id) ? done() : missing(),
    ),
    http.get('/api/account', () =>
      isSignedIn
        ? HttpResponse.json({ role: 'Duty officer', pager: '555-0199' })
        : problem(401, 'Sign in first.'),
    ),
    http.all('/api/session', ({ request }) => {
      isSignedIn = request.method === 'POST'
      return done()
    }),
  ]
}
