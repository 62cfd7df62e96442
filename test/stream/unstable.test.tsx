import { sse, useStream } from 'react-freshet/stream'
import { expect, test } from 'vitest'
import { connect, createApi, mount, pass } from '../together/support'

function setUp() {
  const api = createApi({})
  const fetch = (...args) =>
    new Promise((resolve) => setTimeout(resolve, 20)).then(() => api.fetch(...args))
  return { api, client: connect(api, { fetch }) }
}

test('a stream that changes on each render stops with an error', async () => {
  const { api, client } = setUp()
  const hook = mount(client, () =>
    useStream(sse({ url: '/events', params: { since: Date.now() } })),
  )
  await pass(3000)
  expect(api.requests.length).toBeLessThan(10)
  expect(hook.now().error.message).toMatch(/changes on each render/)
})

test('one that the app changes as often goes on', async () => {
  const { client } = setUp()
  const hook = mount(client, (q) => useStream(sse({ url: '/events', params: { q } })), {
    args: [0],
  })
  for (let q = 1; q < 20; q++) {
    await pass(60)
    await hook.update(q)
  }
  await pass(60)
  expect(hook.now().status).toBe('open')
})
