import { afterEach, expect, test, vi } from 'vitest'
import { createClient, mutate } from 'react-freshet/core'
import { outbox, persist, syncTabs } from 'react-freshet/offline'

afterEach(() => void vi.useRealTimers())

/** A store shaped like AsyncStorage. While `gate` is set, writes wait for it. */
function asyncStore() {
  const items = new Map()
  const store = {
    items,
    gate: undefined,
    getItem: async (key) => items.get(key) ?? null,
    setItem: vi.fn(async (key, text) => (await store.gate, void items.set(key, text))),
    removeItem: async (key) => void items.delete(key),
    getAllKeys: async () => [...items.keys()],
    ids: () => [...items.keys()].map((key) => key.split(':').pop()).sort(),
  }
  return store
}

async function visit(store, options = {}, clientOptions = {}) {
  const onError = vi.fn()
  const client = createClient({ user: false, onError, ...clientOptions })
  const saved = persist(client, { store, ...options })
  await saved.ready
  return { client, onError, ...saved }
}

test('a text store brings back what JSON would spoil', async () => {
  const store = asyncStore()
  const data = {
    at: new Date(5),
    map: new Map([[1n, new Set([NaN, -Infinity])]]),
    lookalike: { $: 'Date', value: 1 },
    list: [undefined, null],
  }
  const first = await visit(store)
  first.client.set({ key: ['rich', new Date(1)] }, data)
  await first.flush()
  const { client } = await visit(store)
  expect(client.get({ key: ['rich', new Date(1)] })).toEqual(data)
})

test('a text store leaves out binary data and cycles, and reports that once', async () => {
  const store = asyncStore()
  const { client, flush, onError } = await visit(store)
  const cycle = []
  cycle.push(cycle)
  client.set('/blob', new Blob(['x']))
  client.set('/cycle', cycle)
  client.set('/plain', 1)
  await flush()
  expect(store.ids()).toEqual(['/plain'])
  expect(onError.mock.calls.map(([error]) => error.message)).toEqual([
    '/blob is not stored: it holds a Blob, which a text store cannot keep',
  ])
})

test('text that does not parse is reported, and the rest load', async () => {
  const store = asyncStore()
  const first = await visit(store)
  first.client.set('/good', 1)
  await first.flush()
  store.items.set('freshet:cache:default:/bad', '{"format":1,')
  const { client, onError } = await visit(store)
  expect(client.get('/good')).toBe(1)
  expect(onError).toHaveBeenCalledExactlyOnceWith(
    expect.objectContaining({ message: expect.stringContaining('/bad is corrupt') }),
    { kind: 'storage' },
  )
})

test.each([
  ['a match', '/notes'],
  ['a predicate on the data', (entry) => entry.data === 'note'],
])('include narrows what is stored and restored, as %s', async (_, include) => {
  const store = asyncStore()
  const wide = await visit(store)
  wide.client.set('/notes/1', 'note')
  wide.client.set('/me', 'me')
  await wide.flush()
  const { client, flush } = await visit(store, { include })
  expect([client.get('/notes/1'), client.get('/me')]).toEqual(['note', undefined])
  client.set('/other', 'other')
  await flush()
  expect(store.ids()).toEqual(['/notes/1'])
})

test.each([
  ['maxAge', { version: 1, maxAge: 999 }, []],
  ['another version', { version: 2 }, []],
  ['neither', { version: 1, maxAge: 1000 }, ['/a']],
])('a record that expires by %s', async (_, options, left) => {
  vi.useFakeTimers({ toFake: ['Date'] })
  const store = asyncStore()
  const first = await visit(store, { version: 1 })
  first.client.set('/a', 1)
  await first.flush()
  vi.advanceTimersByTime(1000)
  const { client, flush } = await visit(store, options)
  await flush()
  expect(store.ids()).toEqual(left)
  expect(client.get('/a')).toBe(left.length ? 1 : undefined)
})

test('no more than maxEntries are stored, and the oldest go first', async () => {
  vi.useFakeTimers({ toFake: ['Date'] })
  const store = asyncStore()
  const first = await visit(store, {}, { maxEntries: 3 })
  for (const url of ['/e', '/d', '/c', '/b', '/a']) {
    vi.advanceTimersByTime(1)
    first.client.set(url, 1)
  }
  await first.flush()
  expect(store.ids()).toEqual(['/a', '/b', '/c'])
  await (await visit(store, {}, { maxEntries: 2 })).flush()
  expect(store.ids()).toEqual(['/a', '/b'])
})

test('a write in flight does not outlive clear(), and later data is stored', async () => {
  const store = asyncStore()
  const { client, flush } = await visit(store)
  let open
  store.gate = new Promise((resolve) => (open = resolve))
  client.set('/old', 1)
  void flush()
  await vi.waitFor(() => expect(store.setItem).toHaveBeenCalled())
  client.clear()
  client.set('/new', 2)
  open()
  await flush()
  expect(store.ids()).toEqual(['/new'])
})

test('clear() during a restore lets nothing back in', async () => {
  const store = asyncStore()
  const first = await visit(store)
  first.client.set('/a', 1)
  await first.flush()
  const client = createClient({ user: false })
  const { getItem } = store
  store.getItem = (key) => getItem(key).finally(client.clear)
  await persist(client, { store }).ready
  expect(client.get('/a')).toBeUndefined()
})

test('a successful write is stored, and a refused one is not', async () => {
  const store = asyncStore()
  const first = await visit(store)
  first.client.set('/list', [])
  const optimistic = (item, update) => update('/list', (list) => [...list, item])
  await mutate(first.client, { fn: () => {}, optimistic }, 'accepted')
  await mutate(first.client, { fn: () => Promise.reject('no'), optimistic }, 'refused').catch(
    String,
  )
  await first.flush()
  expect((await visit(store)).client.get('/list')).toEqual(['accepted'])
})

test('names keep two caches in one store apart, and stop() ends the writing', async () => {
  const store = asyncStore()
  const [a, b] = [await visit(store, { name: 'a' }), await visit(store, { name: 'a:b' })]
  b.client.set('/kept', 1)
  b.stop()
  b.client.set('/late', 1)
  await b.flush()
  a.client.clear()
  await a.flush()
  expect(store.ids()).toEqual(['/kept'])
})

test('on a server nothing is stored or shared, and writes go out as usual', async () => {
  const open = vi.spyOn(globalThis, 'BroadcastChannel')
  const onError = vi.fn()
  const client = createClient({ user: false, onError })
  const double = { fn: (value) => value * 2 }
  await Promise.all([persist(client).ready, outbox(client, { mutations: { double } }).ready])
  syncTabs(client)
  expect(await mutate(client, double, 2)).toBe(4)
  expect(open).not.toHaveBeenCalled()
  expect(onError).not.toHaveBeenCalled()
})

const fn = () => {}
test.each([
  [(client) => persist(client, { maxAge: -1 }), /maxAge must be a number/],
  [(client) => persist(client, { version: {} }), /version must be/],
  [(client) => persist(client, { store: new Map() }), /store needs getItem/],
  [(client) => syncTabs(client, { name: 7 }), /name must be a string/],
  [() => syncTabs({}), /Expected a client/],
  [(client) => outbox(client), /outbox needs mutations/],
  [(client) => outbox(client, { mutations: [{ fn }] }), /outbox needs mutations/],
  [(client) => outbox(client, { mutations: { a: {} } }), /request or fn/],
  [(client) => outbox(client, { mutations: { a: { fn }, b: { fn } } }), /"a" and "b" share/],
  [(client) => outbox(client, { mutations: {}, user: 'ann' }), /Pass user to createClient/],
])('bad input gets an error that names it: %#', (call, message) => {
  expect(() => call(createClient({ user: false }))).toThrow(message)
})
