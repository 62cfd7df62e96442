import { http, HttpResponse, type HttpHandler } from 'msw'
import { problem, type DemoServer } from '../../kit'
import { createStations, metres } from '../../river'
import { eventStream } from '../events'

const PAGE_SIZE = 8
const STATIONS = createStations()

/** The demo's accounts. Each has a room that the other cannot read. */
export const ACCOUNTS = { upper: 'Upper basin', lower: 'Lower basin' }

type Account = keyof typeof ACCOUNTS

export interface Message {
  id: string
  from: string
  text: string
  /** Its place in the room, which the server gives it. */
  position?: number
  /** When the server took it. A message that is still being sent has none. */
  time?: string
}

/** Some messages, newest first, and the cursor of those before them. */
export interface MessagesPage {
  messages: Message[]
  before: number | null
}

interface Room {
  /** Oldest first. */
  messages: Message[]
  post(message: Message): Message
  postReading(): void
}

function createRoom(account: Account): Room {
  const stations = account === 'upper' ? STATIONS.slice(0, 2) : STATIONS.slice(2, 4)
  const messages: Message[] = []
  let readings = 0

  function post(message: Message): Message {
    const time = new Date((8 * 60 + messages.length) * 60_000).toISOString().slice(11, 16)
    messages.push({ ...message, time, position: messages.length })
    return messages.at(-1)!
  }

  function postReading(): void {
    const { name, level } = stations[++readings % stations.length]!
    const text = `Reading ${readings}: ${metres(level + Math.sin(readings / 9) * 0.2)}`
    post({ id: `${account}-${readings}`, from: name, text })
  }

  while (readings < 30) postReading()
  return { messages, post, postReading }
}

/** The events of a room from now on, with a comment whenever there is nothing to say. */
function* eventsOf({ messages }: Room, next = messages.length): Generator<string> {
  for (;;) yield next < messages.length ? `data: ${JSON.stringify(messages[next++])}` : ':'
}

let cookie: Account = 'upper'

/** Stands in for the browser, which sends no cookies to an API that runs in the page. */
export function cookieHeader(): Record<string, string> {
  return { 'x-cookie': cookie }
}

/** A room for each account, in which gauges post their readings while the feed is busy. */
export function chatApi({ isOn, signal }: DemoServer): HttpHandler[] {
  cookie = 'upper'
  const rooms = new Map(
    (Object.keys(ACCOUNTS) as Account[]).map((id) => [id as string, createRoom(id)]),
  )
  const timer = setInterval(() => isOn('busy') && rooms.forEach((room) => room.postReading()), 600)
  signal.addEventListener('abort', () => clearInterval(timer))

  function roomOf(request: Request): Room {
    const room = rooms.get(request.headers.get('x-cookie') ?? '')
    if (!room) throw problem(401, 'Nobody is signed in.')
    return room
  }

  return [
    http.get('/api/me', ({ request }) =>
      HttpResponse.json({ id: request.headers.get('x-cookie') }),
    ),
    http.post<never, { account: Account }>('/api/session', async ({ request }) => {
      cookie = (await request.json()).account
      return new HttpResponse(null, { status: 204 })
    }),
    http.get('/api/messages', ({ request }) => {
      const { messages } = roomOf(request)
      const end = Number(new URL(request.url).searchParams.get('before') ?? messages.length)
      const start = Math.max(0, end - PAGE_SIZE)
      const page = { messages: messages.slice(start, end).reverse(), before: start || null }
      return HttpResponse.json(page)
    }),
    http.post<never, Message>('/api/send', async ({ request }) =>
      HttpResponse.json(roomOf(request).post(await request.json())),
    ),
    http.get('/api/events', ({ request }) => eventStream(eventsOf(roomOf(request)), 50, signal)),
  ]
}
