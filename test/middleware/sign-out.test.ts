import { mutate } from 'react-freshet/core'
import { auth, limit } from 'react-freshet/middleware'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { guardedApi, manual, settle, track } from './helpers'

afterEach(() => vi.useRealTimers())

const addNote = { request: () => ({ url: '/notes', body: {} }) }

test.each([
  ['gets a late 401', () => [], 1, 401],
  ['waits in limit', () => [limit(1)], 2, 200],
])('a write that %s is not sent as the next user', async (_, outer, writes, status) => {
  let token = 'ann'
  const { client, calls } = manual([
    ...outer(),
    auth({ token: () => token, refresh: async () => {} }),
  ])
  const outcomes = Array.from({ length: writes }, () => track(mutate(client, addNote)))
  await settle()
  client.clear()
  token = 'bob'
  await calls[0].answer(status)
  expect(calls.map(({ request }) => request.headers.get('authorization'))).toEqual(['Bearer ann'])
  expect(outcomes.at(-1).error.name).toBe('AbortError')
})

test("a write's late 401 cannot sign out the next user of a cookie session", async () => {
  const refresh = vi.fn(async () => {})
  const { client, calls } = manual([auth({ token: () => undefined, refresh })])
  const outcome = track(mutate(client, addNote))
  await settle()
  client.clear()
  await calls[0].answer(401)
  expect(outcome.error.name).toBe('AbortError')
  expect(refresh).not.toHaveBeenCalled()
})

test.each([
  ['another user has signed in', 'bob'],
  ['nobody is signed in', undefined],
])('a client.request that gets a late 401 ends there when %s', async (_, nextToken) => {
  let token = 'ann'
  const refresh = vi.fn(async () => (token = 'ann again'))
  const { client, calls } = manual([auth({ token: () => token, refresh })])
  const outcome = track(client.request({ url: '/notes', body: {} }))
  await settle()
  client.clear()
  token = nextToken
  await calls[0].answer(401)
  expect([calls.length, outcome.error?.status, token]).toEqual([1, 401, nextToken])
})

test('a client.request is not replayed after a sign-out during its refresh', async () => {
  let token = 'ann'
  const refresh = () => new Promise((resolve) => setTimeout(resolve, 100))
  const { client, calls } = manual([auth({ token: () => token, refresh })])
  const outcome = track(client.request({ url: '/notes', body: {} }))
  await settle()
  await calls[0].answer(401)
  client.clear()
  token = 'bob'
  await settle(100)
  expect([calls.length, outcome.error?.status]).toEqual([1, 401])
})

test.each([
  ['for a refresh', () => [], 401, {}],
  ['in limit', () => [limit(1)], 200, {}],
  ['for its retry', () => [], 503, { retry: 1, retryDelay: 50 }],
])(
  'a client.request that waits %s is not sent as the next user',
  async (_, outer, status, more) => {
    let token = 'ann'
    const refresh = () => new Promise((resolve) => setTimeout(resolve, 50))
    const { client, calls } = manual([...outer(), auth({ token: () => token, refresh })])
    const pay = () => track(client.request({ url: '/pay', body: {}, ...more }))
    const first = pay()
    await settle()
    if (status !== 200) await calls[0].answer(status)
    const waiting = more.retry ? first : pay()
    await settle()
    client.clear()
    token = 'bob'
    if (status === 200) await calls[0].answer()
    await settle(100)
    expect([calls.length, waiting.error?.name]).toEqual([1, 'AbortError'])
  },
)

test('a client.request that signs out still goes, with no token, after the clear', async () => {
  let token = 'ann'
  const { client, calls } = manual([auth({ token: () => token, refresh: async () => {} })], {
    headers: async () => ({}),
  })
  track(client.request({ url: '/session', method: 'DELETE' }))
  client.clear()
  token = undefined
  await settle()
  expect(calls.map(({ request }) => request.headers.get('authorization'))).toEqual([null])
})

describe('while the refresh cookie lives', () => {
  async function signedIn(options) {
    const api = await guardedApi()
    const client = api.clientWith([api.guard], options)
    await client.fetch('/notes')
    api.state.held = undefined
    return { ...api, client }
  }

  test.each([
    ['setUser(null)', { user: 'ada' }, (client) => client.setUser(null)],
    ['clear()', {}, (client) => client.clear()],
  ])(
    '%s is not undone by a 401, and the next user refreshes again',
    async (_, options, signOut) => {
      const {
        client,
        state,
        options: { onFailure },
      } = await signedIn(options)
      signOut(client)
      for (const call of [client.fetch, client.request]) {
        await expect(call('/notes')).rejects.toMatchObject({ status: 401 })
      }
      expect([state.refreshes, state.held, onFailure.mock.calls]).toEqual([1, undefined, []])

      state.held = 'expired'
      if (options.user) client.setUser('bob')
      expect(await client.fetch('/notes')).toBe('/notes')
    },
  )

  test('a guest refreshes a new token, but not the one that was left over', async () => {
    const { client, state } = await signedIn({ user: 'ada' })
    client.setUser(null)
    Object.assign(state, { held: 'token-1', valid: 'token-2' })
    await expect(client.fetch('/notes')).rejects.toMatchObject({ status: 401 })
    state.held = 'signed in, and expired'
    expect(await client.request('/notes')).toBe('/notes')
  })

  test('a user who is named gets a token from it', async () => {
    const { client } = await signedIn({ user: 'ada' })
    client.setUser(null)
    client.setUser('bob')
    expect(await client.fetch('/notes')).toBe('/notes')
  })
})
