import { expect, test } from 'vitest'
import { json } from '../support/server'
import { eventually, notesApi, runAndHalt, setUpPages, shows, soon } from './support'

const visit = setUpPages()

async function boot({ client: clientOptions, ...options } = {}) {
  start(clientOptions)
  window.saved = persist(client, options)
  await saved.ready
}

/** Sets each value under its URL, and waits until that is stored. */
const store = (page, values) =>
  page.evaluate((values) => {
    for (const [url, value] of Object.entries(values)) client.set(url, value)
    return saved.flush()
  }, values)

test('after a reload data shows from storage, then revalidates; offline it stays', async () => {
  const api = notesApi()
  const { tab, setOffline } = await visit(api.handler)
  api.notes = ['old']
  const page = await tab(() => {
    start({ staleTime: 0, retry: 1 })
    persist(client)
    watch('/notes')
  })
  await eventually(page, () => client.get('/notes') && storedIds()).toEqual(['/notes'])

  let release
  api.notes = ['new']
  api.intercept = (_, __, answer) => (release = answer)
  await page.restart()
  await shows(page, ['old'])
  await soon(() => release).toBeDefined()
  release()
  await shows(page, ['new'])
  await eventually(page, () => withCache(async (all) => (await all.get('/notes')).data)).toEqual([
    'new',
  ])

  await setOffline(true)
  await page.restart()
  await page.waitForSelector('[data-paused=true][data-status=success]')
  await shows(page, ['new'])
})

test('restored data is fresh for its staleTime, unless it was invalidated or evicted', async () => {
  const { tab, requests } = await visit((_, response) => json(response, 'reloaded'))
  const page = await tab(boot, { client: { staleTime: Infinity } })
  await store(page, { '/fresh': 'kept', '/invalid': 'kept' })
  await page.evaluate(async () => {
    client.set({ url: '/evicted', gcTime: 0 }, 'kept')
    await client.fetch({ key: ['built'], fn: ({ load }) => load('/fresh') })
    await client.invalidate('/invalid')
    await saved.flush()
  })
  await page.restart()
  const loaded = await page.evaluate(() =>
    Promise.all(
      ['/fresh', '/invalid', '/evicted', { key: ['built'], fn: () => 'rebuilt' }].map((query) =>
        client.fetch(query),
      ),
    ),
  )
  expect(loaded).toEqual(['kept', 'reloaded', 'reloaded', 'rebuilt'])
  expect(requests).toHaveLength(2)
})

test('restoring overwrites neither a set nor a removal, and keeps an error', async () => {
  const { tab } = await visit()
  const page = await tab(boot)
  await store(page, { '/set': 'stored', '/removed': 'stored', '/failed': 'stored' })
  await page.reload()
  const seen = await page.evaluate(async () => {
    start()
    watch('/failed')
    await client.prefetch('/failed')
    window.saved = persist(client)
    client.set('/set', 'newer')
    client.set('/removed', 'newer')
    client.remove('/removed')
    await saved.flush()
    return [client.get('/set'), client.get('/removed'), await storedIds()]
  })
  expect(seen).toEqual(['newer', undefined, ['/failed', '/set']])
  await shows(page, '"stored"')
  expect(await page.getAttribute('#data', 'data-status')).toBe('error')
})

test('data restored before hydration causes no mismatch, and shows after it', async () => {
  const { tab, errors } = await visit(() => {})
  const page = await tab(boot)
  await store(page, { '/notes': ['stored'] })
  await page.restart()
  await page.evaluate(() => {
    if (!client.get('/notes')) throw new Error('Nothing was restored')
    hydrateReader('/notes', '<p id="data" data-status="loading" data-paused="false">loading</p>')
    document.getElementById('data').fromServer = true
  })
  await shows(page, ['stored'])
  expect(await page.evaluate(() => document.getElementById('data').fromServer)).toBe(true)
  expect([...errors, ...(await page.evaluate(() => reported))]).toEqual([])
})

test('with 5,000 entries stored, restoring writes none and changing one writes one', async () => {
  const { tab } = await visit()
  const page = await tab(boot)
  await store(page, Object.fromEntries(Array.from({ length: 5000 }, (_, id) => [`/n/${id}`, id])))
  await page.reload()
  const seen = await page.evaluate(async () => {
    const written = []
    const { put } = IDBObjectStore.prototype
    IDBObjectStore.prototype.put = function (value, key) {
      written.push(key)
      return put.call(this, value, key)
    }
    start()
    const { ready, flush } = persist(client)
    await ready
    const restored = Array.from({ length: 5000 }).filter((_, id) => client.get(`/n/${id}`) === id)
    for (const value of [1, 2, 3]) client.set('/n/7', value)
    await flush()
    return { restored: restored.length, written }
  })
  expect(seen).toEqual({ restored: 5000, written: ['/n/7'] })
})

test('no optimistic layer, error or header value is stored', async () => {
  const api = notesApi()
  api.notes = ['loaded']
  api.intercept = ({ method, url }, response) =>
    method === 'POST' || (url === '/broken' && response.writeHead(500).end())
  const page = await (await visit(api.handler)).tab(boot)
  const records = await page.evaluate(async () => {
    user = 'secret-token'
    await client.fetch('/notes')
    await client.fetch({ url: '/private', headers: { 'x-key': 'secret-key' } })
    await client.prefetch('/broken')
    add('guess')
    client.set('/notes', (notes) => [...notes, 'set'])
    await saved.flush()
    return withCache((all) => all.getAll())
  })
  expect(await page.evaluate(() => client.get('/notes'))).toEqual(['loaded', 'set', 'guess?'])
  expect(records).toMatchObject([{ id: '/notes', data: ['loaded', 'set'] }])
  expect(JSON.stringify(records)).not.toContain('secret')
})

test('Dates, Maps, Blobs and cycles come back; a class instance is left out and reported', async () => {
  const page = await (await visit()).tab(boot)
  await store(page, { '/money': 'old' })
  await page.evaluate(() => {
    const rich = { at: new Date(5), map: new Map([[1n, 2]]), blob: new Blob(['bytes']) }
    client.set({ key: ['rich', new Date(1)] }, Object.assign(rich, { self: rich }))
    client.set('/money', [new (class Money {})()])
    return saved.flush()
  })
  expect(await page.evaluate(() => reported)).toEqual([
    'storage: /money is not stored: it holds a class instance',
  ])
  await page.restart()
  const seen = await page.evaluate(async () => {
    const { at, map, blob, self } = client.get({ key: ['rich', new Date(1)] })
    return [at.getTime(), map.get(1n), await blob.text(), !!self.self, client.get('/money')]
  })
  expect(seen).toEqual([5, 2, 'bytes', true, undefined])
})

test('an evicted entry is read back on a later miss', async () => {
  const page = await (await visit(() => {})).tab(boot, { client: { gcTime: 0 } })
  await store(page, { '/notes': ['stored'] })
  await eventually(page, () => client.get('/notes')).toBeUndefined()
  await page.evaluate(() => saved.flush().then(() => void watch('/notes')))
  await shows(page, ['stored'])
})

test('clear() wipes the store, also with a write in flight or if the page runs no more', async () => {
  const { tab, open } = await visit()
  const page = await tab(boot)
  await store(page, { '/a': 1 })
  const left = await page.evaluate(async () => {
    const { put } = IDBObjectStore.prototype
    IDBObjectStore.prototype.put = function (...args) {
      queueMicrotask(client.clear)
      IDBObjectStore.prototype.put = put
      return put.apply(this, args)
    }
    for (let id = 0; id < 100; id++) client.set(`/n/${id}`, id)
    await saved.flush()
    return storedIds()
  })
  expect(left).toEqual([])

  await store(page, { '/b': 2 })
  await runAndHalt(page, () => client.clear())
  await eventually(await open(), () => storedIds()).toEqual([])
})

test('a sign-out that leaves before the database has opened is finished by the next visit', async () => {
  const { tab } = await visit()
  await store(await tab(boot), { '/a': 1 })
  await tab(() => {
    indexedDB.open = () => new EventTarget()
    start()
    persist(client)
    client.clear()
  })
  const page = await tab(boot)
  const found = await page.evaluate(async () => [client.get('/a'), await storedIds()])
  expect(found).toEqual([undefined, []])
  expect(await page.evaluate(() => localStorage.length)).toBe(0)
})

test('changes that wait to be written are written when the page is hidden', async () => {
  const { tab, open } = await visit()
  await runAndHalt(await tab(boot), () => {
    client.set('/last', 1)
    document.dispatchEvent(new Event('visibilitychange'))
  })
  await eventually(await open(), () => storedIds()).toEqual(['/last'])
})

test('a corrupt record is skipped and reported, and one of a newer format is left alone', async () => {
  const page = await (await visit()).tab(boot)
  await store(page, { '/a': 1, '/z': 2 })
  await page.evaluate(() =>
    withCache((all) => Promise.all([all.put('junk', '/bad?q=1'), all.put({ format: 4 }, '/new')])),
  )
  await page.restart()
  const seen = await page.evaluate(async () => {
    const data = ['/a', '/z', '/new'].map(client.get)
    client.set('/new', 'mine')
    await saved.flush()
    return [data, reported, await storedIds(), await withCache((all) => all.get('/new'))]
  })
  expect(seen).toEqual([
    [1, 2, undefined],
    ['storage: The stored record of /bad is corrupt, and was skipped'],
    ['/a', '/new', '/z'],
    { format: 4 },
  ])
})

const FULL = ['storage: The store is full or blocked: the cache goes on in memory']

test('a full IndexedDB is reported once, and the app goes on in memory', async () => {
  const { open, url, context } = await visit()
  const page = await open()
  const session = await context.newCDPSession(page)
  await session.send('Storage.overrideQuotaForOrigin', { origin: url, quotaSize: 200_000 })
  await page.evaluate(boot)
  const seen = await page.evaluate(async () => {
    for (const url of ['/a', '/b']) {
      client.set(url, Float64Array.from({ length: 100_000 }, Math.random))
      await saved.flush()
    }
    return [client.get('/b').length, reported, await storedIds()]
  })
  expect(seen).toEqual([100_000, FULL, []])
})

test('a database that cannot be opened is reported once, and the app goes on', async () => {
  const page = await (await visit()).open()
  await page.evaluate(async () => {
    const request = indexedDB.open('freshet:cache:default', 2)
    await new Promise((resolve) => (request.onsuccess = resolve))
  })
  await page.evaluate(boot)
  await store(page, { '/a': 1, '/b': 2 })
  expect(await page.evaluate(() => [client.get('/b'), reported])).toEqual([2, FULL])
})

test('localStorage fits, keeps the keys of others, and drops what passes its quota', async () => {
  const page = await (
    await visit()
  ).tab(async () => {
    start()
    window.saved = persist(client, { store: localStorage })
    await saved.ready
  })
  await store(page, { '/small': 1, '/grows': 'short' })
  await page.evaluate(() => {
    localStorage.theme = 'dark'
    client.set('/grows', 'x'.repeat(6 * 2 ** 20))
    return saved.flush()
  })
  expect(await page.evaluate(() => reported)).toEqual(FULL)
  await page.restart()
  expect(await page.evaluate(() => ['/small', '/grows'].map(client.get))).toEqual([1, undefined])
  await page.evaluate(() => (client.clear(), saved.flush()))
  expect(await page.evaluate(() => Object.keys(localStorage))).toEqual(['theme'])
})
