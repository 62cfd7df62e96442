import { getUser, mutate, query, userFrom } from 'react-freshet'
import { routeLoader } from 'react-freshet/router'
import { redirect } from 'react-router'
import { expect, test } from 'vitest'
import { manualServer, routerWith } from './helpers'

const me = query('/me')

/** A route for those who are signed in, which sends a guest to `/`. */
async function setUp() {
  const api = await manualServer({ user: userFrom(me, (data) => data.id) })
  const { client } = api
  const loadItem = routeLoader(
    () => client,
    ({ params }) => `/items/${params.id}`,
  )
  const router = routerWith({
    async loader(args) {
      await client.prefetch(me)
      const { id } = getUser(client)
      return id === null ? redirect('/?sign-in') : [id, await loadItem(args)]
    },
  })
  return { ...api, router, paths: () => api.requests.map(({ url }) => url) }
}

test('a loader learns the user with one request, which later navigations reuse', async () => {
  const { router, reply, paths } = await setUp()
  await Promise.all([router.navigate('/items/1'), reply('/me', { id: 7 }), reply('/items/1', 'a')])
  expect(router.state.loaderData.route).toEqual(['7', 'a'])
  await Promise.all([router.navigate('/items/2'), reply('/items/2', 'b')])
  expect(paths()).toEqual(['/me', '/items/1', '/items/2'])
})

test('a guest is redirected before the data is asked for', async () => {
  const { router, reply, paths } = await setUp()
  await Promise.all([router.navigate('/items/1'), reply('/me', {}, 401)])
  expect([router.state.location.search, paths()]).toEqual(['?sign-in', ['/me']])
})

test("a navigation straight after a sign-in gets the next user, and none of the last one's data", async () => {
  const { client, router, reply } = await setUp()
  await Promise.all([router.navigate('/items/1'), reply('/me', { id: 7 }), reply('/items/1', 'a')])
  await router.navigate('/')
  const signIn = { request: () => '/session', invalidates: [me] }
  await Promise.all([mutate(client, signIn), reply('/session', 'welcome')])
  await Promise.all([router.navigate('/items/1'), reply('/me', { id: 8 }), reply('/items/1', 'b')])
  expect(router.state.loaderData.route).toEqual(['8', 'b'])
})
