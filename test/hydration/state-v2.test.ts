// Never edit a fixture: a new format gets a new file.

import { readFileSync } from 'node:fs'
import { createClient, hydrate } from 'react-freshet/core'
import { expect, test, vi } from 'vitest'

const text = readFileSync(new URL('./fixtures/state-v2.json', import.meta.url), 'utf8')

test('version 2 opens for its user, with its values, keys, tags and links', async () => {
  const fetch = vi.fn(async () => Response.json('reloaded'))
  const client = createClient({
    user: 'ann',
    staleTime: Infinity,
    baseUrl: 'http://127.0.0.1:1',
    fetch,
  })
  hydrate(client, text)
  const report = { key: ['report', 1], fn: () => 'rebuilt' }

  expect(await client.fetch('/me')).toStrictEqual({ name: '<ann>', joined: new Date('2025-03-01') })
  expect(await client.fetch(report)).toBe('<ann>')
  await client.invalidate({ tag: 'account' })
  expect(await client.fetch(report)).toBe('rebuilt')
})

test.each(['bob', null])('version 2 does not open for the user %j', (user) => {
  const client = createClient({ user })
  hydrate(client, text)
  expect(client.get('/me')).toBeUndefined()
})
