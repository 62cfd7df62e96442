import { createClient, dehydrate } from 'react-freshet/core'
import { syncEntities } from 'react-freshet/entities'
import { expect, test } from 'vitest'
import { json, serve } from '../support/server'
import { identify } from './helpers'

const revealed = { url: '/card', headers: { 'x-pin': '1234' } }

async function setUp(secret) {
  const server = await serve(({ url }, response) =>
    json(response, url === '/card' ? { id: 'c1', ...secret } : [{ id: 'c1', number: '**42' }]),
  )
  const client = createClient({ baseUrl: server.url, staleTime: 0 })
  syncEntities(client, { identify })
  await client.fetch('/cards')
  await client.fetch(revealed)
  return { client, state: () => JSON.stringify(dehydrate(client)) }
}

test('a value from a private entry shows in another, which stays in the client until it loads', async () => {
  const { client, state } = await setUp({ number: 'secret' })
  expect(client.get('/cards')[0].number).toBe('secret')
  expect(state()).not.toContain('secret')
  await client.fetch('/cards')
  expect(state()).toContain('**42')
})

test('so does one that is set in a private entry', async () => {
  const { client, state } = await setUp({ number: '**42' })
  client.set(revealed, { id: 'c1', number: 'secret' })
  expect(client.get('/cards')[0].number).toBe('secret')
  expect(state()).not.toContain('secret')
})

test('an entry that it leaves as it was may still leave the client', async () => {
  const { client, state } = await setUp({ number: '**42', code: 'secret' })
  client.set('/other', { id: 'c1', number: '**43' })
  expect(state()).toContain('/cards')
  expect(state()).not.toContain('secret')
})
