// The fixtures are what users' browsers hold. Never edit one: a new format gets a new file.

import { expect, test } from 'vitest'
import fixtures from './fixtures/format-1.json'
import { eventually, notesApi, plant, post, setUpPages, soon } from './support'

const visit = setUpPages('./bare-page.ts')

test('cache records of format 1 open, from IndexedDB and from text', async () => {
  const { cacheRecord, cacheText } = fixtures
  const { tab } = await visit()
  const entries = { records: [[cacheRecord, cacheRecord.id]] }
  const page = await tab(plant, ['freshet:cache:default', { entries }])
  const seen = await page.evaluate(async ({ key, text }) => {
    localStorage.setItem(key, text)
    start()
    await persist(client, { maxAge: Infinity }).ready
    await persist(client, { maxAge: Infinity, store: localStorage }).ready
    const note = client.get({ key: ['note', 7] })
    client.remove({ tag: 'notes' })
    const { at, levels, price, gaps } = client.get({ url: '/readings', params: { day: 1 } })
    return [note, client.get({ key: ['note', 7] }), at, [...levels.get(1n)], price, gaps, reported]
  }, cacheText)
  expect(seen).toEqual([cacheRecord.data, undefined, new Date(5), [NaN], { $: 3 }, [undefined], []])
})

test('an outbox record of format 1 is sent with its key, and its messages are heard', async () => {
  const { outboxRecord, outboxState, outboxMessages } = fixtures
  const api = notesApi()
  api.intercept = () => true
  const { tab } = await visit(api.handler)
  const writes = { options: { autoIncrement: true }, records: [] }
  const state = { records: [[outboxState, 'current']] }
  const page = await tab(plant, ['freshet:outbox:default', { writes, state }])
  await page.evaluate(async (record) => {
    start({ user: 'ann', onlineSource: { get: () => false, subscribe: () => () => {} } })
    client.set('/notes', [])
    window.box = outbox(client, { mutations: { addNote } })
    await box.ready
    await withOutbox((all) => all.add(record))
  }, outboxRecord)
  const say = (type) => post(page, 'freshet:outbox:default', outboxMessages[type])

  await say('changed')
  await eventually(page, () => client.get('/notes')).toEqual(['Gauge replaced?'])
  await say('failed')
  await eventually(page, () => box.unsent()[0].error?.status).toBe(401)
  await say('retry')
  await soon(() => api.posts).toMatchObject([
    { body: '{"text":"Gauge replaced"}', headers: { 'idempotency-key': outboxRecord.key } },
  ])
  await say('ended')
  await eventually(page, () => storedWrites()).toEqual([])
  expect(await page.evaluate(() => client.get('/notes'))).toEqual(['Gauge replaced?'])
})

test('tab messages of format 1 are heard', async () => {
  const page = await (await visit()).open()
  await page.evaluate(() => {
    start()
    for (const url of ['/me', '/todos?page=2', '/todos/8']) client.set(url, 1)
    client.set({ url: '/levels', tags: ['levels'] }, 1)
    syncTabs(client)
    client.subscribe(({ type, entry }) => type === 'invalidate' && calls.push(entry.url))
  })
  const say = (type) => post(page, 'freshet:tabs:default', fixtures.tabMessages[type])

  await say('load')
  await eventually(page, () => client.get('/notes')).toEqual(['loaded'])
  await say('set')
  await eventually(page, () => client.get('/notes')).toEqual(['set'])
  await say('invalidate')
  await eventually(page, () => calls).toEqual(['/notes', '/levels', '/me', '/todos?page=2'])
  await say('clear')
  await eventually(page, () => client.get('/notes')).toBeUndefined()
})
