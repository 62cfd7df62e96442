import { render } from '@testing-library/react'
import {
  dehydrate,
  FetchProvider,
  Hydrate,
  hydrate,
  mutate,
  toScriptJson,
  useDebouncedCallback,
  useFetch,
  useMutation,
} from 'react-freshet'
import { auth } from 'react-freshet/middleware'
import { outbox } from 'react-freshet/offline'
import { routeLoader } from 'react-freshet/router'
import { sse, useStream } from 'react-freshet/stream'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { holdMessages } from '../offline/stand-ins'
import { renderWith } from '../react/helpers'
import {
  memoryStore,
  answer,
  connect,
  createApi,
  every,
  mount,
  pass,
  read,
  signedIn,
  step,
  track,
} from './support'

const addNote = { request: (text) => ({ url: '/notes', body: { text } }) }
const tokensOf = (requests) => requests.map(({ token }) => token)

test.each([
  ['clear', undefined, (client) => client.clear()],
  ['setUser', 'ann', (client, user) => client.setUser(user)],
])('%s aborts a token refresh, so the next user keeps their own token', async (_, user, change) => {
  const api = createApi({
    'GET /me': ({ token }) => (token === 'expired' ? answer(null, { status: 401 }) : token),
    'POST /session': () => answer('ann', { latency: 1000 }),
  })
  let token = 'expired'
  const onFailure = vi.fn()
  const refresh = async ({ request }) => (token = await request({ url: '/session', body: {} }))
  const client = connect(api, {
    user,
    middleware: [auth({ token: () => token, refresh, onFailure })],
  })
  const me = read(client, '/me')
  await pass(400)
  const [refreshing] = api.sent('POST /session')

  await step(() => {
    change(client, null)
    token = 'bob'
    change(client, 'bob')
  })
  await pass(2000)
  expect([token, me.now().data]).toEqual(['bob', 'bob'])
  expect(refreshing.signal.aborted).toBe(true)
  expect(onFailure).not.toHaveBeenCalled()
})

test.each([
  ['an app with no user', undefined],
  ['an app with a user', 'ann'],
])('an onError that clears on a 401 ends in the error, in %s', async (_, user) => {
  const api = createApi({ 'GET /me': () => answer(null, { status: 401, latency: 10 }) })
  const client = connect(api, { user, onError: () => client.clear() })
  const me = read(client, '/me')
  await pass(2000)
  expect(api.requests.length).toBeLessThanOrEqual(2)
  expect(me.now()).toMatchObject({ status: 'error', error: { status: 401 } })
})

test('an onError that clears ends in the error under an unsent write too', async () => {
  holdMessages()
  const api = createApi({
    'GET /me': () => answer(null, { status: 401, latency: 10 }),
    'POST /me': () => answer(null, { status: 503, latency: 10 }),
  })
  const client = connect(api, {
    user: 'ann',
    onError: (error) => error.status === 401 && client.clear(),
  })
  const rename = {
    request: (name) => ({ url: '/me', body: { name } }),
    optimistic: (name, update) => update('/me', (me) => me && { ...me, name }),
    retryDelay: 60_000,
  }
  const box = outbox(client, { mutations: { rename }, store: memoryStore() })
  onTestFinished(box.stop)
  await pass(100)
  mutate(client, rename, 'Anne').catch(() => {})
  await pass(100)
  const me = read(client, '/me')
  await pass(2000)
  expect(api.sent('GET /me').length).toBeLessThanOrEqual(2)
  expect(me.now()).toMatchObject({ status: 'error', error: { status: 401 } })
  expect(box.unsent()).toHaveLength(1)
})

test('middleware that clears on a 401 ends in the error', async () => {
  const api = createApi({
    'GET /me': () => answer(null, { status: 401, latency: 10 }),
    'GET /news': () => answer('public', { latency: 5 }),
  })
  async function signOutIfRefused(request, next) {
    const response = await next(request)
    if (response.status === 401) client.clear()
    return response
  }
  const client = connect(api, { middleware: [signOutIfRefused] })
  const [me, news] = [read(client, '/me'), read(client, '/news')]
  await pass(2000)
  expect(api.sent('GET /me').length).toBeLessThanOrEqual(5)
  expect(me.now()).toMatchObject({ status: 'error', error: { status: 401 } })
  expect(news.now().data).toBe('public')
})

test('however often clear() is called, a reply from before the last call is not shown', async () => {
  const { client, account } = signedIn({ user: undefined })
  const me = read(client, '/me')
  await every(20, 8, (round) => {
    account.token = `user ${round}`
    client.clear()
  })
  await pass(1000)
  expect(new Set(me.renders.map(({ data }) => data))).toEqual(new Set([undefined, 'user 8']))
})

describe('nothing crosses a change of user:', () => {
  test('not the result of mutateAsync().then(set)', async () => {
    const { client, signIn } = signedIn()
    const write = mount(client, () => useMutation(addNote))
    let call
    await step(() => {
      const saving = write.now().mutateAsync('hers')
      call = track(saving.then((saved) => client.set('/last', saved)))
    })
    await pass(100)
    await step(() => signIn('bob'))
    await pass(1000)
    expect(client.get('/last')).toBeUndefined()
    expect(call.error.name).toBe('AbortError')
  })

  function Editor({ handle }) {
    const { mutate } = useMutation(addNote)
    handle.save = useDebouncedCallback(mutate, 1000, { flushOnExit: true })
    return null
  }

  test('not an autosave that is flushed as its editor unmounts', async () => {
    const { api, client, signIn } = signedIn()
    const handle = {}
    const page = renderWith(client, <Editor key="ann" handle={handle} />)
    handle.save('hers')
    await step(() => {
      signIn('bob')
      page.rerender(<Editor key="bob" handle={handle} />)
    })
    handle.save('his')
    await pass(2000)
    expect(api.requests.map(({ token, body }) => `${token} ${body.text}`)).toEqual(['bob his'])
  })

  test('not an autosave that is flushed just before, and still awaits its headers', async () => {
    const headers = async () => (await undefined, { authorization: account.token })
    const { api, client, account, signIn } = signedIn({ headers })
    const handle = {}
    renderWith(client, <Editor handle={handle} />)
    handle.save('hers')
    await step(() => (handle.save.flush(), signIn('bob')))
    await pass(2000)
    expect(tokensOf(api.requests)).not.toContain('bob')
  })

  /** What a server renders for `user`, as a router prefetches it. */
  function stateFor(user) {
    const server = connect(createApi({}), { user })
    server.set('/me', `${user}, from the server`)
    return dehydrate(server)
  }

  test.each([
    ['an object', (state) => state],
    ['text', toScriptJson],
  ])('not a prefetched server state, as %s', async (_, encode) => {
    const { client, signIn } = signedIn()
    const state = encode(stateFor('ann'))
    await pass(100)
    signIn('bob')
    hydrate(client, state)
    expect(client.get('/me')).toBeUndefined()
    await pass(100)
    hydrate(client, encode(stateFor('bob')))
    expect(client.get('/me')).toBe('bob, from the server')
  })

  test.each([
    ['the next user', 'bob'],
    ['a guest', null],
  ])('not a prefetched server state that <Hydrate> gives to %s', async (_, user) => {
    const { client, signIn } = signedIn()
    const state = stateFor('ann')
    signIn(user)
    const seen = new Set()
    const Me = () => void seen.add(useFetch('/me').data)
    render(
      <FetchProvider client={client}>
        <Hydrate state={state}>
          <Me />
        </Hydrate>
      </FetchProvider>,
    )
    await pass(400)
    expect([...seen]).toEqual([undefined, user ?? 'guest'])
  })

  test('not the reply of a load that ignores its signal', async () => {
    const { client, account, signIn } = signedIn()
    const fn = () => new Promise((resolve) => setTimeout(resolve, 300, account.token))
    const me = read(client, { key: ['me'], fn })
    await pass(100)
    await step(() => signIn('bob'))
    await pass(1000)
    expect(me.renders.map(({ data }) => data)).not.toContain('ann')
    expect(me.now().data).toBe('bob')
  })

  test.each([
    ['a load', (client) => client.fetch('/me')],
    ['a write', (client) => mutate(client, addNote, 'hers')],
    ['an uncached call', (client) => client.request({ url: '/notes', body: {} })],
  ])('not %s that awaits its headers', async (_, begin) => {
    const wait = () => new Promise((resolve) => setTimeout(resolve, 100))
    const headers = async () => (await wait(), { authorization: account.token })
    const { api, client, account, signIn } = signedIn({ headers })
    const call = track(begin(client))
    await pass(40)
    signIn('bob')
    await pass(1000)
    expect(api.requests).toEqual([])
    expect(call.error.name).toBe('AbortError')
  })

  test.each([
    ['waits in its queue', { queue: 'notes' }, ['ann']],
    ['waits to be retried', { retry: 1, retryDelay: 500 }, ['ann', 'ann']],
  ])('not a write that %s', async (_, options, tokens) => {
    const { api, client, signIn } = signedIn()
    api.routes['POST /notes'] = () => answer(null, { status: 503, latency: options.queue && 600 })
    for (const text of ['one', 'two']) track(mutate(client, { ...addNote, ...options }, text))
    await pass(400)
    signIn('bob')
    await pass(2000)
    expect(tokensOf(api.requests)).toEqual(tokens)
  })

  test("not a stream's data or its connection", async () => {
    const { api, client, signIn } = signedIn()
    const inbox = mount(client, () => useStream(sse('/events')))
    await pass(20)
    api.push('for ann')
    await pass(200)
    expect(inbox.now().data).toBe('for ann')
    await step(() => signIn('bob'))
    expect(inbox.now().data).toBeUndefined()
    await pass(200)
    expect(api.requests.map(({ token, signal }) => [token, signal.aborted])).toEqual([
      ['ann', true],
      ['bob', false],
    ])
  })

  test("not a route loader's data", async () => {
    const { client, signIn } = signedIn()
    const loader = routeLoader(client, () => '/me')
    const loading = track(loader({ request: new Request('http://127.0.0.1/'), params: {} }))
    await pass(100)
    signIn('bob')
    await pass(1000)
    expect(loading.value).toBe('bob')
  })
})

test.each([
  ['bob', { name: 'AbortError' }],
  [null, 'ann'],
])("the reply to ann's client.request, when the user has become %s", async (user, outcome) => {
  const { client, signIn } = signedIn()
  const reply = client.request('/me').catch(({ name }) => ({ name }))
  await pass(100)
  signIn(user)
  await pass(400)
  expect(await reply).toEqual(outcome)
})
