// Redirects of a write that only a server can see.

import { createClient, mutate } from 'react-freshet/core'
import { expect, test } from 'vitest'
import { json, serve } from '../support/server'

async function movedBy(status) {
  const { url, requests } = await serve((request, response) =>
    request.url === '/old'
      ? response.writeHead(status, { location: '/new' }).end()
      : json(response, 1),
  )
  return { client: createClient({ baseUrl: url }), requests }
}
const add = { request: () => ({ url: '/old', body: { text: 'a' } }) }

test('a POST that a 301 has turned into a GET of another path fails', async () => {
  const { client } = await movedBy(301)
  await expect(mutate(client, add)).rejects.toThrow(/may have become a GET: use .*\/new/)
})

test.each([302, 303])('one that a %i sends to its result succeeds', async (status) => {
  const { client } = await movedBy(status)
  expect(await mutate(client, add)).toBe(1)
})

test('a PUT of bytes follows a 307', async () => {
  const { client, requests } = await movedBy(307)
  await client.request({ url: '/old', method: 'PUT', body: new TextEncoder().encode('abc') })
  expect(requests[1]).toMatchObject({ method: 'PUT', url: '/new', body: 'abc' })
})
