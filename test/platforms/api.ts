// The API that the job talks to on every platform. Each check has a path prefix, and with it a
// state, of its own.
import { WebSocketServer } from 'ws'
import { json, listen } from '../support/server'

const CORS = {
  'access-control-allow-origin': '*',
  'access-control-allow-methods': '*',
  'access-control-allow-headers': '*, authorization',
  'access-control-expose-headers': 'x-total-count',
}

function send(response, type, body, headers) {
  response.writeHead(200, { 'content-type': type, ...headers }).end(body)
}

/** What a server makes of a request: its body as bytes, and a form's fields. */
async function describe({ method, url, headers, bytes }) {
  const type = headers['content-type'] ?? ''
  const form = /form/.test(type) && (await new Response(bytes, { headers }).formData())
  const fields = Array.from(form || [], async ([name, value]) => [
    name,
    typeof value === 'string' ? value : { name: value.name, text: await value.text() },
  ])
  const query = url.split('?')[1]
  return { method, query, type, bytes: [...bytes], fields: await Promise.all(fields) }
}

function createRoutes() {
  const todos = [{ id: 1, title: 'Gauge' }]
  const log = []
  const counts = {}
  let open
  const gate = new Promise((resolve) => (open = resolve))

  const routes = {
    'GET /todos': (_, response) => json(response, todos),
    'GET /cached-todos': (_, response) =>
      json(response, todos, 200, { 'cache-control': 'max-age=600' }),
    async 'POST /todos'({ body }, response) {
      await gate
      const { title } = JSON.parse(body)
      if (title === 'Taken') return json(response, { message: 'That title is taken' }, 409)
      todos.push({ id: todos.length + 1, title })
      json(response, todos.at(-1), 201)
    },
    'POST /gate': (_, response) => json(response, open() ?? null),
    'GET /count': (_, response, count) => json(response, count),
    'GET /flaky': (_, response, count) => json(response, count, count < 3 ? 503 : 200),
    'GET /missing': (_, response) => json(response, { message: 'No such station' }, 404),
    'GET /html': (_, response) => send(response, 'text/html', '<!doctype html>'),
    'GET /text': (_, response) => send(response, 'text/plain; charset=utf-8', 'Zürich 🌊'),
    'GET /bytes': (_, response) => send(response, 'image/png', Buffer.from([0, 200, 255])),
    'GET /drop': (_, response) => response.destroy(),
    'GET /never': () => {},
    'GET /private': ({ headers }, response) =>
      json(response, 'secret', headers.authorization === 'Bearer new' ? 200 : 401),
    'GET /pages'({ url }, response) {
      const page = Number(/page=(\d+)/.exec(url)[1])
      const body = { rows: [`row ${page}`], next: page < 3 ? page + 1 : null }
      json(response, body, 200, { 'x-total-count': '3' })
    },
    'GET /events': (_, response) =>
      send(response, 'text/event-stream', 'data: "ü"\n\ndata: "🌊"\n\ndata: [DONE]\n\n'),
    'GET /lines': (_, response) => send(response, 'application/x-ndjson', '"ü"\n"🌊"\n'),
    async 'POST /file'({ bytes }, response) {
      await gate
      json(response, { size: bytes.length })
    },
    async 'GET /file'({ url }, response) {
      const half = Buffer.alloc(2 ** 20)
      if (!url.endsWith('?chunked')) response.setHeader('content-length', 2 * half.length)
      response.writeHead(200, { 'content-type': 'application/pdf' }).write(half)
      await gate
      response.end(half)
    },
    'GET /echo': async (request, response) => json(response, await describe(request)),
    'POST /echo': async (request, response) => json(response, await describe(request)),
  }

  return function answer(request, response, path) {
    const name = `${request.method} ${path}`
    if (name === 'GET /log') {
      const lines = log.map(([line, { aborted }]) => (aborted ? `${line} (closed)` : line))
      return json(response, lines, 200, { 'cache-control': 'no-store' })
    }
    if (path !== '/gate') log.push([name, request])
    if (!routes[name]) return json(response, { message: `No route for ${name}` }, 404)
    routes[name](request, response, (counts[name] = (counts[name] ?? 0) + 1))
  }
}

/**
 * Starts the API, which also serves `files`: `{ path: [type, text] }`. `results` resolves with what
 * a platform posts to `/results`.
 */
export async function startApi(files = {}) {
  const checks = {}
  let report
  const results = new Promise((resolve) => (report = resolve))

  const api = await listen(async (request, response) => {
    const [pathname] = request.url.split('?')
    for (const [name, value] of Object.entries(CORS)) response.setHeader(name, value)
    if (request.method === 'OPTIONS') return response.end()
    if (files[pathname]) return send(response, ...files[pathname])
    if (pathname === '/results') return json(response, report(JSON.parse(request.body)) ?? null)
    if (pathname === '/') return json(response, await describe(request))
    const [, check, path] = /^\/([^/]*)(.*)/.exec(pathname)
    ;(checks[check] ??= createRoutes())(request, response, path)
  })

  const sockets = new WebSocketServer({ server: api.server })
  sockets.on('connection', (socket) => {
    socket.on('message', (text) => socket.send(JSON.stringify({ echo: JSON.parse(text) })))
  })
  function close() {
    for (const socket of sockets.clients) socket.terminate()
    return api.close()
  }
  return { url: api.url, requests: api.requests, results, close }
}
