import { createClient } from 'react-freshet/core'
import { auth } from 'react-freshet/middleware'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { json } from '../support/server'
import {
  API,
  collectGarbage,
  connect,
  failureOf,
  guardedApi,
  manual,
  settle,
  track,
  until,
} from './helpers'

afterEach(() => vi.useRealTimers())

const PATHS = Array.from({ length: 20 }, (_, index) => `/item/${index}`)

/** An API that keeps the first request to `url` unanswered until `release`. */
async function holding(url) {
  let held
  const api = await guardedApi((request, _, proceed) =>
    request.url === url && !held ? (held = proceed) : proceed(),
  )
  return { ...api, isHeld: () => until(() => held), release: () => held() }
}

describe('the token', () => {
  test("goes to the API's origin only, and another's 401 refreshes nothing", async () => {
    const { client, state, tokensAt } = await guardedApi()
    const other = await connect((_, response) => json(response, 0, 401))
    state.held = state.valid
    await client.fetch('/a')
    await failureOf(client.fetch(other.url))
    expect(tokensAt('/a')).toEqual(['token-1'])
    expect(other.requests.map(({ headers }) => headers.authorization)).toEqual([undefined])
    expect(state.refreshes).toBe(0)
  })

  test.each([undefined, null, ''])('of %j is not sent, and a 401 fetches one', async (held) => {
    const { client, state, tokensAt } = await guardedApi()
    state.held = held
    await client.fetch('/a')
    expect(tokensAt('/a')).toEqual([undefined, 'token-1'])
  })

  test("does not replace a request's own Authorization", async () => {
    const { client, state, tokensAt } = await guardedApi()
    await failureOf(client.fetch({ url: '/a', headers: { Authorization: 'Bearer own' } }))
    expect(tokensAt('/a')).toEqual(['own'])
    expect(state.refreshes).toBe(0)
  })

  test('stays off a request whose Authorization is null, such as a sign-in', async () => {
    const { client, state, tokensAt } = await guardedApi()
    await failureOf(client.request({ url: '/a', headers: { Authorization: null } }))
    expect([tokensAt('/a'), state.refreshes]).toEqual([[undefined], 0])
  })

  test.each([['secret\nx'], [Promise.resolve('secret')]])(
    '%j is refused unquoted',
    async (held) => {
      const { client, state } = await guardedApi()
      state.held = held
      expect((await failureOf(client.fetch('/a'))).message).toBe(
        "auth's token must return printable ASCII text, or undefined",
      )
    },
  )

  test('needs an origin to go to', async () => {
    const { guard, url } = await guardedApi()
    await expect(createClient({ middleware: [guard] }).fetch(url)).rejects.toThrow(
      'needs a baseUrl',
    )
  })
})

describe('a 401', () => {
  test('to any number of requests causes one refresh, sent without the token', async () => {
    const { client, tokensAt } = await guardedApi()
    expect(await Promise.all(PATHS.map((path) => client.fetch(path)))).toEqual(PATHS)
    expect(tokensAt('/refresh')).toEqual([undefined])
    for (const path of PATHS) expect(tokensAt(path)).toEqual(['expired', 'token-1'])
  })

  test('that comes late, for the old token, is replayed with no second refresh', async () => {
    const { client, state, isHeld, release } = await holding('/slow')
    const slow = client.fetch('/slow')
    await isHeld()
    await client.fetch('/fast')
    release()
    expect(await slow).toBe('/slow')
    expect(state.refreshes).toBe(1)
  })

  test('for each later expiry causes a refresh of its own', async () => {
    const { client, state } = await guardedApi()
    await client.fetch('/a')
    state.valid = 'token-2'
    expect(await client.fetch('/b')).toBe('/b')
    expect(state.refreshes).toBe(2)
  })

  test('to the replay is the result', async () => {
    const { clientWith, seen } = await guardedApi()
    const refresh = vi.fn(async () => {})
    const client = clientWith([auth({ token: () => 'wrong', refresh })], { retry: 2 })
    expect((await failureOf(client.fetch('/a'))).status).toBe(401)
    expect(seen('/a')).toHaveLength(2)
    expect(refresh).toHaveBeenCalledOnce()
  })

  test('is replayed when the session is a cookie, and the token never changes', async () => {
    const refresh = vi.fn(async () => {})
    const { client, calls } = manual([auth({ token: () => undefined, refresh })])
    const outcomes = [track(client.fetch('/a')), track(client.fetch('/b'))]
    await settle()
    await calls[0].answer(401)
    await calls[1].answer(401)
    for (const call of calls.slice(2)) await call.answer()
    expect(outcomes).toEqual([{ value: '/a' }, { value: '/b' }])
    expect(refresh).toHaveBeenCalledOnce()
  })

  const form = new FormData()
  form.append('file', new File(['payload'], 'a.txt'))

  test.each([
    ['JSON', () => ({ text: 'payload' })],
    ['FormData', () => form],
    ['a stream', () => new Blob(['payload']).stream()],
  ])('to a write is replayed with its body: %s', async (_, make) => {
    const { client, seen, isHeld, release } = await holding('/refresh')
    const write = client.request({ url: '/a', method: 'PUT', body: make() })
    await isHeld()
    await collectGarbage()
    release()
    await write
    const [first, second] = seen('/a')
    expect(second).toMatchObject({ method: 'PUT', body: first.body })
    expect(second.body).toContain('payload')
    expect(second.headers['content-type']).toBe(first.headers['content-type'])
  })

  test.each([
    ['out', async () => {}],
    [
      'out, and another user in',
      async ({ client, state }) => {
        await client.request('/refresh')
        state.held = state.valid
      },
    ],
  ])('is not replayed after the user has signed %s', async (_, afterwards) => {
    const api = await holding('/a')
    const write = failureOf(api.client.request({ url: '/a', body: {} }))
    await api.isHeld()
    api.state.held = undefined
    await afterwards(api)
    const { refreshes } = api.state
    api.release()
    expect((await write).status).toBe(401)
    expect(api.seen('/a')).toHaveLength(1)
    expect(api.state.refreshes).toBe(refreshes)
  })
})

describe('during a refresh', () => {
  test('new requests wait for the new token, and one that leaves does not stop it', async () => {
    const { client, tokensAt, isHeld, release } = await holding('/refresh')
    const controller = new AbortController()
    const first = failureOf(client.request({ url: '/a', signal: controller.signal }))
    await isHeld()
    const second = client.fetch('/b')
    controller.abort()
    expect((await first).name).toBe('AbortError')
    release()
    await second
    expect([tokensAt('/a'), tokensAt('/b')]).toEqual([['expired'], ['token-1']])
  })

  test('a request that stalls fails after 30 seconds, and frees the writes that wait', async () => {
    const onFailure = vi.fn()
    const refresh = ({ request }) => request({ url: '/refresh', method: 'POST' })
    const { client, calls } = manual([auth({ token: () => 'old', refresh, onFailure })])
    const write = track(client.request({ url: '/a', body: {} }))
    await settle()
    await calls[0].answer(401)
    await settle(30_000)
    expect(write.error.status).toBe(401)
    expect(onFailure).not.toHaveBeenCalled()
  })
})

describe("waiting for another tab's refresh", () => {
  function start(request) {
    vi.stubGlobal('isSecureContext', true)
    vi.stubGlobal('location', new URL(API))
    vi.stubGlobal('navigator', { locks: { request } })
    const options = { token: () => 'old', refresh: vi.fn(async () => {}), onFailure: vi.fn() }
    const { client, calls } = manual([auth(options)])
    return { ...options, calls, write: track(client.request({ url: '/a', body: {} })) }
  }

  test('ends after 30 seconds, and signs nobody out', async () => {
    const { calls, write, refresh, onFailure } = start(() => new Promise(() => {}))
    await settle()
    await calls[0].answer(401)
    await settle(30_000)
    expect([write.error.status, refresh.mock.calls, onFailure.mock.calls]).toEqual([401, [], []])
  })

  test('is skipped in a frame that is refused any lock', async () => {
    const { calls, write } = start(() => Promise.reject(new DOMException('No', 'SecurityError')))
    await settle()
    await calls[0].answer(401)
    await calls[1].answer()
    expect(write.value).toBe('/a')
  })
})

describe('a failed refresh', () => {
  test('calls onFailure once, and is not tried again until the token changes', async () => {
    const { client, state, options } = await guardedApi()
    state.canRefresh = false
    const errors = await Promise.all(PATHS.map((path) => failureOf(client.fetch(path))))
    errors.forEach((error, at) => expect(error).toMatchObject({ status: 401, body: PATHS[at] }))
    await failureOf(client.fetch('/later'))
    expect(state.refreshes).toBe(1)
    expect(options.onFailure).toHaveBeenCalledOnce()
    expect(options.onFailure.mock.calls[0][0].message).toContain('POST /refresh answered 401')

    Object.assign(state, { held: 'signed in again', canRefresh: true })
    expect(await client.fetch('/a')).toBe('/a')
  })

  test('that got no reply signs nobody out, and is tried again only at the next 401', async () => {
    const onFailure = vi.fn()
    const refresh = ({ request }) => request({ url: '/refresh', method: 'POST' })
    const { client, calls, paths } = manual([auth({ token: () => 'old', refresh, onFailure })])
    const first = track(client.fetch('/a'))
    await settle()
    await calls[0].answer(401)
    await calls[1].reset()
    await settle(60_000)
    expect([first.error.name, paths()]).toEqual(['NetworkError', ['/a', '/refresh']])

    const second = track(client.fetch('/b'))
    await settle()
    await calls[2].answer(401)
    await calls[3].answer()
    await calls[4].answer()
    expect(second.value).toBe('/b')
    expect(onFailure).not.toHaveBeenCalled()
  })

  test.each([
    [429, '/a'],
    [503, '/a'],
    [500, 401],
    [403, 401],
  ])('with a %i ends a read that may retry as %s', async (status, ending) => {
    const onFailure = vi.fn()
    const refresh = ({ request }) => request({ url: '/refresh', method: 'POST' })
    const guard = auth({ token: () => 'old', refresh, onFailure })
    const { client, calls } = manual([guard], { retry: 1, retryDelay: 10 })
    const read = track(client.fetch('/a'))
    await settle()
    await calls[0].answer(401)
    await calls[1].answer(status)
    await settle(10)
    await calls[2]?.answer(401)
    await calls[3]?.answer()
    await calls[4]?.answer()
    expect(read.value ?? read.error.status).toBe(ending)
    expect(onFailure).toHaveBeenCalledTimes(ending === 401 ? 1 : 0)
  })

  test('by a busy server leaves a write its 401', async () => {
    const refresh = ({ request }) => request({ url: '/refresh', method: 'POST' })
    const { client, calls } = manual([auth({ token: () => 'old', refresh })])
    const write = track(client.request({ url: '/a', method: 'POST' }))
    await settle()
    await calls[0].answer(401)
    await calls[1].answer(503)
    expect(write.error.status).toBe(401)
  })

  test('may throw at once, and an onFailure that throws is only logged', async () => {
    const { clientWith } = await guardedApi()
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
    const rethrow = (thrown = 'No cookie') => {
      throw thrown
    }
    const client = clientWith([
      auth({ token: () => 'old', refresh: () => rethrow(), onFailure: rethrow }),
    ])
    expect((await failureOf(client.fetch('/a'))).status).toBe(401)
    expect((await failureOf(client.fetch('/b'))).status).toBe(401)
    expect(logged.mock.calls).toEqual([[expect.objectContaining({ message: 'No cookie' })]])
  })
})

test('an abort closes the socket, even after garbage collection', async () => {
  const { client, requests, isHeld } = await holding('/a')
  const call = failureOf(client.fetch('/a'))
  await isHeld()
  await collectGarbage()
  client.cancel()
  await call
  await until(() => requests[0].aborted)
})

test('bad options are refused by name', () => {
  expect(() => auth({ token: 'abc', refresh() {} })).toThrow(
    'token must be a function (got string)',
  )
  expect(() => auth({ token() {} })).toThrow('refresh must be a function')
})
