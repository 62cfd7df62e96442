// The outbox in a store of text, on fake timers. outbox.browser.ts has what needs IndexedDB.

import { mutate } from 'react-freshet'
import { outbox } from 'react-freshet/offline'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import {
  answer,
  connect,
  createApi,
  memoryStore,
  network,
  pass,
  read,
  track,
} from '../together/support'

const addNote = { request: (body) => ({ url: '/notes', body: { text: body } }) }

function setUp(route = () => null, definition = addNote) {
  const api = createApi({ 'POST /notes': route })
  const [store, online] = [memoryStore(), network(true)]
  function visit(options?) {
    const client = connect(api, { user: false, onlineSource: online, onError() {}, ...options })
    const box = outbox(client, { mutations: { addNote: definition }, store })
    onTestFinished(box.stop)
    return { client, box, add: (text) => track(mutate(client, definition, text)) }
  }
  const sent = () => api.sent('POST /notes').map(({ body }) => body.text)
  return { api, store, online, visit, sent }
}

test('a store keeps writes, with their Dates, for the next visit', async () => {
  const texts = []
  const { online, visit } = setUp(undefined, { fn: (variables) => texts.push(variables) })
  online.set(false)
  const first = visit()
  first.add({ at: new Date(5) })
  first.add('second')
  await pass(40)
  expect(first.box.unsent().map(({ stored }) => stored)).toEqual([true, true])
  first.box.stop()
  online.set(true)
  const { box } = visit()
  await pass(100)
  expect([texts, box.unsent()]).toEqual([[{ at: new Date(5) }, 'second'], []])
})

test('what a store cannot keep fails at once, by name', async () => {
  const write = setUp()
    .visit()
    .add(new Blob(['pixels']))
  await pass(20)
  expect(write.error.message).toMatch(/"addNote" cannot be stored.*Blob/)
})

test('with no IndexedDB and no store, the outbox is refused', () => {
  expect(() => outbox(connect(createApi({}), { user: false }), { mutations: {} })).toThrow(
    /give the outbox a store/,
  )
})

test('a write that found the disk full is stored once there is room, and keeps its place', async () => {
  const { store, online, visit, sent } = setUp()
  online.set(false)
  const first = visit()
  await pass(40)
  const full = vi.spyOn(store, 'setItem').mockRejectedValue(new Error('full'))
  first.add('first')
  await pass(40)
  expect(first.box.unsent()[0].stored).toBe(false)
  full.mockRestore()
  first.add('second')
  await pass(40)
  first.box.stop()
  online.set(true)
  visit()
  await pass(1000)
  expect(sent()).toEqual(['first', 'second'])
})

const attempts = []
test.each([
  ['a 500', () => answer(null, { status: 500 }), addNote],
  [
    'an error of its own',
    undefined,
    { fn: (text) => Promise.reject(new Error(`Attempt ${attempts.push(text)}`)) },
  ],
])(
  'a write that gets %s is tried three times, and once more at each visit, reconnect and retry',
  async (_, route, definition) => {
    attempts.length = 0
    const { online, visit, sent } = setUp(route, definition)
    const count = async () => (await pass(60_000, 500), sent().length + attempts.length)
    const first = visit()
    first.add('note')
    expect(await count()).toBe(3)
    first.box.stop()
    const { box } = visit()
    expect(await count()).toBe(4)
    online.set(false)
    online.set(true)
    expect(await count()).toBe(5)
    box.retry()
    expect(await count()).toBe(6)
    expect(box.unsent()).toMatchObject([{ stored: true, error: expect.any(Error) }])
  },
)

test('a 503 is tried for as long as it takes', async () => {
  const { visit, sent } = setUp(() => answer(null, { status: 503 }))
  visit().add('note')
  await pass(60_000, 500)
  expect(sent().length).toBeGreaterThan(5)
})

test('a write that got a page may be saved, and goes again only by retry()', async () => {
  const { online, visit } = setUp()
  const fetch = vi.fn(
    async () => new Response('<!doctype html>', { headers: { 'content-type': 'text/html' } }),
  )
  const first = visit({ fetch })
  first.add('note')
  await pass(10_000, 500)
  first.box.stop()
  const { box } = visit({ fetch })
  await pass(1000)
  online.set(true)
  await pass(10_000, 500)
  expect([fetch.mock.calls.length, box.unsent()[0].error.message]).toEqual([
    1,
    expect.stringContaining('page'),
  ])
  fetch.mockResolvedValue(Response.json(null))
  box.retry()
  await pass(100)
  expect(box.unsent()).toEqual([])
})

describe('a refusal fails its write, and the next goes:', () => {
  test("tRPC's 400", async () => {
    const refusal = Object.assign(new Error('Bad input'), {
      name: 'TRPCClientError',
      data: { httpStatus: 400 },
    })
    const { add } = setUp(undefined, {
      fn: async (text) => (text === 'bad' ? Promise.reject(refusal) : text),
    }).visit()
    const writes = ['bad', 'good'].map(add)
    await pass(100)
    expect(writes).toEqual([{ error: refusal }, { value: 'good' }])
  })

  test('a body that cannot be sent', async () => {
    const { visit, sent } = setUp()
    const writes = [new Set(['a']), 'good'].map(visit().add)
    await pass(400)
    expect([writes[0].error.message, sent()]).toEqual([expect.stringContaining('Set'), ['good']])
  })
})

test('an update that was hidden by a reply shows again once its write is refused and kept', async () => {
  const optimistic = (text, update) => update('/notes', (notes) => [...notes, text])
  const { api, visit } = setUp(() => answer(null, { status: 503, latency: 600 }), {
    ...addNote,
    optimistic,
    retryDelay: 5000,
  })
  api.routes['GET /notes'] = () => ['old']
  const { client, add } = visit()
  await pass(40)
  const notes = read(client, '/notes')
  add('new')
  await pass(400)
  expect(notes.now().data).toEqual(['old'])
  await pass(1000)
  expect(notes.now().data).toEqual(['old', 'new'])
})

test('stop() runs no update again', async () => {
  const updater = vi.fn((count) => count + 1)
  const { online, visit } = setUp(undefined, {
    ...addNote,
    optimistic: (_, update) => update('/count', updater),
  })
  online.set(false)
  const { client, box, add } = visit()
  client.set('/count', 0)
  for (let count = 0; count < 100; count++) add(count)
  await pass(40)
  updater.mockClear()
  box.stop()
  expect([client.get('/count'), updater.mock.calls.length]).toEqual([0, 0])
})
