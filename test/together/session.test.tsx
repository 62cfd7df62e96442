import { createClient, dehydrate, mutate, useMutation } from 'react-freshet'
import { outbox, persist, syncTabs } from 'react-freshet/offline'
import { describe, expect, test } from 'vitest'
import {
  accountsApi,
  openTab,
  answer,
  connect,
  createApi,
  memoryStore,
  mount,
  pass,
  read,
  signedIn,
  step,
  track,
  visit,
} from './support'

const addNote = { request: (text) => ({ url: '/notes', body: { text } }) }

async function showingAnn(options?) {
  const app = signedIn(options)
  const me = read(app.client, '/me')
  await pass(400)
  expect(me.now().data).toBe('ann')
  app.api.reset()
  return { ...app, me }
}

describe('setUser', () => {
  test.each([
    ['another user', 'bob', 'bob'],
    ['a guest', null, 'guest'],
  ])('forgets at once, and reloads for %s', async (_, user, shown) => {
    const { api, me, signIn } = await showingAnn()
    await step(() => signIn(user))
    expect(me.now()).toMatchObject({ status: 'loading', data: undefined })
    await pass(400)
    expect(me.now().data).toBe(shown)
    expect(api.requests).toHaveLength(1)
  })

  test('does nothing when given the same id again', async () => {
    const { api, client, me, signIn } = await showingAnn()
    const write = track(mutate(client, addNote, 'hers'))
    await step(() => signIn('ann'))
    expect(me.now().data).toBe('ann')
    await pass(400)
    expect(write.value).toBe('saved for ann')
    expect(api.sent('GET /me')).toEqual([])
  })

  test.each([[undefined], [{ id: 'bob' }]])('refuses %j, and keeps the session', async (user) => {
    const { client } = await showingAnn()
    expect(() => client.setUser(user)).toThrow(/user.*string/i)
    expect(client.get('/me')).toBe('ann')
  })
})

test.each([
  ['setUser', (client) => client.setUser(null, { reload: false })],
  ['clear', (client) => client.clear({ reload: false })],
  ['remove', (client) => client.remove('/me', { reload: false })],
])('%s with reload: false leaves a mounted hook idle, until it refetches', async (_, forget) => {
  const { api, client, me } = await showingAnn()
  await step(() => forget(client))
  await me.update()
  await pass(1000)
  expect(me.now()).toMatchObject({ status: 'idle', data: undefined, fetching: false })
  expect(api.requests).toEqual([])
  await step(me.now().refetch)
  await pass(400)
  expect(me.now().status).toBe('success')
})

const ENDINGS = [
  ['setUser', (client) => client.setUser('bob')],
  ['clear', (client) => client.clear()],
]

describe.each(ENDINGS)('when %s ends the session', (_, end) => {
  test.each([200, 500])('a write that is answered with %i rejects as aborted', async (status) => {
    const { api, client } = signedIn()
    api.routes['POST /notes'] = () => answer('hers', { status })
    const write = track(mutate(client, addNote, 'hers'))
    await pass(100)
    end(client)
    await pass(400)
    expect(write).toMatchObject({ error: { name: 'AbortError' } })
  })

  test.each(['onSuccess', 'onSettled'])(
    'from its own %s, a write resolves, and its hook keeps the result',
    async (callback) => {
      const { client } = signedIn()
      const hook = mount(client, () => useMutation({ ...addNote, [callback]: () => end(client) }))
      let write
      await step(() => (write = track(hook.now().mutateAsync('hers'))))
      await pass(400)
      expect(write).toEqual({ value: 'saved for ann' })
      expect(hook.now()).toMatchObject({ data: 'saved for ann', variables: 'hers', pending: false })
    },
  )

  test('from its own onError, a write rejects with its own error, and its hook shows that', async () => {
    const { api, client } = signedIn()
    api.routes['POST /notes'] = () => answer(null, { status: 401 })
    const hook = mount(client, () => useMutation({ ...addNote, onError: () => end(client) }))
    let write
    await step(() => (write = track(hook.now().mutateAsync('hers'))))
    await pass(400)
    expect([write.error.status, hook.now().error.status]).toEqual([401, 401])
  })

  test.each([
    ['is under way', 200, 100],
    ['has succeeded', 200, 400],
    ['has failed', 500, 400],
  ])('useMutation forgets a call that %s', async (_, status, wait) => {
    const { api, client } = signedIn()
    api.routes['POST /notes'] = () => answer('saved', { status })
    const hook = mount(client, () => useMutation(addNote))
    await step(() => hook.now().mutate('hers'))
    await pass(wait)
    expect(hook.now().variables).toBe('hers')

    const nothing = { variables: undefined, data: undefined, error: undefined, pending: false }
    await step(() => end(client))
    expect(hook.now()).toMatchObject(nothing)
    await pass(400)
    expect(hook.now()).toMatchObject(nothing)
  })

  test('a useMutation that stays mounted works in the next one', async () => {
    const { client, account } = signedIn()
    const hook = mount(client, () => useMutation(addNote))
    const { mutate } = hook.now()
    account.token = 'bob'
    await step(() => end(client))
    await step(() => mutate('his'))
    await pass(400)
    expect(hook.now().data).toBe('saved for bob')
  })
})

test('in an app that names no user, clear() ends the session in the same way', async () => {
  const { client } = signedIn({ user: undefined })
  const write = track(mutate(client, addNote, 'hers'))
  await pass(100)
  client.clear()
  await pass(400)
  expect(write.error.name).toBe('AbortError')
})

test.each([
  ['persist', (client) => persist(client, { store: memoryStore() })],
  ['syncTabs', syncTabs],
  ['outbox', (client) => outbox(client, { mutations: {} })],
])('%s is refused until the client says who the user is', (name, start) => {
  expect(() => start(createClient())).toThrow(new RegExp(`^${name} .*userFrom.*setUser.*false`))
})

test('a number counts as its digits, and an app with no accounts has no setUser', () => {
  const client = createClient({ user: 7 })
  client.set('/draft', 'hers')
  client.setUser('7')
  expect(dehydrate(client)).toMatchObject({ user: '7', entries: [{ data: 'hers' }] })
  client.setUser(8)
  expect(dehydrate(client)).toMatchObject({ user: '8', entries: [] })
  expect(() => createClient({ user: false }).setUser('ann')).toThrow('user: false')
})

test('tabs of two APIs share no data, and no sign-out', async () => {
  const api = accountsApi()
  const [here, there] = [{}, { baseUrl: 'http://127.0.0.1:2' }].map((options) =>
    openTab(api, options),
  )
  here.set('/draft', 'here')
  there.set('/own', 'there')
  await pass(40)
  expect(there.get('/draft')).toBeUndefined()
  here.clear()
  await pass(40)
  expect(there.get('/own')).toBe('there')
})

describe('stored data', () => {
  /** Opens the app as `user`, and returns what was restored. Then it stores `next`, if given. */
  async function restoredFor(store, user, next?, options?) {
    const { client, leave } = visit(createApi({}), store, { user, ...options })
    await pass(100)
    const restored = client.get('/draft')
    if (next) client.set('/draft', next)
    await leave()
    return restored
  }

  test('comes back for its user', async () => {
    const store = memoryStore()
    await restoredFor(store, 'ann', 'hers')
    expect(await restoredFor(store, 'ann')).toBe('hers')
  })

  test.each([
    ['another user', 'ann', 'bob'],
    ['a guest', 'ann', null],
    ['a user whose id is "null"', null, 'null'],
  ])('is not restored for %s', async (_, owner, other) => {
    const store = memoryStore()
    await restoredFor(store, owner, 'secret')
    expect(await restoredFor(store, other)).toBeUndefined()
  })

  test('of an app with no accounts goes to no user, and stays', async () => {
    const store = memoryStore()
    await restoredFor(store, false, 'early')
    expect(await restoredFor(store, 'ann')).toBeUndefined()
    expect(await restoredFor(store, false)).toBe('early')
  })

  test('of two APIs stays apart', async () => {
    const store = memoryStore()
    const other = { baseUrl: 'http://127.0.0.1:2' }
    await restoredFor(store, 'ann', 'first')
    expect(await restoredFor(store, 'ann', 'second', other)).toBeUndefined()
    expect(await restoredFor(store, 'ann')).toBe('first')
    expect(await restoredFor(store, 'ann', undefined, other)).toBe('second')
  })

  test('of the last user is not restored after a setUser that comes while it is read', async () => {
    const store = memoryStore()
    await restoredFor(store, 'ann', 'hers')
    const { client } = visit(createApi({}), store, { user: 'ann' })
    client.setUser('bob')
    await pass(200)
    expect(client.get('/draft')).toBeUndefined()
  })
})

test('a hook that reload: false has left idle does not poll until it has loaded again', async () => {
  const api = createApi({ 'GET /me': () => 'ann' })
  const client = connect(api)
  const me = read(client, '/me', { refetchInterval: 500 })
  await pass(400)
  api.reset()
  await step(() => client.clear({ reload: false }))
  await pass(2000)
  expect(api.requests).toEqual([])
  await step(() => me.now().refetch())
  await pass(1000)
  expect(api.requests).toHaveLength(2)
})
