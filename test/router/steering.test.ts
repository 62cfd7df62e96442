import { routeAction, routeLoader } from 'react-freshet/router'
import { createClient } from 'react-freshet'
import { data, isRouteErrorResponse, redirect } from 'react-router'
import { describe, expect, test, vi } from 'vitest'
import { routerWith } from './helpers'

const isRefusal = ({ state }) => {
  expect(isRouteErrorResponse(state.errors?.route)).toBe(true)
  expect(state.errors.route).toMatchObject({ status: 402, data: 'Pay first' })
}

describe.each([
  [
    'redirect()',
    () => redirect('/?signIn'),
    ({ state }) => expect(state.location.search).toBe('?signIn'),
  ],
  ['data()', () => data('Pay first', { status: 402 }), isRefusal],
  ['a Response', () => new Response('Pay first', { status: 402 }), isRefusal],
])('%s is obeyed, and neither retried nor reported', (_, make, expectObeyed) => {
  describe.each(['an fn', 'middleware'])('from %s', (from) => {
    function setUp() {
      const steer = vi.fn(async () => Promise.reject(make()))
      const onError = vi.fn()
      const client = createClient({
        baseUrl: 'http://127.0.0.1',
        middleware: [steer],
        staleTime: 0,
        onError,
      })
      async function visit(route, submission) {
        const router = routerWith(route)
        await router.navigate('/items/1', submission)
        expectObeyed(router)
        expect([steer.mock.calls.length, onError.mock.calls]).toEqual([1, []])
      }
      const isFn = from === 'an fn'
      const query = isFn ? { key: ['item'], fn: steer } : '/item'
      const write = { ...(isFn ? { fn: steer } : { request: () => '/item' }), retry: 2 }
      const loaderOf = (wanted) =>
        routeLoader(
          () => client,
          () => wanted,
        )
      return { client, query, write, loaderOf, visit }
    }

    test('in a loader', async () => {
      const { query, loaderOf, visit } = setUp()
      await visit({ loader: loaderOf(query) })
    })

    test('in two loaders that share the load', async () => {
      const { query, loaderOf, visit } = setUp()
      const loader = loaderOf(query)
      await visit({ loader, children: [{ index: true, loader }] })
    })

    test('in a section', async () => {
      const { query, loaderOf, visit } = setUp()
      await visit({ loader: loaderOf({ query, other: { key: ['other'], fn: () => 1 } }) })
    })

    test('in the reload of invalidated data', async () => {
      const { client, query, loaderOf, visit } = setUp()
      client.set(query, 'old')
      await client.invalidate(query)
      await visit({ loader: loaderOf(query) })
    })

    test('at the next visit, if a reload in the background met it', async () => {
      const { client, query, loaderOf } = setUp()
      client.set(query, 'old')
      const router = routerWith({ loader: loaderOf(query) })
      await router.navigate('/items/1')
      expect(router.state.loaderData.route).toBe('old')
      await client.fetch(query).catch(() => {})
      await router.navigate('/items/2')
      expectObeyed(router)
    })

    test('in an action', async () => {
      const { client, write, visit } = setUp()
      await visit({ action: routeAction(() => client, write) }, { formMethod: 'put', body: {} })
    })
  })
})

test('a loader obeys middleware that signs out and then redirects', async () => {
  const signOut = async () => {
    client.setUser(null)
    throw redirect('/?signIn')
  }
  const client = createClient({ baseUrl: 'http://127.0.0.1', middleware: [signOut], user: 'ada' })
  const loader = routeLoader(
    () => client,
    () => '/item',
  )
  const router = routerWith({ loader })
  await router.navigate('/items/1')
  expect([router.state.errors, router.state.location.search]).toEqual([null, '?signIn'])
})

describe.each([
  ['clear', (client) => client.clear()],
  ['setUser', (client) => client.setUser(null, { reload: false })],
])('code that calls %s and then redirects is obeyed', (_, signOut) => {
  const args = () => ({ request: new Request('http://127.0.0.1', { method: 'POST' }), params: {} })

  test.each([
    ['a loader', (client) => routeLoader(client, () => '/item')],
    ['an action', (client) => routeAction(client, { request: () => '/item' })],
    ["a loader's fn", (client, fn) => routeLoader(client, () => ({ key: ['item'], fn }))],
    ["an action's fn", (client, fn) => routeAction(client, { fn })],
  ])('in %s, at the first attempt', async (_, make) => {
    const refuse = vi.fn(async () => {
      await undefined
      signOut(client)
      throw redirect('/login')
    })
    const client = createClient({ baseUrl: 'http://127.0.0.1', middleware: [refuse], user: 'ada' })
    const thrown = await make(() => client, refuse)(args()).catch((thrown) => thrown)
    expect(thrown.headers?.get('location')).toBe('/login')
    expect(refuse).toHaveBeenCalledOnce()
  })
})
