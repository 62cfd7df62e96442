import { WebSocketServer } from 'ws'
import { json, serve } from '../support/server'
import { choose, tally } from './dice'

export const FAULTS = { none: 76, reset: 5, cut: 6, stall: 1.5, stallBody: 1.5, 429: 4, 503: 6 }
const REQUESTS_PER_TOKEN = 60

/** What every stream with this id carries. */
export const messagesOf = (id) => [0, 1, 2, 3].map((index) => `${id}.${index} é`)

/** The type and the body of a healthy reply. */
function contentOf({ url, headers, body }, token) {
  const [, route, id] = url.split('/')
  if (route === 'sse') {
    const events = messagesOf(id).map((text, at) => `id: ${at}\r\ndata: "${text}"\r\n\r\n`)
    const missed = events.slice(Number(headers['last-event-id'] ?? -1) + 1)
    return ['text/event-stream', missed.join('')]
  }
  if (route === 'ndjson') {
    return [
      'application/x-ndjson',
      messagesOf(id)
        .map((text) => `"${text}"\n`)
        .join(''),
    ]
  }
  const values = {
    read: () => ({ id }),
    batch: () => JSON.parse(body).map((id) => ({ id })),
    write: () => ({ saved: JSON.parse(body).id }),
    refresh: () => token,
  }
  return ['application/json', JSON.stringify(values[route]())]
}

function answer(response, fault, [type, text]) {
  if (fault === 'stall') return
  if (fault === 'reset') return response.socket.resetAndDestroy()
  if (+fault) return json(response, { title: 'Busy' }, +fault, { 'retry-after': '0' })
  if (!text) return response.writeHead(204).end()
  const bytes = Buffer.from(text)
  response.writeHead(200, { 'content-type': type })
  if (fault === 'none') return response.end(bytes)
  response.write(bytes.subarray(0, bytes.length * 0.6), () => fault === 'cut' && response.destroy())
}

/** An API with WebSockets and expiring tokens, and an open mirror of it. Both misbehave. */
export async function startServers() {
  const faults = {}
  const visits = {}
  let served = 0
  const token = () => `token-${Math.floor(served / REQUESTS_PER_TOKEN)}`

  function nextFault(place) {
    const fault = choose(FAULTS, place, tally(visits, place))
    tally(faults, fault)
    return fault
  }

  const api = await serve((request, response) => {
    served++
    const isSignedIn = request.headers.authorization === `Bearer ${token()}`
    if (!isSignedIn && !request.url.startsWith('/refresh')) {
      request.wasRefused = true
      tally(faults, 401)
      return json(response, { title: 'Expired' }, 401)
    }
    answer(response, nextFault(request.url), contentOf(request, token()))
  })
  const mirror = await serve((request, response) =>
    answer(response, nextFault(`mirror ${request.url}`), contentOf(request)),
  )

  const sockets = new WebSocketServer({ server: api.server })
  sockets.on('connection', (socket, { url }) => {
    const fault = nextFault(url)
    const messages = messagesOf(url.split('/')[2]).map((text) => JSON.stringify(text))
    socket.on('error', () => {})
    if (fault === 'stall') return
    if (fault === 'reset') return socket.terminate()
    if (+fault) return socket.close(1013)
    for (const message of fault === 'none' ? messages : messages.slice(0, 2)) socket.send(message)
    if (fault === 'none') socket.close(1000)
    if (fault === 'cut') socket.ping('', false, () => socket.terminate())
  })

  return { api, mirror, sockets, faults, token }
}
