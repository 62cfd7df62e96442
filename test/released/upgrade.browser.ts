// Each fixture is all that a release left in a browser: several apps, told apart by `name`, that
// have `user: 'ann'`, a guest, nobody, and the outbox's own `user` option or, from 0.3.0, a cookie.
// Never edit a fixture.

import { describe, expect, test } from 'vitest'
import { eventually, setUpPages } from '../offline/support'
import { json } from '../support/server'
import first from './fixtures/stored-0.1.0.json'
import second from './fixtures/stored-0.2.0.json'
import third from './fixtures/stored-0.3.0.json'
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

async function openOutbox({ name, user, baseUrl, isText }) {
  start({ user, baseUrl })
  const addForm = { request: (body) => ({ url: '/notes', body }) }
  const addNested = { request: ({ form }) => ({ url: '/notes', body: form }) }
  const store = isText ? localStorage : undefined
  window.box = outbox(client, { name, store, mutations: { addNote, addForm, addNested } })
  await box.ready
}

async function upgradeFrom(fixture, handler = (_, response) => json(response, 'saved')) {
  const site = await visit(handler)
  return { ...site, page: await site.tab(restoreStorage, fixture) }
}

const keysSent = (requests) => requests.map(({ headers }) => headers['idempotency-key'])
const keysStored = (fixture, name) =>
  fixture.databases[`freshet:outbox:${name}`].writes.records.map(([, { key }]) => key)

describe.each([
  ['0.1.0', first, { nobody: false }, { nobody: false, option: 'ann' }],
  [
    '0.2.0',
    second,
    { nobody: false, ann: 'ann', guest: null },
    { nobody: false, option: 'ann', ann: 'ann', guest: null },
  ],
  [
    '0.3.0',
    third,
    { nobody: false, ann: 'ann', guest: null },
    { nobody: false, ann: 'ann', guest: null },
  ],
])('what %s stored', (_, fixture, caches, outboxes) => {
  const upgrade = () => upgradeFrom(fixture)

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
      expect(keysSent(requests)).toEqual(keysStored(fixture, name))
      expect(requests[0].body).toBe('{"text":"Gauge replaced"}')
      for (const { body } of requests.slice(1)) {
        expect(body).toMatch(/Weir is clear.*filename="weir.png".*pixels/s)
      }
    },
  )

  test('for nobody reaches no named user, and is still there afterwards', async () => {
    const { page, requests } = await upgrade()
    const app = { name: 'nobody', user: 'ann', baseUrl: '/api' }
    expect((await page.evaluate(openCache, app)).levels).toBeUndefined()
    await page.evaluate(openOutbox, app)
    await page.evaluate(() => mutate(client, addNote, 'hers'))
    expect(requests.map(({ body }) => body)).toEqual(['{"text":"hers"}'])
    const { records } = fixture.databases['freshet:outbox:nobody'].writes
    expect(await page.evaluate(() => unsent())).toEqual(records.map(() => undefined))
    expect((await page.evaluate(openCache, { ...app, user: false })).photo).toBe('pixels')
  })
})

describe('what 0.3.0 was the first to store', () => {
  test.each(['IndexedDB', 'a text store', 'a page'])(
    'in %s opens: values that JSON lacks, and params in their order',
    async (source) => {
      const { page } = await upgradeFrom(third)
      const found = await page.evaluate(
        async ([source, state]) => {
          start({ user: 'ann', baseUrl: '/api' })
          const options = source === 'IndexedDB' ? { version: 3 } : { store: localStorage }
          if (source === 'a page') hydrate(client, state)
          else await persist(client, { name: 'ann', maxAge: Infinity, ...options }).ready
          const { at, byId, seen, total } = client.get('/levels/summary')
          return [
            [at, byId.get(7), seen.has('a'), total],
            client.get('/levels?order[title]=asc&order[year]=desc'),
            client.get('/levels?order[year]=desc&order[title]=asc'),
          ]
        },
        [source, third.states.ann],
      )
      const summary = [new Date(5), 'weir', true, 12345678901234567890n]
      expect(found).toEqual([summary, ['sorted'], ['reversed']])
    },
  )

  test("in a text store's outbox is sent, under its keys", async () => {
    const { page, requests } = await upgradeFrom(third)
    await page.evaluate(openOutbox, { name: 'text', user: 'ann', baseUrl: '/api', isText: true })
    await eventually(page, () => unsent()).toEqual([])
    const keys = Object.entries(third.local)
      .filter(([name]) => name.startsWith('freshet:outbox:text:write:'))
      .map(([, text]) => JSON.parse(text).key)
    expect(keysSent(requests)).toEqual(keys)
    expect(requests.map(({ body }) => body)).toEqual([
      '{"text":"Gauge replaced"}',
      expect.stringMatching(/name="text"\s+Weir is clear/),
    ])
  })

  test.each([
    ['unanswered', false],
    ['unanswered-text', true],
  ])('in the outbox %s, a write that got a page, goes only by retry()', async (name, isText) => {
    const { page, requests } = await upgradeFrom(third)
    await page.evaluate(openOutbox, { name, user: 'ann', baseUrl: '/api', isText })
    await eventually(page, () => box.unsent()[0]?.error?.message).toContain('got an HTML page')
    expect(requests).toEqual([])
    await page.evaluate(() => box.retry())
    await eventually(page, () => unsent()).toEqual([])
    expect(requests.map(({ body }) => body)).toEqual(['{"text":"Page came back"}'])
  })

  test('as the last user is assumed offline, with their data and their write', async () => {
    const { page, requests, setOffline } = await upgradeFrom(third, (_, response) =>
      json(response, { id: 7 }),
    )
    await setOffline(true)
    const found = await page.evaluate(async () => {
      start({ user: userFrom(query('/me'), (data) => data.id), baseUrl: '/api' })
      const saved = persist(client, { name: 'cookie', version: 3, maxAge: Infinity })
      window.box = outbox(client, { name: 'cookie', mutations: { addNote } })
      await Promise.all([saved.ready, box.ready])
      return [getUser(client), client.get('/levels?day=1').of, unsent()]
    })
    expect(found).toEqual([{ id: '7', status: 'assumed' }, 'cookie', ['Gauge replaced']])

    await setOffline(false)
    await eventually(page, () => unsent()).toEqual([])
    const posts = requests.filter(({ method }) => method === 'POST')
    expect(keysSent(posts)).toEqual(keysStored(third, 'cookie'))
  })
})
