import { mayChangeCookie, setCookie } from './app/cookie'
import { createDice } from './dice'
import { markOf } from './server'

export const ORIGIN = 'https://api.test'

/** The times that a request may take each way. */
export const SPEEDS = { fast: [10], steady: [75], mixed: [5, 5, 20, 60, 150, 300] }

const JSON_TYPE = new Headers({ 'content-type': 'application/json' })
const EVENTS_TYPE = new Headers({ 'content-type': 'text/event-stream' })
const encoder = new TextEncoder()

const reply = (status, value = null) => {
  const text = JSON.stringify(value)
  return { status, ok: status < 300, headers: JSON_TYPE, text: async () => text }
}

/**
 * The way between the pages and the server. A request is sent, served and answered at three
 * separate moments. One that is aborted is still served, and in some worlds still answered.
 */
export function createNetwork(world) {
  const { loop, server, seed, has } = world
  const diceByRoute = {}
  const feeds = new Set()

  function serveWrite(user, { headers, write }) {
    if (write.fate === 'refused') return reply(422)
    if (write.fate === 'stuck') return reply(503)
    const row = server.write(user, write, headers.get('idempotency-key'))
    if (write.fate !== 'lost') return reply(200, write.hasResult ? row : null)
    write.fate = 'ok'
    write.wasLost = true
  }

  /** The reply, or nothing if it is lost. */
  function serve(request, dice) {
    const { path, token, body } = request
    if (network.isDown) return
    if (path === '/session') {
      const { user } = JSON.parse(body)
      return user && !request.isRevoked ? reply(200, server.issueToken(user)) : reply(401)
    }
    if (path === '/cookie') {
      if (!mayChangeCookie(world)) return reply(503)
      setCookie(world, JSON.parse(body).user)
      return reply(200)
    }
    if (path === '/whoami') return request.cookie ? reply(200, { id: request.cookie }) : reply(401)
    if (!server.accepts(token)) return reply(401)
    const [user] = token.split('.')
    if (request.write) return serveWrite(user, request)
    if (network.isFlaky && dice.chance(0.4)) return dice.pick([reply(503), reply(404), undefined])
    return path === '/events' ? openFeed(user, request) : reply(200, server.read(user, path))
  }

  function openFeed(user, { page, session, signal }) {
    const feed = {
      user,
      page,
      session,
      arrived: [],
      lastAt: 0,
      dice: createDice(seed, page.tab, 'feed'),
    }
    const close = () => void feeds.delete(feed)
    if (!signal.aborted) feeds.add(feed)
    signal.addEventListener('abort', close)
    async function read() {
      while (!feed.arrived.length) await new Promise((resolve) => (feed.wake = resolve))
      const change = feed.arrived.shift()
      if (!change) throw new TypeError('terminated')
      const { number, id, field, value, write } = change
      const message = { number, id, field, value, text: markOf(user), isEcho: !!write?.session }
      return { done: false, value: encoder.encode(`data: ${JSON.stringify(message)}\n\n`) }
    }
    const getReader = () => ({ read, cancel: async () => close(), releaseLock() {} })
    return { status: 200, ok: true, headers: EVENTS_TYPE, body: { getReader } }
  }

  /** With no `change`, the connection breaks. */
  function send(feed, change?) {
    // A recipe that does not look for the row relies on the push coming before any reply that has it.
    const delay = feed.dice.pick(has.naive || !network.isMixed() ? [0, 3] : [0, 3, 40, 200])
    feed.lastAt = Math.max(feed.lastAt, loop.now + delay)
    loop.after(feed.lastAt - loop.now, feed.page, () => {
      feed.arrived.push(change)
      feed.wake?.()
    })
  }

  const network = {
    speed: 'mixed',
    isDown: false,
    isFlaky: false,
    /** The requests that have not been answered, less those of stuck kept writes, which never end. */
    underWay: new Set(),
    answeredAt: 0,
    isMixed: () => network.speed === 'mixed',

    fetch(page, input, init) {
      const { url, headers, body, signal } = new Request(input, init)
      const path = url.slice(ORIGIN.length)
      const cookie = has.cookie ? world.storedUser : undefined
      const isOwn =
        cookie &&
        (headers.get('x-user') ?? cookie) === cookie &&
        path !== '/whoami' &&
        path !== '/cookie'
      const token = isOwn
        ? server.issueToken(cookie)
        : headers.get('authorization')?.slice('Bearer '.length)
      const { session, isRevoked } = page
      const write = path === '/writes' ? world.writes[JSON.parse(body).number] : undefined
      const request = {
        page,
        session,
        isRevoked,
        path,
        token,
        cookie,
        headers,
        body,
        signal,
        write,
      }
      // By route, so that taking a step out of a scenario leaves most timings as they were.
      const dice = (diceByRoute[page.tab + path] ??= createDice(seed, page.tab, path))
      const [there, back] = [0, 1].map(() => dice.pick(SPEEDS[network.speed]))
      return new Promise((resolve, reject) => {
        if (page.isClosed) return
        signal.throwIfAborted()
        world.onRequest(request)
        const isEndless = request.write?.fate === 'stuck' && request.write.way === 'kept'
        if (!isEndless) network.underWay.add(request)
        if (!has.deaf) signal.addEventListener('abort', () => reject(signal.reason))
        loop.after(there, undefined, () => {
          const response = serve(request, dice)
          loop.after(back, undefined, () => {
            if (network.underWay.delete(request)) network.answeredAt = loop.now
          })
          loop.after(back, page, () => {
            world.log(page, `${path} answers ${response?.status ?? 'nothing'}`)
            if (response) resolve(response)
            else reject(new TypeError('fetch failed'))
          })
        })
      })
    },

    push(change) {
      for (const feed of feeds) if (feed.user === change.user) send(feed, change)
    },

    dropFeeds() {
      for (const feed of feeds) send(feed)
      feeds.clear()
    },
  }
  return network
}
