// Each fixture is all that a release left in a browser: four apps, told apart by `name`, that have
// `user: 'ann'`, a guest, the outbox's own `user` option, and nobody. Never edit a fixture.

import { describe, expect, test } from 'vitest'
import { eventually, setUpPages } from '../offline/support'
import { json } from '../support/server'
import first from './fixtures/stored-0.1.0.json'
import second from './fixtures/stored-0.2.0.json'
import { restoreStorage } from './storage'

const visit = setUpPages('./bare-page.ts')

async function openCache({ name, user, baseUrl, isText }) {
  start({ user, baseUrl })
  const options = isText ? { store: localStorage } : { version: 3 }
  await persist(client, { name, maxAge: Infinity, ...options }).ready
  const levels = client.get('/levels?day=1')
  client.remove({ tag: 'levels' })
  const photo = await client.get({ key: ['photo', { id: 7 }] })?.text()
  return { levels, isTagged: !client.get('/levels?day=1'), photo, reported }
}

async function openOutbox({ name, user, baseUrl }) {
  start({ user, baseUrl })
  const addForm = { request: (body) => ({ url: '/notes', body }) }
  const addNested = { request: ({ form }) => ({ url: '/notes', body: form }) }
  window.box = outbox(client, { name, mutations: { addNote, addForm, addNested } })
  await box.ready
}

describe.each([
  ['0.1.0', first, { nobody: false }, { nobody: false, option: 'ann' }],
  [
    '0.2.0',
    second,
    { nobody: false, ann: 'ann', guest: null },
    { nobody: false, option: 'ann', ann: 'ann', guest: null },
  ],
])('what %s stored', (_, fixture, caches, outboxes) => {
  async function upgrade() {
    const site = await visit((_, response) => json(response, 'saved'))
    return { ...site, page: await site.tab(restoreStorage, fixture) }
  }

  test.each([undefined, '/api'])(
    'in the cache opens whole, under the baseUrl %s',
    async (baseUrl) => {
      const { page } = await upgrade()
      for (const [name, user] of Object.entries(caches)) {
        const whole = { levels: { at: new Date(5), of: name }, isTagged: true, reported: [] }
        const app = { name, user, baseUrl }
        expect(await page.evaluate(openCache, app)).toEqual({ ...whole, photo: 'pixels' })
        expect(await page.evaluate(openCache, { ...app, isText: true })).toEqual(whole)
      }
    },
  )

  test('in a page opens', async () => {
    const { page } = await upgrade()
    for (const [name, user] of Object.entries(caches)) {
      const levels = await page.evaluate(
        ([user, state]) => (start({ user }), hydrate(client, state), client.get('/levels?day=1')),
        [user, fixture.states[name]],
      )
      expect(levels).toEqual({ at: new Date(5), of: name })
    }
  })

  test.each(Object.entries(outboxes))(
    'in the outbox of %s is sent, under its keys',
    async (name, user) => {
      const { page, requests } = await upgrade()
      await page.evaluate(openOutbox, { name, user, baseUrl: '/api' })
      await eventually(page, () => unsent()).toEqual([])
      const { records } = fixture.databases[`freshet:outbox:${name}`].writes
      expect(requests.map(({ headers }) => headers['idempotency-key'])).toEqual(
        records.map(([, { key }]) => key),
      )
      expect(requests[0].body).toBe('{"text":"Gauge replaced"}')
      for (const { body } of requests.slice(1)) {
        expect(body).toMatch(/Weir is clear.*filename="weir.png".*pixels/s)
      }
    },
  )

  test('for nobody reaches no named user, and is still there afterwards', async () => {
    const { page, requests } = await upgrade()
    const app = { name: 'nobody', user: 'ann' }
    expect((await page.evaluate(openCache, app)).levels).toBeUndefined()
    await page.evaluate(openOutbox, app)
    await page.evaluate(() => mutate(client, addNote, 'hers'))
    expect(requests.map(({ body }) => body)).toEqual(['{"text":"hers"}'])
    const { records } = fixture.databases['freshet:outbox:nobody'].writes
    expect(await page.evaluate(() => unsent())).toEqual(records.map(() => undefined))
    expect((await page.evaluate(openCache, { ...app, user: false })).photo).toBe('pixels')
  })
})
