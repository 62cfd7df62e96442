import { Suspense } from 'react'
import { mutate, useSuspenseFetch } from 'react-freshet'
import { persist } from 'react-freshet/offline'
import { sse, useStream } from 'react-freshet/stream'
import { describe, expect, onTestFinished, test } from 'vitest'
import { renderWith } from '../react/helpers'
import {
  accountsApi,
  memoryStore,
  mount,
  openTab,
  pass,
  read,
  signedIn,
  step,
  track,
} from './support'

const addNote = { request: (text) => ({ url: '/notes', body: { text } }) }

function twoTabs(options?) {
  const api = accountsApi()
  return { api, here: signedIn(options, openTab, api), there: signedIn(options, openTab, api) }
}

test.each([
  ['clear', false, ({ client }) => client.clear()],
  ['setUser', 'ann', ({ signIn }) => signIn(null)],
])(
  "useSuspenseFetch waits after another tab's %s, and sends no old token",
  async (_, user, end) => {
    const { api, here, there } = twoTabs({ user })
    const Me = () => <p>{useSuspenseFetch('/me').data}</p>
    await renderWith(here.client, null).show(
      <Suspense fallback={<p>waiting</p>}>
        <Me />
      </Suspense>,
    )
    const visible = () =>
      [...document.querySelectorAll('p')].filter((p) => !p.style.display).map((p) => p.textContent)
    await pass(400)
    expect(visible()).toEqual(['ann'])
    api.reset()

    await step(() => end(there))
    await pass(2000)
    expect(api.requests).toEqual([])
    expect(visible()).toEqual(['waiting'])

    here.account.token = 'bob'
    await step(() => (user ? here.signIn('bob') : here.client.invalidate()))
    await pass(1000)
    expect(visible()).toEqual(['bob'])
  },
)

test("tabs of one user share data, and a tab of another user's takes none", async () => {
  const { api, here, there } = twoTabs()
  const bob = signedIn({ user: 'bob' }, openTab, api)
  read(here.client, '/me')
  here.client.set('/draft', 'hers')
  await pass(400)
  expect([there.client.get('/me'), there.client.get('/draft')]).toEqual(['ann', 'hers'])
  expect([bob.client.get('/me'), bob.client.get('/draft')]).toEqual([undefined, undefined])
})

describe('a tab that hears of a change of user', () => {
  async function afterChange() {
    const { api, here, there } = twoTabs()
    const store = memoryStore()
    onTestFinished(persist(here.client, { store }).stop)
    const me = read(here.client, '/me', { refetchInterval: 1000 })
    await pass(400)
    await step(() => there.signIn('bob'))
    await pass(40)
    api.reset()
    return { api, here, there, me, store, stored: () => [...store.texts.values()].join() }
  }

  test('forgets', async () => {
    const { me, stored } = await afterChange()
    await pass(200)
    expect(me.now().data).toBeUndefined()
    expect(stored()).not.toContain('ann')
  })

  test.each([
    ['a poll', () => {}],
    ['a focus', () => window.dispatchEvent(new Event('focus'))],
    ['a mount', ({ here }) => read(here.client, '/me')],
    ['a stream', ({ here }) => mount(here.client, () => useStream(sse('/events')))],
    [
      'a stream of an fn',
      ({ api, here }) => {
        const fn = async () => (await api.fetch(new Request('http://127.0.0.1:1/events'))).body
        mount(here.client, () => useStream({ key: ['events'], fn }))
      },
    ],
    ['a refetch', ({ me }) => me.now().refetch()],
    ['an invalidation', ({ here }) => here.client.invalidate()],
    ["the other tab's invalidation", ({ there }) => there.client.invalidate()],
    ['a fetch', ({ here }) => track(here.client.fetch('/me'))],
    ['a write', ({ here }) => track(mutate(here.client, addNote, 'late'))],
  ])('sends nothing for %s', async (_, provoke) => {
    const tabs = await afterChange()
    await step(() => provoke(tabs))
    await pass(2000)
    expect(tabs.api.requests).toEqual([])
  })

  test("stores nothing, tells the others nothing, and takes none of the next user's data", async () => {
    const { here, there, stored } = await afterChange()
    here.client.set('/draft', 'hers')
    there.client.set('/inbox', 'his')
    await pass(400)
    expect(stored()).not.toContain('hers')
    expect([there.client.get('/draft'), here.client.get('/inbox')]).toEqual([undefined, undefined])
  })

  test('can still make an uncached call, to sign in', async () => {
    const { here } = await afterChange()
    const call = track(here.client.request('/me'))
    await pass(400)
    expect(call).toEqual({ value: 'ann' })
  })

  test('comes back by itself when its user signs in again in the other tab', async () => {
    const { there, me } = await afterChange()
    await step(() => there.signIn('ann'))
    there.client.set('/draft', 'hers')
    await pass(600)
    expect([me.now().data, there.client.get('/draft')]).toEqual(['ann', 'hers'])
  })

  test('comes back with its own setUser', async () => {
    const { here, there, me, stored } = await afterChange()
    await step(() => here.signIn('bob'))
    here.client.set('/draft', 'his')
    await pass(500)
    expect(me.now().data).toBe('bob')
    expect(there.client.get('/draft')).toBe('his')
    expect(stored()).toContain('his')
  })

  test('comes back with a setUser of the user that it had', async () => {
    const { here, me } = await afterChange()
    await step(() => here.signIn('ann'))
    await pass(500)
    expect(me.now().data).toBe('ann')
  })

  test.each([
    ['the next user', 'bob'],
    ['nobody', null],
  ])('harms no other tab with a setUser of %s', async (_, user) => {
    const { here, there } = await afterChange()
    there.client.set('/inbox', 'his')
    const write = track(mutate(there.client, addNote, 'his'))
    await pass(100)
    await step(() => here.signIn(user))
    await pass(500)
    expect(there.client.get('/inbox')).toBe('his')
    expect(write).toEqual({ value: 'saved for bob' })
  })
})

test("a guest's tab that hears of a sign-in reloads, and stores and shares nothing until it is named", async () => {
  const { here, there } = twoTabs({ user: null })
  const store = memoryStore()
  onTestFinished(persist(here.client, { store }).stop)
  const me = read(here.client, '/me')
  await pass(400)
  here.account.token = 'bob'
  await step(() => there.signIn('bob'))
  await pass(600)
  expect([me.now().data, store.texts.size, there.client.get('/me')]).toEqual(['bob', 0, undefined])

  there.client.set('/draft', 'his')
  await step(() => here.signIn('bob'))
  await pass(600)
  expect([store.texts.size > 0, there.client.get('/me'), there.client.get('/draft')]).toEqual([
    true,
    'bob',
    'his',
  ])
})
