import { createClient } from 'react-freshet'
import { routeAction, routeLoader } from 'react-freshet/router'
import { expect, test, vi } from 'vitest'
import { manualServer } from './helpers'

const argsOf = (init?) => ({ request: new Request('http://127.0.0.1/', init), params: {} })

test('a submission is not sent for a user who signs in while it is being read', async () => {
  const client = createClient({ user: 'ann' })
  const fn = vi.fn()
  const done = routeAction(() => client, { fn })(argsOf({ method: 'POST', body: 'note' }))
  client.setUser('bob')
  await expect(done).rejects.toMatchObject({ name: 'AbortError' })
  expect(fn).not.toHaveBeenCalled()
})

test("a loader that has started over does not hand that user's data to a third", async () => {
  const { client, arrival, reply } = await manualServer({ user: 'ann' })
  const loaded = routeLoader(
    () => client,
    () => ['/me', '/slow'],
  )(argsOf())
  const refused = expect(loaded).rejects.toMatchObject({ name: 'AbortError' })
  await arrival('/slow')
  client.setUser('bob')
  client.set('/me', 'bob')
  await reply('/slow', 'dropped')
  await arrival('/slow')
  client.setUser('cy')
  await refused
})

test('a 401 that signs the user out with reload: false still reaches the route', async () => {
  const onError = () => client.setUser(null, { reload: false })
  const { client, reply, requests } = await manualServer({ user: 'ann', onError })
  const loaded = routeLoader(
    () => client,
    () => '/me',
  )(argsOf())
  await Promise.all([expect(loaded).rejects.toMatchObject({ status: 401 }), reply('/me', {}, 401)])
  expect(requests).toHaveLength(1)
})

test('a loader keeps the depth of a list that it reloads', async () => {
  const { client, reply } = await manualServer()
  const feed = {
    key: ['feed'],
    initial: 1,
    page: (page) => `/${page}`,
    next: (_, page) => page + 1,
  }
  client.set(feed, { pages: ['old', 'old'], cursors: [1, 2] })
  await client.invalidate()
  const loaded = routeLoader(
    () => client,
    () => feed,
  )(argsOf())
  await reply('/1', 'one')
  await reply('/2', 'two')
  expect((await loaded).pages).toEqual(['one', 'two'])
})
