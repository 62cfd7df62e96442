// The outbox, when a cookie expires or changes unseen.

import { getUser, mutate, useMutation, useUser } from 'react-freshet'
import { outbox } from 'react-freshet/offline'
import { expect, onTestFinished, test } from 'vitest'
import { answer, every, mount, network, pass, step, track } from '../together/support'
import { addNote, createBrowser, plainNote, signIn } from './support'

test('a debounced write is kept for its user when her cookie expires', async () => {
  const browser = createBrowser('ann')
  const { client } = browser.open()
  const save = { ...plainNote, queue: 'note', debounce: 400 }
  const box = outbox(client, { mutations: { save }, store: browser.disk })
  onTestFinished(box.stop)
  const hook = mount(client, () => useMutation(save))
  await pass(1000)
  await every(200, 50, (n) => hook.now().mutate(`typed ${n}`))
  browser.cookie = null
  void client.prefetch('/notes')
  await every(100, 3, (n) => hook.now().mutate(`typed ${50 + n}`))
  await every(100, 3, () => hook.now().mutate('typed 53'))
  await pass(3000)
  expect(getUser(client).id).toBe(null)
  void mutate(client, signIn, 'ann')
  await pass(5000)
  expect(browser.notes.ann).toEqual(['hers', 'typed 53'])
})

test('an outbox write that meets the 403 of an expired session is kept for its user', async () => {
  const browser = createBrowser('ann')
  for (const route of ['GET /me', 'POST /notes']) {
    const own = browser.api.routes[route]
    browser.api.routes[route] = (r) => (browser.cookie ? own(r) : answer(null, { status: 403 }))
  }
  const { client } = browser.open(['outbox'])
  await pass(1000)
  browser.cookie = null
  void mutate(client, addNote, 'x').catch(() => {})
  await pass(3000)
  const user = getUser(client).id
  void mutate(client, signIn, 'ann')
  await pass(3000)
  expect([user, browser.notes.ann]).toEqual([null, ['hers', 'x']])
})

test("a guest's write is listed for whoever signs in, and goes by retry(key)", async () => {
  const browser = createBrowser('ann')
  const { client, box } = browser.open(['outbox'])
  await pass(1000)
  browser.cookie = null
  void client.prefetch('/notes')
  await pass(1000)
  void mutate(client, addNote, "ann's secret").catch(() => {})
  await pass(60_000, 100)
  void mutate(client, signIn, 'ann')
  await pass(5000)
  const [listed] = box.unsent()
  expect([listed.variables, listed.error.message]).toEqual([
    undefined,
    expect.stringContaining('names no user'),
  ])
  box.retry(listed.key)
  await pass(2000)
  expect(browser.notes.ann).toEqual(['hers', "ann's secret"])
})

test('the outbox asks after a hidden page, though it sent a write as the page was hidden', async () => {
  const browser = createBrowser('ann')
  const focus = network(true)
  const { client } = browser.open(['outbox'], { focusSource: focus })
  mount(client, () => useUser())
  await pass(1000)
  await step(() => (focus.set(false), mutate(client, addNote, 'one')))
  await pass(5000)
  browser.cookie = 'bob'
  await step(() => focus.set(true))
  await pass(100)
  void mutate(client, addNote, "ann's secret").catch(() => {})
  await pass(3000)
  expect(browser.notes.bob).toEqual(['his'])
})

test('stopping the outbox reports no failure for the writes that stay stored', async () => {
  const browser = createBrowser('ann')
  const { client, box, onError } = browser.open(['outbox'])
  await pass(1000)
  browser.setOffline(true)
  const write = track(mutate(client, addNote, 'x'))
  await pass(200)
  box.stop()
  await pass(200)
  expect([write.error.name, onError.mock.calls]).toEqual(['AbortError', []])
})
