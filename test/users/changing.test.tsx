// The time between a sign-in or sign-out and the server's word on who the user is now.

import {
  dehydrate,
  getUser,
  hydrate,
  mutate,
  query,
  useDebouncedCallback,
  useFetch,
  useMutation,
  userFrom,
  useUser,
} from 'react-freshet'
import { auth } from 'react-freshet/middleware'
import { outbox, persist, syncTabs } from 'react-freshet/offline'
import { routeAction, routeLoader } from 'react-freshet/router'
import { sse, useStream } from 'react-freshet/stream'
import { useTransfer } from 'react-freshet/transfer'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import {
  answer,
  connect,
  createApi,
  every,
  memoryStore,
  mount,
  pass,
  read,
  step,
} from '../together/support'
import { addNote, createBrowser, me, plainNote, signIn, signOut } from './support'

describe('writes', () => {
  test('a debounced call of ann is not saved as bob after a switch of account', async () => {
    const browser = createBrowser('ann')
    const { client } = browser.open()
    const hook = mount(client, () => {
      useUser()
      const note = useMutation(plainNote)
      return { save: useDebouncedCallback(note.mutate, 500), signIn: useMutation(signIn).mutate }
    })
    await pass(400)
    await step(() => hook.now().save("ann's secret"))
    await pass(100)
    await step(() => hook.now().signIn('bob'))
    await pass(2000)
    expect(getUser(client).id).toBe('bob')
    expect(browser.notes.bob).toEqual(['his'])
  })

  test("with a token, her debounced autosave is not sent with the next user's", async () => {
    let token = 'ann'
    const api = createApi({ 'GET /me': ({ token }) => ({ id: token }), 'PATCH /draft': () => ({}) })
    const client = connect(api, {
      user: userFrom(me, (d) => d.id),
      headers: () => ({ authorization: token }),
    })
    const hook = mount(
      client,
      () => (
        useUser(),
        useMutation({
          request: (text) => ({ url: '/draft', method: 'PATCH', body: { text } }),
          debounce: 400,
        })
      ),
    )
    await pass(400)
    await step(() => hook.now().mutate("ann's secret"))
    await pass(200)
    await step(() => ((token = 'bob'), client.invalidate(me)))
    await pass(2000)
    expect(api.sent('PATCH /draft').map((r) => r.token)).not.toContain('bob')
  })

  test('a write that waited for the answer goes when that names the same user', async () => {
    const browser = createBrowser('ann')
    const { client } = browser.open()
    mount(client, useUser)
    await pass(400)
    void mutate(client, { ...plainNote, queue: 'note', debounce: 100 }, 'draft')
    void client.invalidate(me)
    await pass(200)
    expect(browser.notes.ann).toEqual(['hers'])
    await pass(400)
    expect(browser.notes.ann).toEqual(['hers', 'draft'])
  })

  test("ann's outbox sends nothing while a sign-in is on its way", async () => {
    const browser = createBrowser('ann')
    const { client } = browser.open(['outbox'])
    await pass(1000)
    void mutate(client, addNote, 'one').catch(() => {})
    void mutate(client, addNote, 'two').catch(() => {})
    void mutate(client, addNote, 'three').catch(() => {})
    await pass(100)
    void mutate(client, signIn, 'bob')
    await pass(5000)
    expect(getUser(client).id).toBe('bob')
    expect(browser.notes.bob).toEqual(['his'])
  })

  test.each([null, 'ann'])(
    "an outbox write in a sign-in's onSuccess is the new user's (from %s)",
    async (from) => {
      const browser = createBrowser(from)
      const { client, box } = browser.open(['outbox'])
      await pass(600)
      void mutate(
        client,
        {
          ...signIn,
          onSuccess: () => void mutate(client, addNote, "bob's secret").catch(() => {}),
        },
        'bob',
      )
      await pass(5000)
      expect(getUser(client).id).toBe('bob')
      const listed = box.unsent().length
      if (from) {
        void mutate(client, signIn, 'ann')
        await pass(5000)
      }
      expect({ ...browser.notes, listed }).toEqual({
        ann: ['hers'],
        bob: ['his', "bob's secret"],
        listed: 0,
      })
    },
  )

  test("an auth SDK's word at start-up leaves the first write its owner", async () => {
    const api = createApi({ 'GET /notes': () => ['hers'], 'POST /notes': () => 'ok' })
    const userId = query({
      key: ['user id'],
      fn: () => new Promise((r) => setTimeout(r, 200, 'ann')),
    })
    const client = connect(api, { user: userFrom(userId, (id) => id) })
    const box = outbox(client, { mutations: { addNote }, store: memoryStore() })
    onTestFinished(box.stop)
    void client.invalidate(userId)
    read(client, '/notes')
    void mutate(client, addNote, 'x').catch(() => {})
    await pass(3000)
    expect({
      sent: api.sent('POST /notes').length,
      errors: box.unsent().map((w) => w.error?.message),
    }).toEqual({ sent: 1, errors: [] })
  })

  test('a write made while pending gets its owner, though the page was rendered for a guest', async () => {
    const browser = createBrowser('ann')
    const server = connect(browser.api, { user: null })
    server.set('/news', 'static')
    const { client, box } = browser.open(['outbox'])
    hydrate(client, dehydrate(server))
    void mutate(client, addNote, 'x').catch(() => {})
    await pass(3000)
    expect({ notes: browser.notes.ann, errors: box.unsent().map((w) => w.error?.message) }).toEqual(
      { notes: ['hers', 'x'], errors: [] },
    )
  })
})

describe('the answer', () => {
  test('an answer that overtakes a sign-in made while pending ends the session', async () => {
    const browser = createBrowser('ann')
    const who = browser.api.routes['GET /me']
    let isDown = true
    browser.api.routes['GET /me'] = (r) => (isDown ? answer(null, { status: 503 }) : who(r))
    browser.api.routes['POST /session'] = ({ body }) =>
      answer((browser.cookie = body.user), { latency: 1500 })
    const { client } = browser.open(['persist'])
    const hook = read(client, '/notes')
    await pass(600)
    isDown = false
    void mutate(client, signIn, 'bob')
    await pass(10000)
    expect(getUser(client)).toEqual({ id: 'bob', status: 'known' })
    expect([hook.now().data, browser.stored().includes('hers')]).toEqual([['his'], false])
  })

  test.each([false, true])(
    "a sign-in with awaitRefetch keeps its callbacks (other tab's /me is faster: %s)",
    async (isFaster) => {
      const browser = createBrowser(null)
      const one = browser.open(['tabs'])
      const two = browser.open(['tabs'])
      const onSuccess = vi.fn()
      const hook = mount(one.client, () =>
        useMutation({ ...signIn, awaitRefetch: true, onSuccess }),
      )
      mount(two.client, () => useUser())
      await pass(1000)
      let count = 0
      browser.api.routes['GET /me'] = () =>
        answer({ id: browser.cookie }, { latency: count++ && isFaster ? 200 : 300 })
      let outcome
      await step(() =>
        hook
          .now()
          .mutateAsync('bob')
          .then(
            (r) => (outcome = r),
            (e) => (outcome = e.name),
          ),
      )
      await pass(3000)
      expect(getUser(one.client).id).toBe('bob')
      expect([outcome, onSuccess.mock.calls.length]).toEqual(['welcome, bob', 1])
    },
  )

  test('a feed that invalidates the user query lets its answers through', async () => {
    const browser = createBrowser('ann')
    let unread = 0
    browser.api.routes['GET /me'] = () => ({ id: 'ann', unread })
    browser.api.routes['GET /count'] = () => ({ unread })
    const { client } = browser.open(['outbox'])
    const hook = mount(client, () => {
      useStream(
        sse({
          url: '/events',
          onMessage: (_, { client }) => (client.invalidate(me), client.invalidate('/count')),
        }),
      )
      return { me: useFetch(me).data?.unread, other: useFetch('/count').data?.unread }
    })
    await pass(1000)
    await every(200, 5, () => (unread++, browser.api.push({})))
    void mutate(client, addNote, 'new').catch(() => {})
    await every(200, 100, () => (unread++, browser.api.push({})))
    expect(hook.now().other).toBeGreaterThan(90)
    expect(hook.now().me).toBeGreaterThan(90)
    expect(browser.notes.ann).toEqual(['hers', 'new'])
  })

  test("with auth, a guest's tab follows another tab's sign-in", async () => {
    let cookie = null
    const disk = memoryStore()
    const need = (f) => (r) => (r.token ? f(r) : answer(null, { status: 401 }))
    const api = createApi({
      'GET /me': need(({ token }) => ({ id: token })),
      'GET /notes': need(() => ['bobs-note']),
      'POST /refresh': () => (cookie ? { token: cookie } : answer(null, { status: 401 })),
    })
    function tab() {
      const own = { token: undefined }
      own.client = connect(api, {
        user: userFrom(me, (d) => d.id),
        middleware: [
          auth({
            token: () => own.token,
            async refresh({ request }) {
              own.token = (await request({ url: '/refresh', method: 'POST' })).token
            },
            onFailure: () => (own.token = undefined),
          }),
        ],
      })
      onTestFinished(syncTabs(own.client).stop)
      onTestFinished(persist(own.client, { store: disk }).stop)
      return own
    }
    const [one, two] = [tab(), tab()]
    await pass(2000)
    one.token = cookie = 'bob'
    void one.client.invalidate(me)
    await pass(5000)
    expect([
      getUser(one.client).id,
      getUser(two.client).id,
      Object.values({ ...localStorage }).join(),
    ]).toEqual(['bob', 'bob', expect.stringContaining('bob')])
  })
})

describe('what shows', () => {
  test('after a sign-out that succeeded, an offline visit does not show her data', async () => {
    const browser = createBrowser('ann')
    const first = browser.open(['persist'])
    const hook = read(first.client, '/notes')
    await pass(1000)
    // The network goes, or the page is closed, as the sign-out's reply comes.
    void mutate(first.client, { ...signOut, onSuccess: () => browser.setOffline(true) })
    await pass(1000)
    expect(browser.cookie).toBe(null)
    await hook.unmount()
    await first.leave()
    const second = browser.open(['persist'])
    const next = read(second.client, '/notes')
    await pass(3000)
    expect([getUser(second.client).id, next.now().data]).toEqual([undefined, undefined])
  })

  test('a write that names the query and fails offline leaves her the last user', async () => {
    const browser = createBrowser('ann')
    const first = browser.open(['persist', 'outbox'])
    void first.client.prefetch('/notes')
    await pass(1000)
    browser.setOffline(true)
    void mutate(first.client, { ...plainNote, invalidates: [me] }, 'new name').catch(() => {})
    await pass(1000)
    void mutate(first.client, addNote, 'offline').catch(() => {})
    await first.leave()
    const notes = read(browser.open(['persist', 'outbox']).client, '/notes')
    await pass(3000)
    expect(notes.now().data).toEqual(['hers', 'offline?'])
  })

  test("a loader that runs after a sign-out action does not give the last user's data", async () => {
    const browser = createBrowser('ann')
    const { client } = browser.open()
    const loader = routeLoader(client, () => '/news')
    const args = () => ({ request: { signal: new AbortController().signal }, params: {} })
    void loader(args())
    await pass(1000)
    let data
    void routeAction(
      client,
      signOut,
    )({ request: new Request('http://127.0.0.1:1/', { method: 'POST' }), params: {} })
      .then(() => loader(args()))
      .then((d) => (data = d))
    await pass(3000)
    expect(getUser(client).id).toBe(null)
    expect(data).toBe('news for null')
  })

  test('the streamed part of a state that names nobody is stale', async () => {
    const browser = createBrowser('ann')
    const server = connect(createApi({ 'GET /news': () => 'for nobody' }))
    void server.prefetch('/news')
    const { client } = browser.open([], { staleTime: 60_000 })
    hydrate(client, dehydrate(server))
    const hook = read(client, '/news')
    await pass(3000)
    expect(hook.now().data).toBe('news for ann')
  })
})

describe('downloads', () => {
  test.each([false, 'ann'])("a download's own signal cancels it (user: %s)", async (user) => {
    const api = createApi({ 'GET /export': () => answer('file', { latency: 2000 }) })
    const client = connect(api, { user })
    const controller = new AbortController()
    const hook = mount(client, () =>
      useTransfer({ request: () => ({ url: '/export', signal: controller.signal }) }),
    )
    await step(() => hook.now().mutate())
    await pass(200)
    await step(() => controller.abort())
    await pass(3000)
    expect(hook.now().status).toBe('idle')
  })

  test('a sign-out does not wait for a download', async () => {
    const browser = createBrowser('ann')
    browser.api.routes['GET /export'] = () => answer('file', { latency: 20000 })
    const { client } = browser.open()
    const hook = mount(client, () => (useUser(), useTransfer({ request: () => '/export' })))
    await pass(500)
    await step(() => hook.now().mutate())
    void mutate(client, signOut)
    await pass(4000)
    expect(browser.api.sent('DELETE /session').length).toBe(1)
  })

  test('a download that began while the user was pending is aborted at her sign-out', async () => {
    const browser = createBrowser('ann')
    browser.api.routes['GET /export'] = () => answer('file', { latency: 60000 })
    const { client } = browser.open()
    const hook = mount(
      client,
      () => (useUser(), useTransfer({ request: () => ({ url: '/export', timeout: 100000 }) })),
    )
    await step(() => hook.now().mutate())
    await pass(500)
    void mutate(client, signOut)
    await pass(8000)
    expect([getUser(client).id, browser.api.sent('GET /export')[0].signal.aborted]).toEqual([
      null,
      true,
    ])
  })
})
