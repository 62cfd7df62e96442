// What Chromium's own storage does to a page that is open.

import { randomBytes } from 'node:crypto'
import { expect, test } from 'vitest'
import { eventually, notesApi, setUpPages, soon } from './support'

const visit = setUpPages('./bare-page.ts')

test("writes from before and after the site's data is cleared are stored, and go in order", async () => {
  const api = notesApi()
  const { tab, context, url, setOffline } = await visit(api.handler)
  const page = await tab(() => {
    start()
    window.box = outbox(client, { mutations: { addNote } })
    return box.ready
  })
  async function addAll(texts) {
    await page.evaluate((texts) => texts.forEach((text) => add(text)), texts)
    await eventually(page, () => isStored()).toBe(true)
  }
  await setOffline(true)
  await addAll(['1', '2', '3'])
  const devtools = await context.newCDPSession(page)
  await devtools.send('Storage.clearDataForOrigin', { origin: url, storageTypes: 'all' })
  expect(await page.evaluate(() => indexedDB.databases())).toEqual([])
  await addAll(['4', '5', '6'])

  const all = ['1', '2', '3', '4', '5', '6']
  await eventually(page, () => storedWrites()).toEqual(all)
  await setOffline(false)
  await soon(() => api.notes).toEqual(all)
  expect(await page.evaluate(() => Promise.all(Object.values(outcomes)))).toEqual(all)
  expect(api.posts).toHaveLength(6)
})

test('a write that found the disk full is stored with the next, and both go after a reload', async () => {
  const api = notesApi()
  const { tab, context, url, setOffline } = await visit(api.handler)
  const page = await tab(() => {})
  const devtools = await context.newCDPSession(page)
  await devtools.send('Storage.overrideQuotaForOrigin', { origin: url, quotaSize: 200_000 })
  const boot = () => {
    start()
    window.box = outbox(client, { mutations: { addNote } })
    return box.ready
  }
  await page.evaluate(boot)
  await setOffline(true)
  // Random, as Chromium compresses what it stores.
  const long = randomBytes(500_000).toString('hex')
  await page.evaluate((text) => add(text), long)
  await eventually(page, () => reported).toEqual([expect.stringContaining('full or blocked')])
  expect(await page.evaluate(() => isStored())).toBe(false)

  await devtools.send('Storage.overrideQuotaForOrigin', { origin: url })
  await page.evaluate(() => add('short'))
  await eventually(page, () => isStored()).toBe(true)
  await page.reload()
  await page.evaluate(boot)
  await setOffline(false)
  await soon(() => api.notes.map(({ length }) => length)).toEqual([long.length, 'short'.length])
})

test('an entry that is too deep for IndexedDB is reported, and the rest are stored', async () => {
  const { tab } = await visit()
  const page = await tab(() => {
    start()
    window.saved = persist(client)
    return saved.ready
  })
  await page.evaluate(async () => {
    client.set('/deep', 'an older value')
    await saved.flush()
    let deep = {}
    for (let level = 0; level < 20_000; level++) deep = { deep }
    client.set('/before', 1)
    client.set('/deep', deep)
    client.set('/later', 2)
    await saved.flush()
  })
  expect(await page.evaluate(() => reported)).toEqual([
    expect.stringMatching(/^storage: .*\/deep is not stored: .*(stack|deep)/i),
  ])
  await page.restart()
  const restored = () => ['/before', '/deep', '/later'].map((path) => client.get(path))
  expect(await page.evaluate(restored)).toEqual([1, undefined, 2])
})
