// A write that names the user's query, but signs nobody in or out.

import { mutate, useDebouncedCallback, useMutation } from 'react-freshet'
import { expect, test } from 'vitest'
import { answer, mount, network, pass, read, step, track } from '../together/support'
import { addNote, createBrowser, me } from './support'

const editProfile = {
  request: (name) => ({ url: '/me', method: 'PATCH', body: { name } }),
  invalidates: [me],
}
const saveNote = { request: (text) => ({ url: '/notes/1', method: 'PATCH', body: { text } }) }
const quiet = (p) => void p.catch(() => {})
function browserOf() {
  const browser = createBrowser('ann')
  browser.api.routes['PATCH /me'] = () =>
    browser.isDown ? answer(null, { status: 0, latency: 20 }) : {}
  browser.api.routes['PATCH /notes/1'] = () =>
    browser.isDown ? answer(null, { status: 0, latency: 20 }) : {}
  return browser
}

test('pagehide sends a profile autosave behind one in flight', async () => {
  const browser = browserOf()
  const { client } = browser.open()
  const hook = mount(client, () => useMutation({ ...editProfile, debounce: 400 }))
  read(client, me)
  await pass(400)
  await step(() => hook.now().mutate('A'))
  await pass(440)
  await step(() => hook.now().mutate('An'))
  await step(() => window.dispatchEvent(new Event('pagehide')))
  expect(browser.api.sent('PATCH /me').map((r) => r.body.name)).toEqual(['A', 'An'])
})

test('pagehide sends a note autosave beside a profile edit', async () => {
  const browser = browserOf()
  const { client } = browser.open()
  const profile = mount(client, () => useMutation({ ...editProfile, debounce: 400 }))
  const note = mount(client, () => useMutation({ ...saveNote, debounce: 400 }))
  read(client, me)
  await pass(400)
  await step(() => profile.now().mutate('A'))
  await pass(200)
  await step(() => note.now().mutate('text'))
  await step(() => window.dispatchEvent(new Event('pagehide')))
  expect(browser.api.sent('PATCH /notes/1').length).toBe(1)
})

test('a profile edit that gets no reply leaves later outbox writes their owner', async () => {
  const browser = browserOf()
  const first = browser.open(['outbox', 'persist'])
  read(first.client, '/notes')
  await pass(1000)
  browser.isDown = true
  quiet(mutate(first.client, editProfile, 'A'))
  await pass(5000, 100)
  browser.setOffline(true)
  await pass(60000, 1000)
  quiet(mutate(first.client, addNote, 'offline note'))
  await first.leave()
  browser.setOffline(false)
  const second = browser.open(['outbox', 'persist'])
  read(second.client, '/notes')
  await pass(5000, 100)
  expect({
    notes: browser.notes.ann,
    unsent: second.box.unsent().map((w) => w.error?.message),
  }).toEqual({ notes: ['hers', 'offline note'], unsent: [] })
})

test('a refused profile edit holds up no write, though the query fails', async () => {
  const browser = browserOf()
  const { client } = browser.open()
  const note = mount(client, () => {
    const m = useMutation(saveNote)
    return { ...m, save: useDebouncedCallback(m.mutate, 500) }
  })
  read(client, me)
  await pass(400)
  browser.api.routes['GET /me'] = () => answer(null, { status: 503 })
  browser.api.routes['PATCH /me'] = () => answer(null, { status: 422 })
  await step(() => note.now().save('one'))
  quiet(mutate(client, editProfile, ''))
  await pass(5000, 100)
  await step(() => note.now().mutate('two'))
  await pass(1000)
  expect(browser.api.sent('PATCH /notes/1').map(({ body }) => body.text)).toEqual(['one', 'two'])
})

test('a hidden page sends its outbox with few questions', async () => {
  const browser = browserOf()
  const { client } = browser.open(['outbox'], { focusSource: network(false) })
  read(client, '/notes')
  await pass(1000)
  for (const t of 'abc') quiet(mutate(client, addNote, t))
  await pass(20000, 100)
  expect(browser.notes.ann).toEqual(['hers', 'a', 'b', 'c'])
  expect(browser.api.sent('GET /me').length).toBeLessThan(7)
})

test('a write that waits for an answer which never comes fails after 30 seconds', async () => {
  const browser = browserOf()
  const { client } = browser.open()
  read(client, me)
  await pass(400)
  browser.api.routes['GET /me'] = () => answer(null, { status: 503 })
  const write = track(mutate(client, { ...saveNote, debounce: 100 }, 'draft'))
  void client.invalidate(me)
  await pass(31_000, 500)
  expect(write.error.message).toBe('The write was not sent, as the user may have changed')
  expect(browser.api.sent('PATCH /notes/1')).toEqual([])
})
