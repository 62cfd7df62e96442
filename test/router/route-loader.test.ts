import { routeLoader } from 'react-freshet/router'
import { isRouteErrorResponse } from 'react-router'
import { expect, test, vi } from 'vitest'
import { manualServer, routerWith } from './helpers'

async function setUp(select = ({ params }) => `/items/${params.id}`, options = {}) {
  const api = await manualServer(options)
  const router = routerWith({ loader: routeLoader(() => api.client, select) })
  return { ...api, router, loaded: () => router.state.loaderData.route }
}

test('the cache is filled before the navigation ends', async () => {
  const { client, router, reply, loaded } = await setUp()
  await Promise.all([router.navigate('/items/1'), reply('/items/1', 'one')])
  expect([client.get('/items/1'), loaded()]).toEqual(['one', 'one'])
})

test('stale data answers at once, and reloads in the background', async () => {
  const { client, router, reply, loaded } = await setUp(undefined, { staleTime: 0 })
  client.set('/items/1', 'old')
  await router.navigate('/items/1')
  expect(loaded()).toBe('old')
  await reply('/items/1', 'new')
  await expect.poll(() => client.get('/items/1'), { timeout: 10_000 }).toBe('new')
})

test('fresh data makes no request', async () => {
  const fetch = vi.fn()
  const { client, router, loaded } = await setUp(undefined, { fetch })
  client.set('/items/1', 'fresh')
  const events = []
  client.subscribe(({ type }) => events.push(type))
  await router.navigate('/items/1')
  expect([loaded(), events]).toEqual(['fresh', []])
})

test.each([
  [200, 'new', undefined],
  [503, 'old', undefined],
  [404, undefined, 404],
])('invalidated data waits for its reload, which ends in %i', async (status, data, errorStatus) => {
  const { client, router, reply, loaded } = await setUp()
  client.set('/items/1', 'old')
  await client.invalidate()
  await Promise.all([router.navigate('/items/1'), reply('/items/1', 'new', status)])
  expect([loaded(), router.state.errors?.route.status]).toEqual([data, errorStatus])
})

test.each([
  ['a query', () => '/items/1'],
  ['sections', () => ({ item: '/items/1' })],
])('leaving mid-navigation aborts the load of %s', async (_, select) => {
  const { router, arrival } = await setUp(select)
  void router.navigate('/items/1')
  const { request } = await arrival('/items/1')
  await router.navigate('/')
  await expect.poll(() => request.aborted, { timeout: 10_000 }).toBe(true)
  expect(router.state.errors).toBeNull()
})

test('an HttpError becomes a route error response with its status and body', async () => {
  const { router, reply } = await setUp()
  await Promise.all([router.navigate('/items/9'), reply('/items/9', { detail: 'Gone' }, 404)])
  const error = router.state.errors.route
  expect(isRouteErrorResponse(error)).toBe(true)
  expect(error).toMatchObject({ status: 404, data: { detail: 'Gone' } })
})

test('any other error reaches the boundary as it is', async () => {
  const error = new Error('broken')
  const { router } = await setUp(() => ({ key: ['a'], fn: () => Promise.reject(error) }))
  await router.navigate('/items/1')
  expect(router.state.errors.route).toBe(error)
})

test('sections load side by side, and one that fails does not fail the route', async () => {
  const { router, reply, arrival, loaded } = await setUp(() => ({
    key: '/a',
    broken: { url: '/b' },
    none: null,
  }))
  const navigation = router.navigate('/items/1')
  await Promise.all([arrival('/a'), arrival('/b')])
  await Promise.all([navigation, reply('/a', 'A'), reply('/b', {}, 500)])
  expect(loaded()).toStrictEqual({ key: 'A', broken: undefined, none: undefined })
})

test('a malformed section is an error of the route', async () => {
  const { router } = await setUp(() => [{ path: '/a' }])
  await router.navigate('/items/1')
  expect(router.state.errors.route.message).toContain('Malformed query')
})

test('an idle query loads nothing', async () => {
  const { router, loaded } = await setUp(() => false)
  await router.navigate('/items/1')
  expect(loaded()).toBeNull()
})

test("on a server, a module's client is refused", async () => {
  const { client } = await manualServer()
  const router = routerWith({ loader: routeLoader(client, () => '/a') })
  await router.navigate('/items/1')
  expect(router.state.errors.route.message).toContain('share its cache between users')
})

test.each([
  ['a query', ({ params }) => `/items/${params.id}`, 'new user'],
  ['sections', ({ params }) => [`/items/${params.id}`], ['new user']],
])('a loader of %s starts over after a clear, as a mounted hook does', async (_, select, data) => {
  const { client, router, arrival, reply, loaded } = await setUp(select)
  const navigation = router.navigate('/items/1')
  await arrival('/items/1')
  client.clear()
  await reply('/items/1', 'old user')
  await Promise.all([navigation, reply('/items/1', 'new user')])
  expect([router.state.errors, loaded()]).toEqual([null, data])
})

test("a section that had loaded before a clear does not reach the next user's page", async () => {
  const { client, router, arrival, reply, loaded } = await setUp(() => ['/me', '/slow'])
  client.set('/me', 'old user')
  const navigation = router.navigate('/items/1')
  await arrival('/slow')
  client.clear()
  await reply('/slow', 'dropped')
  await Promise.all([navigation, reply('/me', 'new user'), reply('/slow', 'slow')])
  expect(loaded()).toEqual(['new user', 'slow'])
})
