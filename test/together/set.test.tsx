import { describe, expect, test, vi } from 'vitest'
import {
  answer,
  connect,
  createApi,
  every,
  LATENCY,
  network,
  pass,
  read,
  rowsOf,
  step,
} from './support'

/** A mounted query that holds `before`, in the middle of a reload that will bring `reply`. */
async function reloading(before, reply) {
  const api = createApi({ 'GET /data': () => reply })
  const client = connect(api, { staleTime: Infinity })
  client.set('/data', before)
  const hook = read(client, '/data')
  await step(() => hook.now().refetch())
  await pass(100)
  return { api, client, hook }
}

test('a value aborts the load under way, and stands', async () => {
  const { api, client, hook } = await reloading('old', 'loaded')
  await step(() => client.set('/data', 'set'))
  await pass(1000)
  expect(api.requests.map(({ signal }) => signal.aborted)).toEqual([true])
  expect(hook.now()).toMatchObject({ data: 'set', fetching: false })
})

describe('an updater during a load', () => {
  const add = (item) => (items) => [...items, item]
  const put = (fields) => (data) => ({ ...data, ...fields })

  test('aborts nothing, shows at once, and runs once', async () => {
    const { api, client, hook } = await reloading(['a'], ['a', 'b'])
    const updater = vi.fn(add('c'))
    await step(() => client.set('/data', updater))
    expect(hook.now()).toMatchObject({ data: ['a', 'c'], fetching: true })
    await pass(1000)
    expect(api.requests.filter(({ signal }) => signal.aborted)).toEqual([])
    expect(updater).toHaveBeenCalledOnce()
  })

  const drop = (id) => (rows) => rows.filter((row) => row.id !== id)
  test.each([
    ['finds its value there', { n: 1 }, [put({ n: 1 })], { n: 2 }],
    ['finds no row to remove', rowsOf(1), [drop(2)], rowsOf(1, 2)],
    ['changes a field back', { n: 1 }, [put({ n: 2 }), put({ n: 1 })], { n: 2 }],
    ['removes the row that another added', rowsOf(1), [add({ id: 2 }), drop(2)], rowsOf(1, 2)],
    [
      'changes a field back after many others',
      { n: 1, m: 0 },
      [
        ...Array.from({ length: 20 }, (_, m) => put({ m: m + 1 })),
        put({ n: 2 }),
        put({ n: 1, m: 0 }),
      ],
      { n: 2, m: 0 },
    ],
  ])('that %s does not lose to an older reply', async (_, before, updaters, older) => {
    const replies = [older]
    const api = createApi({ 'GET /data': () => replies.pop() ?? before })
    const client = connect(api, { staleTime: Infinity })
    client.set('/data', before)
    const hook = read(client, '/data')
    await step(() => hook.now().refetch())
    await pass(100)
    for (const updater of updaters) await step(() => client.set('/data', updater))
    await pass(2000)
    expect(hook.now()).toMatchObject({ data: before, stale: false })
    expect(api.requests).toHaveLength(2)
  })

  test('that changes nothing costs no request if the reply changes nothing', async () => {
    const { api, client } = await reloading({ n: 1 }, { n: 1 })
    await step(() => client.set('/data', put({ n: 1 })))
    await pass(2000)
    expect(api.requests).toHaveLength(1)
  })

  test.each([
    ['adds a row', rowsOf(1), add({ id: 3 }), rowsOf(1, 2), rowsOf(1, 2, 3)],
    ['adds a row that the reply has', rowsOf(1), add({ id: 3 }), rowsOf(1, 2, 3), rowsOf(1, 2, 3)],
    ['adds a row at the top', rowsOf(1), (r) => [{ id: 3 }, ...r], rowsOf(1, 2), rowsOf(3, 1, 2)],
    ['removes a row', rowsOf(1, 2), (rows) => rows.slice(1), rowsOf(1, 2, 3), rowsOf(2, 3)],
    ['adds a row as the reply drops one', rowsOf(1, 2), add({ id: 3 }), rowsOf(2), rowsOf(2, 3)],
    ['adds an item with no id', ['a'], add('c'), ['a', 'b'], ['a', 'c']],
    ['adds an item that the reply has', ['a'], add('b'), ['a', 'b'], ['a', 'b']],
    ['adds an equal object', [{ n: 1 }], add({ n: 2 }), [{ n: 1 }, { n: 2 }], [{ n: 1 }, { n: 2 }]],
    [
      'changes a row with an _id',
      [{ _id: 'a' }, { _id: 'b' }],
      ([a, b]) => [{ ...a, done: true }, b],
      [{ _id: 'a', likes: 1 }, { _id: 'b' }],
      [{ _id: 'a', likes: 1, done: true }, { _id: 'b' }],
    ],
    [
      'deletes a row with an _id',
      [{ _id: 'a' }, { _id: 'b' }],
      (rows) => rows.slice(1),
      [{ _id: 'a', likes: 1 }, { _id: 'b' }],
      [{ _id: 'b' }],
    ],
    ['changes a tuple', [3, 5], ([, no]) => [8, no], [7, 5], [8, 5]],
    [
      'moves a window',
      rowsOf(3, 2, 1),
      (rows) => [{ id: 6 }, ...rows].slice(0, 3),
      rowsOf(5, 4, 3),
      rowsOf(6, 5, 4, 3),
    ],
    [
      'marks all rows',
      rowsOf(1),
      (rows) => rows.map(put({ read: true })),
      rowsOf(2, 1),
      [{ id: 2 }, { id: 1, read: true }],
    ],
    ['sorts the rows', rowsOf(1, 2), (rows) => rows.toReversed(), rowsOf(1, 2, 3), rowsOf(2, 1, 3)],
    ['changes another field', { a: 1, b: 1 }, put({ a: 2 }), { a: 1, b: 2 }, { a: 2, b: 2 }],
    ['removes a field', { a: 1, b: 1 }, ({ b }) => ({ b }), { a: 1, b: 2 }, { b: 2 }],
    [
      'changes another field of a row that has moved',
      [{ id: 1, a: 1, b: 1 }],
      (rows) => rows.map(put({ a: 2 })),
      [{ id: 2 }, { id: 1, a: 1, b: 2 }],
      [{ id: 2 }, { id: 1, a: 2, b: 2 }],
    ],
    [
      'adds a row to a nested list',
      { page: { rows: rowsOf(1), title: 'old' } },
      ({ page }) => ({ page: { ...page, rows: [...page.rows, { id: 3 }] } }),
      { page: { rows: rowsOf(1, 2), title: 'new' } },
      { page: { rows: rowsOf(1, 2, 3), title: 'new' } },
    ],
  ])(
    'that %s shows as a guess, until a refetch brings the truth',
    async (_, before, updater, reply, merged) => {
      const { api, client, hook } = await reloading(before, reply)
      await step(() => client.set('/data', updater))
      api.routes['GET /data'] = () => 'the truth'
      await pass(LATENCY)
      expect(hook.now().data).toStrictEqual(merged)
      expect(hook.now().stale).toBe(true)
      await pass(5000)
      expect(hook.now()).toMatchObject({ data: 'the truth', stale: false })
      expect(api.requests).toHaveLength(2)
    },
  )

  test('does not double a count that the reply has too, and checks it with one reload', async () => {
    const { api, client, hook } = await reloading({ count: 1 }, { count: 2 })
    await step(() => client.set('/data', ({ count }) => ({ count: count + 1 })))
    await pass(2000)
    expect(new Set(hook.renders.map(({ data }) => data.count))).toEqual(new Set([1, 2]))
    expect(api.requests).toHaveLength(2)
  })

  test('wins a field that the reply has changed too, and one reload follows', async () => {
    const { api, client, hook } = await reloading({ a: 1, b: 1 }, { a: 2, b: 2 })
    await step(() => client.set('/data', put({ a: 3 })))
    api.routes['GET /data'] = () => ({ a: 4, b: 2 })
    await pass(LATENCY)
    expect(hook.now().data).toEqual({ a: 3, b: 2 })
    await pass(2000)
    expect(hook.now().data).toEqual({ a: 4, b: 2 })
    expect(api.requests).toHaveLength(2)
  })

  test('keeps its edit, with no refetch, if the reply has no news', async () => {
    const { api, client, hook } = await reloading(['a'], ['a'])
    await step(() => client.set('/data', add('b')))
    await pass(5000)
    expect(hook.now()).toMatchObject({ data: ['a', 'b'], stale: false })
    expect(api.requests).toHaveLength(1)
  })
})

describe('on a busy feed', () => {
  async function busyFeed(options?, hookOptions?) {
    const server = { price: 0, news: 0 }
    const api = createApi({ 'GET /data': () => ({ ...server, news: ++server.news }) })
    const client = connect(api, { staleTime: Infinity, ...options })
    const hook = read(client, '/data', hookOptions)
    await pass(400)
    api.reset()
    await step(() => void hook.now().refetch())
    const push = () => client.set('/data', (data) => ({ ...data, price: ++server.price }))
    return { api, client, hook, server, pushFor: (ms) => every(100, ms / 100, push) }
  }

  test('three refetches follow a guess, and one more when the edits have paused for 2 s', async () => {
    const { api, hook, server, pushFor } = await busyFeed()
    await pushFor(10_000)
    await pass(1800)
    expect([api.requests.length, hook.now().stale]).toEqual([4, true])
    await pass(5000)
    expect(api.requests).toHaveLength(5)
    expect(hook.now()).toMatchObject({ data: server, stale: false })
  })

  test('a new subscriber adds no request, and an invalidation or a refetch always does', async () => {
    const { api, client, hook, pushFor } = await busyFeed()
    await pushFor(4000)
    read(client, '/data')
    await pushFor(1000)
    expect(api.requests).toHaveLength(4)
    await step(() => void client.invalidate('/data'))
    await pushFor(1000)
    await step(() => void hook.now().refetch())
    await pushFor(1000)
    expect(api.requests).toHaveLength(6)
  })

  test('polls go on', async () => {
    const { api, pushFor } = await busyFeed({}, { refetchInterval: 700 })
    await pushFor(5000)
    api.reset()
    await pushFor(5000)
    expect(api.requests).toHaveLength(5)
  })

  test('a hidden page waits until it is shown', async () => {
    const focusSource = network(false)
    const { api, hook, server, pushFor } = await busyFeed({ focusSource, refetchOnFocus: false })
    await pushFor(1000)
    await pass(5000)
    expect(api.requests).toHaveLength(1)
    await step(() => focusSource.set(true))
    await pass(400)
    expect(hook.now()).toMatchObject({ data: server, stale: false })
  })

  test('an unused entry stays stale, and its next subscriber refetches', async () => {
    const { api, client, hook, pushFor } = await busyFeed()
    await pushFor(4000)
    await hook.unmount()
    await pass(5000)
    expect(api.requests).toHaveLength(4)
    read(client, '/data')
    await pass(20)
    expect(api.requests).toHaveLength(5)
  })
})

describe('an updater with no load under way', () => {
  test('does not make stale data fresh', async () => {
    const api = createApi({ 'GET /count': () => 10 })
    const client = connect(api, { staleTime: 1000 })
    client.set('/count', 1)
    await pass(1100)
    client.set('/count', (count) => count + 1)
    const hook = read(client, '/count')
    expect(hook.now().data).toBe(2)
    await pass(400)
    expect(hook.now().data).toBe(10)
  })

  test('does not delay a poll', async () => {
    const api = createApi({ 'GET /count': () => 10 })
    const client = connect(api)
    read(client, '/count', { refetchInterval: 1000 })
    await pass(LATENCY + 900)
    await step(() => client.set('/count', (count) => count + 1))
    await pass(140)
    expect(api.requests).toHaveLength(2)
  })

  test('counts as a value when it makes the first data', async () => {
    const api = createApi({})
    const client = connect(api)
    client.set('/rows', (rows = []) => [...rows, 'first'])
    const hook = read(client, '/rows')
    await pass(400)
    expect(hook.now().data).toEqual(['first'])
    expect(api.requests).toEqual([])
  })
})

test.each([
  ['changes nothing', (rows) => rows && [...rows, 'b']],
  ['makes data up', (rows = []) => [...rows, 'b']],
])('an updater that %s during a first load has that load followed by one more', async (_, edit) => {
  const rows = ['a']
  const api = createApi({ 'GET /rows': () => rows })
  const client = connect(api)
  const hook = read(client, '/rows')
  await pass(100)
  rows.push('b')
  await step(() => client.set('/rows', edit))
  await pass(2000)
  expect(hook.now().data).toEqual(['a', 'b'])
  expect(api.requests.map(({ signal }) => signal.aborted)).toEqual([false, false])
})

describe('an updater that makes the first data while a first load is under way', () => {
  const addRow = (client) => client.set('/rows', (rows = []) => [...rows, { id: 3 }])
  const rowsApi = () => createApi({ 'GET /rows': () => rowsOf(1, 2, 3) })

  test('does not pass for the whole', async () => {
    const client = connect(rowsApi())
    read(client, '/rows')
    await pass(100)
    await step(() => addRow(client))
    const fetched = client.fetch('/rows')
    await pass(1000)
    expect(await fetched).toEqual(rowsOf(1, 2, 3))
  })

  test('leaves a load alone that is about to begin', async () => {
    const client = connect(rowsApi())
    const hook = read(client, '/rows')
    await pass(400)
    await step(() => (client.remove('/rows'), addRow(client)))
    await pass(400)
    expect(hook.now().data).toEqual(rowsOf(1, 2, 3))
  })

  test('leaves a load alone that is paused', async () => {
    const api = createApi({ 'GET /rows': () => answer(null, { status: 0 }) })
    const client = connect(api, { onlineSource: network(false), retry: 2 })
    const hook = read(client, '/rows')
    await pass(400)
    await step(() => addRow(client))
    api.routes['GET /rows'] = () => rowsOf(1, 2, 3)
    await pass(2000)
    expect(hook.now().data).toEqual(rowsOf(1, 2, 3))
  })
})
