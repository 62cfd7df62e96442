import { useEffect } from 'react'
import {
  createClient,
  dehydrate,
  getUser,
  hydrate,
  mutate,
  useFetch,
  useMutation,
  userFrom,
  useUser,
} from 'react-freshet'
import { auth } from 'react-freshet/middleware'
import { describe, expect, test, vi } from 'vitest'
import { answer, connect, mount, pass, read, step, track } from '../together/support'
import { addNote, createBrowser, me, signIn, signOut } from './support'

const known = (id) => ({ id, status: 'known' })
const PENDING = { id: undefined, status: 'pending' }
const shownBy = (hook) => [...new Set(hook.renders.map(({ data }) => JSON.stringify(data)))]

describe('the first answer', () => {
  test('names the session: nothing blanks, loads twice or loses its result', async () => {
    const { api, open } = createBrowser('ann')
    api.routes['POST /notes'] = () => answer('saved', { latency: 600 })
    api.routes['GET /notes'] = () => answer(['hers'], { latency: 40 })
    const { client } = open()
    const onSuccess = vi.fn()
    const user = mount(client, useUser)
    const [notes, profile] = [read(client, '/notes'), read(client, me)]
    const write = track(mutate(client, { request: () => '/notes', invalidates: [], onSuccess }))
    await pass(100)
    expect([user.now(), notes.now().data]).toEqual([PENDING, ['hers']])
    await pass(1000)
    expect([user.now(), profile.now().data, write]).toEqual([
      known('ann'),
      { id: 'ann' },
      { value: 'saved' },
    ])
    expect(shownBy(notes)).toEqual([undefined, '["hers"]'])
    expect(api.requests.map(({ route }) => route).sort()).toEqual([
      'GET /me',
      'GET /notes',
      'POST /notes',
    ])
    expect(onSuccess).toHaveBeenCalledOnce()
  })

  test('is not asked for until the client is used', async () => {
    const { api, open } = createBrowser('ann')
    const { client } = open()
    await pass(400)
    expect(api.requests).toEqual([])
    void client.prefetch('/news')
    await pass(400)
    expect(getUser(client)).toEqual(known('ann'))
  })

  test.each([
    ['a 401', () => answer(null, { status: 401 })],
    ['a 403', () => answer(null, { status: 403 })],
    ['no id', () => ({})],
    ['null', () => null],
  ])('is a guest for %s, with no error reported', async (_, route) => {
    const { api, open } = createBrowser()
    api.routes['GET /me'] = route
    const { client, onError } = open()
    read(client, me, { throwOnError: true })
    await pass(5000)
    expect([getUser(client), api.requests.length, onError.mock.calls]).toEqual([known(null), 1, []])
  })

  test('may come from an fn, and be a number', async () => {
    const session = { key: ['session'], fn: async () => ({ userId: 7 }) }
    const client = createClient({ user: userFrom(session, (found) => found?.userId) })
    await client.fetch(session)
    expect(getUser(client)).toEqual(known('7'))
  })

  test('is waited for through a 503, with backoff', async () => {
    const { api, open } = createBrowser('ann')
    const route = api.routes['GET /me']
    api.routes['GET /me'] = () => answer(null, { status: 503 })
    const user = mount(open().client, useUser)
    await pass(10_000, 100)
    expect([user.now(), api.requests.length]).toEqual([PENDING, 4])
    api.routes['GET /me'] = route
    await pass(10_000, 100)
    expect(user.now()).toEqual(known('ann'))
  })

  test('is not stored data, nor a set', async () => {
    const browser = createBrowser('bob')
    const { client } = browser.open()
    client.set(me, { id: 'ann' })
    await pass(100)
    client.set(me, { id: 'ann' })
    expect(getUser(client)).toEqual(PENDING)
    await pass(400)
    expect([getUser(client), client.get(me)]).toEqual([known('bob'), { id: 'bob' }])
  })
})

describe('a sign-in or sign-out', () => {
  async function showing(cookie) {
    const browser = createBrowser(cookie)
    const page = browser.open(['persist'])
    const notes = read(page.client, '/notes')
    await pass(1000)
    browser.api.reset()
    return { ...page, browser, notes }
  }

  test('ends the session, keeps the answer, and keeps its own result and callbacks', async () => {
    const { client, browser, notes } = await showing('ann')
    const profile = read(client, me)
    const calls = []
    const onSuccess = () => new Promise((resolve) => setTimeout(resolve, 1000))
    const form = mount(client, () =>
      useMutation({ ...signIn, onSuccess, onSettled: (result) => calls.push(result) }),
    )
    let write
    await step(() => (write = track(form.now().mutateAsync('bob'))))
    await pass(2000)
    expect([getUser(client), notes.now().data]).toEqual([known('bob'), ['his']])
    expect([write.value, form.now().data, ...calls]).toEqual(Array(3).fill('welcome, bob'))
    expect(shownBy(profile)).toEqual(['{"id":"ann"}', '{"id":"bob"}'])
    expect(browser.api.sent('GET /me')).toHaveLength(1)
    expect(browser.stored()).not.toContain('hers')
  })

  test('to a guest empties the query and the store', async () => {
    const { client, browser, notes } = await showing('ann')
    const write = track(mutate(client, signOut))
    await pass(5000)
    expect([getUser(client), client.get(me), notes.now().data]).toEqual([
      known(null),
      undefined,
      undefined,
    ])
    expect([write, browser.stored()]).toEqual([{ value: null }, ''])
    expect(browser.api.requests.length).toBeLessThanOrEqual(4)
  })

  test('while pending ends the session, and an answer that was asked for before it says nothing', async () => {
    const { api, open } = createBrowser('ann')
    const route = api.routes['GET /me']
    api.routes['GET /me'] = (request) => answer(route(request), { latency: 1000 })
    const { client } = open()
    const [user, notes] = [mount(client, useUser), read(client, '/notes')]
    await pass(100)
    void mutate(client, signIn, 'bob')
    await pass(3000)
    expect(user.renders.map(({ id }) => id)).not.toContain('ann')
    expect([user.now(), notes.now().data]).toEqual([known('bob'), ['his']])
  })

  test('keeps its result if an answer overtakes its reply', async () => {
    const { client, browser } = await showing(null)
    const route = browser.api.routes['POST /session']
    browser.api.routes['POST /session'] = (request) => answer(route(request), { latency: 2000 })
    const write = track(mutate(client, signIn, 'bob'))
    void client.prefetch(me)
    await pass(3000)
    expect([write, getUser(client)]).toEqual([{ value: 'welcome, bob' }, known('bob')])
  })

  test("is noticed at another request's 401", async () => {
    for (const ask of [
      (client) => client.invalidate('/notes'),
      (client) => client.request('/notes'),
    ]) {
      const { client, browser } = await showing('ann')
      browser.cookie = null
      track(ask(client))
      await pass(1000)
      expect([getUser(client), client.get('/notes')]).toEqual([known(null), undefined])
    }
  })

  test('is not undone by a refresh cookie that outlives it', async () => {
    const browser = createBrowser('ann')
    let token = 'ann'
    const refresh = vi.fn(async () => void (token = browser.cookie = 'ann'))
    const { client } = browser.open([], { middleware: [auth({ token: () => token, refresh })] })
    read(client, '/notes')
    await pass(1000)
    void mutate(client, { ...signOut, onSuccess: () => (token = undefined) })
    await pass(3000)
    expect([getUser(client), refresh.mock.calls]).toEqual([known(null), []])
  })

  test.each([
    ['is saved first', 300, ['hers', 'last words']],
    ['that stalls holds it up for 5 s at most', 60_000, ['hers']],
  ])('mid-word: an autosave %s', async (_, delay, notes) => {
    const browser = createBrowser('ann')
    const slow = async (url, init) => {
      if (init.method === 'POST') await new Promise((resolve) => setTimeout(resolve, delay))
      return browser.api.fetch(url, init)
    }
    const { client } = browser.open([], { fetch: slow })
    read(client, me)
    await pass(1000)
    track(mutate(client, { request: addNote.request, debounce: 400, queue: 'note' }, 'last words'))
    track(mutate(client, signOut))
    await pass(6000)
    expect([getUser(client), browser.notes.ann]).toEqual([known(null), notes])
  })

  test('by setUser is refused', () => {
    expect(() => createBrowser().open().client.setUser('ann')).toThrow('userFrom')
  })
})

describe('a later visit', () => {
  /** Ann has read her notes, and has left one unsent. */
  async function leftByAnn() {
    const browser = createBrowser('ann')
    const { client, leave } = browser.open(['persist', 'outbox'])
    const notes = read(client, '/notes')
    await pass(1000)
    await step(() => browser.setOffline(true))
    await step(() => track(mutate(client, addNote, 'unsent')))
    await leave()
    await notes.unmount()
    browser.api.reset()
    return browser
  }

  test("with another's cookie shows and sends nothing of hers, and her write waits for her", async () => {
    const browser = await leftByAnn()
    browser.setOffline(false)
    browser.cookie = 'bob'
    const { client, box } = browser.open(['persist', 'outbox'])
    const notes = read(client, '/notes')
    await pass(3000)
    expect([shownBy(notes), box.unsent()]).toEqual([[undefined, '["his"]'], []])
    expect(browser.stored()).not.toContain('hers')

    void mutate(client, signIn, 'ann')
    await pass(3000)
    expect(browser.notes).toEqual({ ann: ['hers', 'unsent'], bob: ['his'] })
  })

  test('that starts offline assumes her: her data shows, and writes wait for the answer', async () => {
    const browser = await leftByAnn()
    const { client, box } = browser.open(['persist', 'outbox'])
    const fetched = track(client.fetch('/notes').catch(() => client.get('/notes')))
    const notes = read(client, '/notes')
    await pass(1000)
    track(mutate(client, addNote, 'later'))
    browser.online.set(true)
    await pass(1000)
    expect(getUser(client)).toEqual({ id: 'ann', status: 'assumed' })
    expect(shownBy(notes)).toEqual([undefined, '["hers","unsent?"]', '["hers","unsent?","later?"]'])
    expect([fetched.value, browser.api.sent('POST /notes')]).toEqual([['hers', 'unsent?'], []])

    browser.setOffline(false)
    await pass(3000)
    expect([getUser(client), notes.now().data, box.unsent()]).toEqual([
      known('ann'),
      ['hers', 'unsent', 'later'],
      [],
    ])
  })

  test.each([
    ['offline', false],
    ['online', true],
  ])('that has assumed her asks at retry(), though it seems %s', async (_, isOnline) => {
    const browser = await leftByAnn()
    browser.online.set(isOnline)
    const { client, box } = browser.open(['outbox'])
    // By now the next question is many seconds away.
    await pass(40_000, 500)
    const routes = () => browser.api.requests.map(({ route }) => route)
    browser.api.reset()
    box.retry()
    await pass(100)
    expect([routes(), getUser(client).status]).toEqual([['GET /me'], 'assumed'])

    browser.isDown = false
    browser.api.reset()
    box.retry()
    await pass(100)
    expect(routes()).toEqual(['GET /me'])
    await pass(700)
    expect([getUser(client), browser.notes.ann]).toEqual([known('ann'), ['hers', 'unsent']])
  })

  test('that asks at retry() sends nothing of hers, if the cookie has changed', async () => {
    const browser = await leftByAnn()
    const { client, box } = browser.open(['outbox'])
    await pass(40_000, 500)
    Object.assign(browser, { cookie: 'bob', isDown: false })
    box.retry()
    await pass(1000)
    expect([getUser(client), browser.api.sent('POST /notes')]).toEqual([known('bob'), []])
  })

  test('that asks at retry() makes one attempt for that press', async () => {
    const browser = await leftByAnn()
    browser.online.set(true)
    browser.api.routes['POST /notes'] = () => answer(null, { status: 503, latency: 20 })
    const { box } = browser.open(['outbox'])
    await pass(40_000, 500)
    browser.isDown = false
    box.retry()
    await pass(700)
    expect(browser.api.sent('POST /notes')).toHaveLength(1)
  })

  test('that has assumed her wrongly forgets her, and sends nothing of hers', async () => {
    const browser = await leftByAnn()
    const { client } = browser.open(['persist', 'outbox'])
    const notes = read(client, '/notes')
    await pass(1000)
    browser.cookie = 'bob'
    browser.setOffline(false)
    await pass(3000)
    expect([getUser(client), notes.now().data, browser.api.sent('POST /notes')]).toEqual([
      known('bob'),
      ['his'],
      [],
    ])
  })

  test('assumes nobody after clear(), which signs out offline', async () => {
    const browser = await leftByAnn()
    const first = browser.open(['persist'])
    await pass(1000)
    first.client.clear()
    await first.leave()
    const { client } = browser.open(['persist'])
    await pass(1000)
    expect([getUser(first.client), getUser(client)]).toEqual([PENDING, PENDING])
    expect(browser.stored()).not.toContain('hers')
  })
})

describe('the outbox', () => {
  test('stores a write at once while the user is pending, and the first answer names its owner', async () => {
    const browser = createBrowser('ann')
    const { client, box } = browser.open(['outbox'])
    const write = track(mutate(client, addNote, 'early'))
    await pass(100)
    expect([box.unsent()[0].stored, browser.api.sent('POST /notes')]).toEqual([true, []])
    await pass(1000)
    expect([write, browser.notes.ann]).toEqual([{ value: null }, ['hers', 'early']])
    expect(browser.api.sent('GET /me')).toHaveLength(1)
  })

  test("keeps that write as nobody's if the page leaves first", async () => {
    const browser = createBrowser('ann')
    const first = browser.open(['outbox'])
    track(mutate(first.client, addNote, 'early'))
    await first.leave()
    const { box } = browser.open(['outbox'])
    await pass(2000)
    expect(box.unsent()).toMatchObject([
      { variables: undefined, error: { message: expect.stringContaining('names no user') } },
    ])
    expect(browser.api.sent('POST /notes')).toEqual([])
  })

  test.each([
    ['a reconnect', (browser) => browser.setOffline(true), (browser) => browser.setOffline(false)],
    ['no reply', (browser) => (browser.isDown = true), (browser) => (browser.isDown = false)],
  ])('asks again after %s, since a cookie changes unseen', async (_, cut, mend) => {
    const browser = createBrowser('ann')
    const { client } = browser.open(['outbox'], { staleTime: Infinity })
    await pass(1000)
    cut(browser)
    track(mutate(client, addNote, 'late'))
    await pass(100)
    browser.cookie = 'bob'
    mend(browser)
    await pass(5000)
    expect([getUser(client), browser.notes.bob]).toEqual([known('bob'), ['his']])
  })

  test('is not held up by its own optimistic update of the query', async () => {
    const browser = createBrowser('ann')
    const { client } = browser.open(['outbox'])
    await pass(1000)
    browser.setOffline(true)
    const optimistic = (_, update) => update(me, (data) => ({ ...data, name: 'Anna' }))
    const write = track(mutate(client, { ...addNote, optimistic }, 'late'))
    await pass(100)
    browser.setOffline(false)
    await pass(1500)
    expect(write).toEqual({ value: null })
  })
})

describe('two tabs', () => {
  async function twoTabs(cookie, lastUser?) {
    const browser = createBrowser(lastUser)
    if (lastUser) await Promise.all([browser.open(['persist']), pass(400)])
    browser.cookie = cookie
    const [here, there] = [browser.open(['tabs']).client, browser.open(['tabs']).client]
    const notes = [here, there].map((client) => read(client, '/notes'))
    await pass(1500)
    return { browser, here, there, notes }
  }

  test.each([undefined, 'bob'])(
    'that open together both work, after the user %s',
    async (lastUser) => {
      const { here, there, notes } = await twoTabs('ann', lastUser)
      expect([here, there].map(getUser)).toEqual([known('ann'), known('ann')])
      expect(notes.map(shownBy)).toEqual(Array(2).fill([undefined, '["hers"]']))
    },
  )

  test("follow each other's sign-out, and either can sign in again", async () => {
    const { here, there, notes } = await twoTabs('ann')
    void mutate(there, signOut)
    await pass(1500)
    expect([getUser(here), notes[0].now().data]).toEqual([known(null), undefined])
    void mutate(here, signIn, 'bob')
    await pass(2000)
    expect([here, there].map(getUser)).toEqual([known('bob'), known('bob')])
    expect(notes.map((hook) => hook.now().data)).toEqual([['his'], ['his']])
  })

  test("ask when a third opens with another's cookie", async () => {
    const { browser, here, notes } = await twoTabs('ann')
    browser.cookie = 'bob'
    browser.open(['tabs'])
    await pass(2000)
    expect([getUser(here), notes[0].now().data]).toEqual([known('bob'), ['his']])
  })

  test('that clear on a 401 do not keep each other going', async () => {
    const browser = createBrowser('ann')
    browser.api.routes['GET /notes'] = () => answer(null, { status: 401, latency: 600 })
    for (let tab = 0; tab < 2; tab++) {
      const { client } = browser.open(['tabs'], { onError: () => client.clear() })
      read(client, '/notes')
      read(client, '/news')
    }
    await pass(20_000, 50)
    browser.api.reset()
    await pass(5000, 50)
    expect(browser.api.requests).toEqual([])
  })
})

describe('a hydrated state shows while the user is pending', () => {
  async function hydrated(stateUser) {
    const { api, open } = createBrowser('ann')
    const server = connect(api, { user: stateUser })
    server.set('/notes', ['rendered'])
    const { client } = open([], { staleTime: Infinity })
    hydrate(client, dehydrate(server))
    const notes = read(client, '/notes')
    expect(notes.now().data).toEqual(['rendered'])
    await pass(1500)
    return [notes.now().data, api.sent('GET /notes').length]
  }

  test('and stays if it is theirs', async () =>
    expect(await hydrated('ann')).toEqual([['rendered'], 0]))
  test("and is dropped if it is another's", async () =>
    expect(await hydrated('bob')).toEqual([['hers'], 1]))
  test('and is stale if it names nobody', async () =>
    expect(await hydrated(undefined)).toEqual([['hers'], 1]))
})

test('a setUser that follows a query stops, and names userFrom', async () => {
  const { api } = createBrowser('ann')
  const client = connect(api, { user: null })
  const thrown = []
  mount(client, function useAccount() {
    const { data } = useFetch(me)
    useEffect(() => {
      try {
        client.setUser(data?.id ?? null)
      } catch (error) {
        thrown.push(error.message)
      }
    }, [data])
  })
  await pass(20_000, 50)
  expect(thrown[0]).toMatch(/flips.*userFrom/)
  expect(api.requests.length).toBeLessThanOrEqual(7)
})
