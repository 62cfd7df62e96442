import { createClient, dehydrate } from 'react-freshet'
import { expect, test, vi } from 'vitest'
import { json, serve } from '../support/server'

const meta = { toast: 'secret-label' }

async function setUp(status) {
  const { url, requests } = await serve((_, response) => json(response, [], status))
  const onError = vi.fn()
  return { client: createClient({ baseUrl: url, onError }), requests, onError }
}

test.each([
  ['a request', { url: '/a', meta }],
  ['a function', { key: ['a'], fn: ({ request }) => request('/a'), meta }],
  ['a list', { key: ['a'], initial: 1, page: () => '/a', next: () => null, meta }],
])('onError is given the meta of %s', async (_, query) => {
  const { client, onError } = await setUp(404)
  await client.prefetch(query)
  expect(onError).toHaveBeenCalledOnce()
  expect(onError.mock.calls[0][1].meta).toBe(meta)
})

test('meta is no part of the identity, the request or the dehydrated state', async () => {
  const { client, requests } = await setUp(200)
  const warn = vi.spyOn(console, 'warn')
  await client.fetch({ url: '/a', meta })
  await client.fetch({ url: '/a', meta: { other: () => {} } })
  expect(requests).toHaveLength(1)
  expect(JSON.stringify([requests, dehydrate(client)])).not.toContain(meta.toast)
  expect(warn).not.toHaveBeenCalled()
})
