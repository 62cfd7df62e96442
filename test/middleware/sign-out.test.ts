import { mutate } from 'react-freshet/core'
import { auth, limit } from 'react-freshet/middleware'
import { afterEach, expect, test, vi } from 'vitest'
import { manual, settle, track } from './helpers'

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
