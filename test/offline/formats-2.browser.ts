// What a client with a user writes. Never edit a fixture: a new format gets a new file.

import { expect, test } from 'vitest'
import { json } from '../support/server'
import fixtures from './fixtures/format-2.json'
import { eventually, plant, post, setUpPages, soon } from './support'

const visit = setUpPages()

test('cache records of format 2 open for their user alone, from IndexedDB and from text', async () => {
  const { cacheDatabase, cacheTexts } = fixtures
  const entries = { records: cacheDatabase.records.map((record) => [record, record.id]) }
  const page = await (await visit()).tab(plant, [cacheDatabase.name, { entries }])
  await page.evaluate((texts) => void Object.assign(localStorage, texts), cacheTexts)
  const openAs = (user) =>
    page.evaluate(async (user) => {
      start({ user })
      for (const store of [undefined, localStorage]) {
        const saved = persist(client, { maxAge: Infinity, store })
        await saved.ready
        saved.stop()
      }
      const note = client.get({ key: ['note', 7] })
      client.remove({ tag: 'notes' })
      const isTagged = !client.get({ key: ['note', 7] })
      return { note, isTagged, readings: client.get('/readings?day=1'), reported }
    }, user)

  const nothing = { isTagged: true, reported: [] }
  expect(await openAs(false)).toEqual(nothing)
  expect(await openAs('bob')).toEqual(nothing)
  expect(await openAs(null)).toEqual({ ...nothing, readings: { at: new Date(5), for: 'guest' } })
  expect(await openAs('ann')).toEqual({
    ...nothing,
    note: { text: 'Weir is clear' },
    readings: { at: new Date(5), for: 'ann' },
  })
})

test('an edited list of format 2 goes on from the last row that the server gave', async () => {
  const { name, records } = fixtures.cacheDatabase
  const { tab, requests } = await visit((_, response) => json(response, []))
  const entries = { records: records.map((record) => [record, record.id]) }
  const page = await tab(plant, [name, { entries }])
  const pages = await page.evaluate(async () => {
    start({ user: 'ann', staleTime: Infinity })
    await persist(client, { maxAge: Infinity }).ready
    watchList({
      key: ['feed'],
      initial: 1,
      page: (after) => ({ url: '/posts', params: { after } }),
      next: (rows) => rows.at(-1)?.id,
    })
    return client.get({ key: ['feed'] }).pages
  })
  expect(pages).toEqual([[{ id: 1 }]])
  await page.getByRole('button', { name: 'More' }).click()
  await soon(() => requests.map(({ url }) => url)).toEqual(['/posts?after=2'])
})

test('an outbox record of format 2 is sent with its key and forms, and its messages are heard', async () => {
  const { outboxRecord, outboxState, outboxMessages } = fixtures
  const { tab, requests } = await visit(() => {})
  const writes = { options: { autoIncrement: true }, records: [] }
  const state = { records: [[outboxState, 'current']] }
  const page = await tab(plant, ['freshet:outbox:default', { writes, state }])
  await page.evaluate(async (record) => {
    start({ user: 'ann', onlineSource: { get: () => false, subscribe: () => () => {} } })
    const addForm = { request: ({ form, query }) => ({ url: `/notes?${query}`, body: form }) }
    window.box = outbox(client, { mutations: { addForm } })
    await box.ready
    // In IndexedDB each of these pairs is one array, which JSON cannot say.
    record.forms[0].entries = record.variables.form
    record.forms[1].entries = record.variables.query
    await withOutbox((all) => all.add(record))
  }, outboxRecord)
  const say = (type) => post(page, 'freshet:outbox:default', outboxMessages[type])

  await say('changed')
  await eventually(page, () => box.unsent().map(({ key }) => key)).toEqual([outboxRecord.key])
  await say('sending')
  await say('failed')
  await eventually(page, () => box.unsent()[0].error?.status).toBe(401)
  await say('retry')
  await soon(() => requests).toMatchObject([
    {
      url: '/notes?draft=no',
      body: expect.stringMatching(/name="text"\s+Gauge replaced/),
      headers: { 'idempotency-key': outboxRecord.key },
    },
  ])
  await say('ended')
  await eventually(page, () => storedWrites()).toEqual([])
  expect(await page.evaluate(() => [unsent(), reported])).toEqual([[], []])
})

test("tab messages of format 2 are heard by their user's tabs alone", async () => {
  const page = await (await visit((_, response) => json(response, 'sent'))).open()
  await page.evaluate(() => {
    window.bobs = createClient({ user: 'bob' })
    bobs.set('/own', 'his')
    syncTabs(bobs)
    start({ user: 'ann' })
    syncTabs(client)
    client.subscribe(({ type, entry }) => type === 'invalidate' && calls.push(entry.url))
  })
  const say = (type) => post(page, 'freshet:tabs:default', fixtures.tabMessages[type])
  const ask = () => client.fetch('/me', { staleTime: 0 }).catch((error) => error.name)

  await say('load')
  await eventually(page, () => client.get('/notes')).toEqual([{ id: 1 }])
  await say('set')
  await eventually(page, () => client.get('/draft')).toBe('hers')
  await say('edit')
  await eventually(page, () => client.get('/notes')).toEqual([{ id: 1 }, { id: 2 }])
  await say('invalidate')
  await eventually(page, () => calls).toEqual(['/draft'])
  await say('clear')
  await eventually(page, () => client.get('/notes')).toBeUndefined()
  expect(await page.evaluate(ask)).toBe('sent')
  await say('changeOfUser')
  await eventually(page, ask).toBe('AbortError')
  const his = await page.evaluate(() => ['/own', '/notes', '/draft'].map((url) => bobs.get(url)))
  expect(his).toEqual(['his', undefined, undefined])
})
