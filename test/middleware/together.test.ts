import { createClient } from 'react-freshet/core'
import { circuitBreaker, CircuitOpenError, limit, mirrors } from 'react-freshet/middleware'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { json } from '../support/server'
import { connect, failureOf, guardedApi, manual, reply, settle, track } from './helpers'

afterEach(() => vi.useRealTimers())

const MIRROR = 'http://127.0.0.1:2'

describe.each([
  ['in the usual order', (...list) => list],
  ['in reverse', (...list) => list.reverse()],
])('%s', (_, order) => {
  test('auth refreshes under limit(1), even when the 401 is large and never ends', async () => {
    const { clientWith, guard, state } = await guardedApi((request, response, proceed) =>
      request.headers.authorization === 'Bearer expired'
        ? response.writeHead(401).write(Buffer.alloc(200_000))
        : proceed(),
    )
    const client = clientWith(order(guard, limit(1)))
    const paths = ['/a', '/b', '/c']
    expect(await Promise.all(paths.map((path) => client.fetch(path)))).toEqual(paths)
    expect(state.refreshes).toBe(1)
  })

  test("a refresh passes through the user's own middleware, even around auth", async () => {
    const { clientWith, guard, seen } = await guardedApi()
    const stamp = (request, next) => (request.headers.set('x-csrf', '1'), next(request))
    await clientWith(order((...args) => guard(...args), stamp)).fetch('/a')
    expect(
      seen('/refresh').map(({ headers }) => [headers['x-csrf'], headers.authorization]),
    ).toEqual([['1', undefined]])
  })

  test("a circuit's probe may refresh the token", async () => {
    const { clientWith, guard } = await guardedApi(({ url }, response, proceed) =>
      url === '/down' ? json(response, 0, 503) : proceed(),
    )
    const client = clientWith(order(guard, circuitBreaker({ threshold: 1, cooldown: 0 })))
    await failureOf(client.fetch('/down'))
    expect(await client.fetch('/a')).toBe('/a')
  })

  test('a mirror gets neither the token nor any header that could be a secret', async () => {
    const { clientWith, guard, requests } = await guardedApi((_, out) => json(out, 0, 503))
    const mirror = await connect()
    const client = clientWith(order(guard, mirrors([mirror.url])), { headers: { 'x-key': 'k' } })
    await client.fetch({ url: '/a', headers: { 'x-own': 'o', 'accept-language': 'cy' } })
    const secrets = ({ headers }) => [headers.authorization, headers['x-key'], headers['x-own']]
    expect(secrets(requests[0])).toEqual(['Bearer expired', 'k', 'o'])
    expect(secrets(mirror.requests[0])).toEqual([undefined, undefined, undefined])
    expect(mirror.requests[0].headers['accept-language']).toBe('cy')
  })

  test('a 401 from the API is refreshed, and not mirrored', async () => {
    const { clientWith, guard } = await guardedApi()
    const mirror = await connect()
    const client = clientWith(order(guard, mirrors([mirror.url], { hedgeAfter: Infinity })))
    expect(await client.fetch('/a')).toBe('/a')
    expect(mirror.requests).toEqual([])
  })

  test('mirrors and the breaker ride out one origin, and give up on all', async () => {
    let status = 200
    const mirror = await connect((_, response) => json(response, 'mirrored', status))
    const breaker = circuitBreaker({ threshold: 1, cooldown: Infinity })
    const { client } = await connect(reply('', {}, 503), {
      middleware: order(mirrors([mirror.url]), breaker),
    })
    expect([await client.fetch('/a'), await client.fetch('/b')]).toEqual(['mirrored', 'mirrored'])
    status = 503
    expect(await failureOf(client.fetch({ url: '/c', retry: 5, retryDelay: 0 }))).toBeInstanceOf(
      CircuitOpenError,
    )
    expect(mirror.requests).toHaveLength(3)
  })

  test('a hedged read that stalls under limit(1) still times out, and frees the slot', async () => {
    const { client, calls } = manual(order(mirrors([MIRROR], { hedgeAfter: 10 }), limit(1)))
    const stalled = track(client.fetch({ url: '/a', timeout: 100 }))
    await settle(100)
    expect(stalled.error.name).toBe('TimeoutError')
    track(client.fetch('/b'))
    await settle()
    expect(calls.at(-1).path).toBe('/b')
  })

  test('a failed origin gives its slot to the mirror', async () => {
    const mirror = await connect()
    const { client } = await connect((_, out) => out.writeHead(503).write(Buffer.alloc(200_000)), {
      middleware: order(mirrors([mirror.url]), limit(1)),
    })
    expect(await client.fetch('/a')).toBe('ok')
  })

  test('time in the queue does not trip the breaker', async () => {
    const { client, calls } = manual(order(circuitBreaker({ threshold: 1 }), limit(1)))
    track(client.fetch('/a'))
    const queued = track(client.fetch({ url: '/b', timeout: 10 }))
    await settle(1000)
    await calls[0].answer()
    await calls[1].answer()
    expect(queued.value).toBe('/b')
  })
})

test('a breaker after mirrors skips the origin that is down', async () => {
  const mirror = await connect()
  const { client, requests } = await connect(reply('', {}, 503), {
    middleware: [mirrors([mirror.url]), circuitBreaker({ threshold: 1, cooldown: Infinity })],
  })
  for (const path of ['/a', '/b', '/c']) await client.fetch(path)
  expect([requests.length, mirror.requests.length]).toEqual([1, 3])
})

test('forwardHeaders gives mirrors the headers that it names, and no others', async () => {
  const { clientWith, guard } = await guardedApi((_, response) => json(response, 0, 503))
  const mirror = await connect()
  const trusted = mirrors([mirror.url], { forwardHeaders: ['Authorization'] })
  await clientWith([guard, trusted], { headers: { 'x-key': 'k' } }).fetch('/a')
  expect(mirror.requests[0].headers.authorization).toBe('Bearer expired')
  expect(mirror.requests[0].headers['x-key']).toBeUndefined()
})

describe('one instance in two clients', () => {
  test('of auth refreshes once for both', async () => {
    const { client, clientWith, guard, state } = await guardedApi()
    await Promise.all([client.fetch('/a'), clientWith([guard]).fetch('/b')])
    expect(state.refreshes).toBe(1)
  })

  test("of auth sends the token to the asking client's API alone", async () => {
    const { client, guard, state } = await guardedApi()
    const other = await connect(undefined, { middleware: [guard] })
    await other.client.fetch('/own')
    await client.fetch(`${other.url}/foreign`)
    expect(other.requests.map(({ headers }) => headers.authorization)).toEqual([
      `Bearer ${state.held}`,
      undefined,
    ])
  })

  test('of limit shares its slots', async () => {
    const shared = limit(1)
    const [first, second] = [manual([shared]), manual([shared])]
    track(first.client.fetch('/a'))
    track(second.client.fetch('/b'))
    await settle()
    expect(second.paths()).toEqual([])
    first.client.clear()
    await settle()
    expect(second.paths()).toEqual(['/b'])
  })

  test('of circuitBreaker shares its circuits', async () => {
    const middleware = [circuitBreaker({ threshold: 1 })]
    const { client, url } = await connect(reply('', {}, 503), { middleware })
    await failureOf(client.fetch('/a'))
    await expect(createClient({ middleware }).fetch(url)).rejects.toThrow(CircuitOpenError)
  })
})
