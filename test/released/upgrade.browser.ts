// Release 0.1.0 fills the browser's storage, and today's code opens it.

import { expect, test } from 'vitest'
import { json } from '../support/server'
import { eventually, setUpPages, soon } from '../offline/support'

const visit = setUpPages('../released/page.ts')

test('what 0.1.0 kept in IndexedDB opens, with its Dates, Blobs, keys and tags', async () => {
  const page = await (await visit()).open()
  await page.evaluate(async () => {
    downgrade()
    start()
    const saved = persist(client, { version: 3 })
    await saved.ready
    client.set({ url: '/levels', params: { day: 1 }, tags: ['levels'] }, { at: new Date(5) })
    client.set({ key: ['photo', { id: 7 }] }, new Blob(['pixels']))
    await saved.flush()
  })
  await page.reload()
  const seen = await page.evaluate(async () => {
    start()
    await persist(client, { version: 3 }).ready
    const levels = client.get('/levels?day=1')
    client.remove({ tag: 'levels' })
    const photo = await client.get({ key: ['photo', { id: 7 }] }).text()
    return [levels, client.get('/levels?day=1'), photo, reported]
  })
  expect(seen).toEqual([{ at: new Date(5) }, undefined, 'pixels', []])
})

test.each([
  ['with a user', 'ann'],
  ['with no user', undefined],
])('a form that 0.1.0 left in an outbox %s is sent under its key', async (_, name) => {
  let isUp = false
  const { tab, requests } = await visit((_, response) => isUp && json(response, 'saved'))
  async function boot([name, isOld]) {
    if (isOld) downgrade()
    start()
    window.addForm = { request: (body) => ({ url: '/notes', body }) }
    window.box = outbox(client, { mutations: { addForm }, user: name && (() => name) })
    await box.ready
  }
  const page = await tab(boot, [name, true])
  const key = await page.evaluate(() => {
    const form = new FormData()
    form.append('text', 'Weir is clear')
    form.append('photo', new File(['pixels'], 'weir.png'))
    void mutate(client, addForm, form)
    return box.unsent()[0].key
  })
  await soon(() => requests.length).toBe(1)

  isUp = true
  await page.restart([name, false])
  await eventually(page, () => storedWrites()).toEqual([])
  expect(requests[1].headers['idempotency-key']).toBe(key)
  expect(requests[1].body).toMatch(/Weir is clear.*filename="weir.png".*pixels/s)
})

test.each([
  ['old', 'new'],
  ['new', 'old'],
])(
  "with outboxes that name no user, the %s tab's clear() discards the %s tab's unsent write",
  async (first, second) => {
    async function boot(age) {
      if (age === 'old') downgrade()
      start()
      window.box = outbox(client, { mutations: { addNote } })
      await box.ready
    }
    const { tab } = await visit(() => {})
    const [leaving, writing] = [await tab(boot, first), await tab(boot, second)]
    await writing.evaluate(() => {
      window.outcome = mutate(client, addNote, 'hers').catch((error) => error.name)
    })
    await eventually(leaving, () => unsent()).toEqual(['hers'])
    await leaving.evaluate(() => client.clear())
    expect(await writing.evaluate(() => outcome)).toBe('AbortError')
    await eventually(writing, async () => [unsent(), await storedWrites()]).toEqual([[], []])
  },
)
