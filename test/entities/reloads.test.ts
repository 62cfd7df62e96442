import { expect, test } from 'vitest'
import { mounted, setUp } from './helpers'

const ann = (name = 'Ann') => ({ id: 'u1', name })

test('a reply with the same bytes as before outranks a load that began earlier', async () => {
  const fetch = async () => Response.json([ann()])
  const { client } = setUp({}, { fetch, baseUrl: 'http://127.0.0.1:1', staleTime: 0 })
  await client.fetch('/users')
  const slow = await mounted(client, 'user')
  await client.fetch('/users')
  await slow.answer(ann('Anna'))
  expect([client.get('/users')[0], slow.now()]).toEqual([ann(), ann()])
})

test('a reply whose copies disagree gives the same data each time', async () => {
  const { client } = setUp({}, { staleTime: 0 })
  const query = { key: ['users'], fn: () => [ann(), ann('Anna')] }
  const first = await client.fetch(query)
  expect(first[0]).toEqual(first[1])
  for (let count = 0; count < 3; count++) expect(await client.fetch(query)).toBe(first)
})
