import { StrictMode } from 'react'
import { mutate, useMutation, usePendingMutations } from 'react-freshet'
import { syncEntities, updateEntity } from 'react-freshet/entities'
import { describe, expect, test, vi } from 'vitest'
import { answer, connect, createApi, LATENCY, mount, pass, read, step } from '../together/support'

const TRIP = LATENCY + 20
const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms))
const AbortError = expect.objectContaining({ name: 'AbortError' })

const adding = {
  request: (text) => ({ url: '/notes', body: { text } }),
  optimistic: (text, update) => update('/notes', (notes) => [...notes, `${text}?`]),
}

async function setUp(more?, how?) {
  const saved = []
  const api = createApi({
    'GET /notes': () => saved,
    'POST /notes': ({ body }) =>
      body.text === 'bad' ? answer(null, { status: 422 }) : void saved.push(body.text),
  })
  const onError = vi.fn()
  const client = connect(api, { onError })
  const notes = read(client, '/notes')
  await pass(TRIP)
  const write = mount(client, () => useMutation({ ...adding, ...more }), how)
  const statuses = () => write.renders.map(({ status }) => status)
  const posted = () => api.sent('POST /notes').map(({ body }) => body.text)
  return { api, client, onError, notes, write, statuses, posted, ...write.now() }
}

describe('status', () => {
  test('tells a write that returns nothing from one that has not run', async () => {
    const { mutate, reset, statuses } = await setUp()
    for (const text of ['a', 'bad']) {
      await step(() => mutate(text))
      await pass(TRIP)
    }
    await step(reset)
    expect(statuses()).toEqual(['idle', 'pending', 'success', 'pending', 'error', 'idle'])
  })

  test('is pending until every call and its callbacks have ended, and then that of the latest', async () => {
    const { mutate, write } = await setUp()
    await step(() => mutate('a', { onSuccess: () => wait(500) }))
    await step(() => mutate('bad'))
    await pass(TRIP)
    expect(write.now()).toMatchObject({ status: 'pending', pending: true })
    await pass(500)
    expect(write.now()).toMatchObject({ status: 'error', pending: false })
  })

  test('goes idle when the user changes', async () => {
    const { client, mutate, write } = await setUp()
    await step(() => mutate('a'))
    await pass(TRIP)
    await step(() => client.setUser('bob'))
    expect(write.now()).toMatchObject({ status: 'idle', variables: undefined })
  })
})

describe('cancel', () => {
  test('aborts, undoes, reloads and goes idle, and no onError hears of it', async () => {
    const own = { onSuccess: vi.fn(), onError: vi.fn(), onSettled: vi.fn() }
    const { api, notes, mutateAsync, cancel, statuses, onError } = await setUp(own)
    let outcome
    await step(() => mutateAsync('a', own).catch((error) => (outcome = error)))
    expect(notes.now().data).toEqual(['a?'])
    await step(cancel)
    expect([notes.now().data, api.sent('POST /notes')[0].signal.aborted]).toEqual([[], true])
    await pass(TRIP)
    expect([notes.now().data, outcome]).toEqual([['a'], AbortError])
    expect(statuses()).toEqual(['idle', 'pending', 'idle'])
    expect([onError, own.onError, own.onSuccess].flatMap(({ mock }) => mock.calls)).toEqual([])
    expect(own.onSettled.mock.calls).toEqual(Array(2).fill([undefined, AbortError, 'a']))
  })

  test('with nothing under way leaves the result, and spares a call that follows at once', async () => {
    const { mutate, cancel, write } = await setUp()
    await step(() => mutate('a'))
    await step(() => (cancel(), mutate('b')))
    await pass(TRIP)
    await step(cancel)
    expect(write.now()).toMatchObject({ status: 'success', variables: 'b' })
  })

  test('ends the wait for a retry', async () => {
    const { api, mutate, cancel, posted } = await setUp({ retry: 3, retryDelay: 500 })
    api.routes['POST /notes'] = () => answer(null, { status: 503 })
    await step(() => mutate('a'))
    await pass(TRIP)
    await step(cancel)
    await pass(2000, 100)
    expect(posted()).toEqual(['a'])
  })

  test('aborts the signal of an fn, and ignores what that returns later', async () => {
    const fn = vi.fn().mockImplementation(() => wait(100))
    const confirm = vi.fn()
    const { client, mutate, cancel, write } = await setUp({ request: undefined, fn, confirm })
    const pending = mount(client, usePendingMutations, { read: ({ length }) => length })
    await step(() => mutate('a'))
    await step(cancel)
    expect([fn.mock.calls[0][1].signal.aborted, pending.now()]).toEqual([true, 0])
    await pass(200)
    expect([write.now().status, confirm.mock.calls]).toEqual(['idle', []])
  })

  test('takes a write out of its queue unsent, and the others keep their order', async () => {
    const queued = { ...adding, queue: 'notes' }
    const { client, notes, write, cancel, posted } = await setUp(queued)
    await step(() => [
      mutate(client, queued, 'a'),
      write.now().mutate('b'),
      mutate(client, queued, 'c'),
    ])
    await step(cancel)
    expect([notes.now().data, posted()]).toEqual([['a?', 'c?'], ['a']])
    await pass(3 * TRIP)
    expect([notes.now().data, posted()]).toEqual([
      ['a', 'c'],
      ['a', 'c'],
    ])
  })

  test('ends all the calls of its hook, and frees their queue', async () => {
    const { mutate, cancel, posted } = await setUp({ queue: 'notes' })
    await step(() => ['a', 'b'].forEach(mutate))
    await step(cancel)
    await step(() => mutate('c'))
    await pass(2 * TRIP)
    expect(posted()).toEqual(['a', 'c'])
  })

  test('after the reply undoes nothing', async () => {
    const { notes, mutateAsync, cancel } = await setUp({
      invalidates: [],
      onSuccess: () => wait(500),
    })
    let outcome
    await step(() => mutateAsync('a').then(() => (outcome = 'saved')))
    await pass(TRIP)
    await step(cancel)
    await pass(500)
    expect([notes.now().data, outcome]).toEqual([['a?'], 'saved'])
  })

  test('works after the component has gone', async () => {
    const { api, write, mutate, cancel } = await setUp()
    await step(() => mutate('a'))
    await write.unmount()
    await step(cancel)
    expect(api.sent('POST /notes')[0].signal.aborted).toBe(true)
  })

  test('undoes an edit of an entity in every copy, and reloads them', async () => {
    const row = { id: 1, title: 'old' }
    const api = createApi({
      'GET /rows': () => [row],
      'GET /top': () => row,
      'POST /rename': () => void (row.title = 'new'),
    })
    const client = connect(api)
    syncEntities(client, { identify: ({ id }) => id && `row ${id}` })
    const [list, top] = [read(client, '/rows'), read(client, '/top')]
    const titles = () => [list.now().data[0].title, top.now().data.title]
    const optimistic = (_, update) =>
      updateEntity(update, 'row 1', (row) => ({ ...row, title: 'new?' }))
    const write = mount(client, () =>
      useMutation({ request: () => '/rename', optimistic, invalidates: [] }),
    )
    await pass(TRIP)
    await step(write.now().mutate)
    expect(titles()).toEqual(['new?', 'new?'])
    await step(write.now().cancel)
    expect(titles()).toEqual(['old', 'old'])
    await pass(TRIP)
    expect(titles()).toEqual(['new', 'new'])
  })
})

describe("a call's own callbacks", () => {
  function recording(log, who) {
    const note =
      (name) =>
      (...args) =>
        void log.push(`${who} ${name} ${args.at(-1)}`)
    return { onSuccess: note('success'), onError: note('error'), onSettled: note('settled') }
  }

  test.each([
    ['a', 'success'],
    ['bad', 'error'],
  ])("follow the definition's (%s), in StrictMode too", async (text, name) => {
    const log = []
    const { mutate } = await setUp(recording(log, 'hook'), { wrapper: StrictMode })
    await step(() => mutate(text, recording(log, 'call')))
    await pass(TRIP)
    expect(log).toEqual(
      [`hook ${name}`, 'hook settled', `call ${name}`, 'call settled'].map(
        (start) => `${start} ${text}`,
      ),
    )
  })

  test('run for each of several calls', async () => {
    const log = []
    const { mutate } = await setUp()
    await step(() => ['a', 'b'].map((text) => mutate(text, { onSuccess: () => log.push(text) })))
    await pass(TRIP)
    expect(log).toEqual(['a', 'b'])
  })

  test.each([100, TRIP + 100])(
    "are skipped after an unmount at %i ms, unlike the definition's",
    async (ms) => {
      const log = []
      const { mutate, write } = await setUp({
        ...recording(log, 'hook'),
        onSuccess: () => wait(500),
      })
      await step(() => mutate('a', recording(log, 'call')))
      await pass(ms)
      await write.unmount()
      await pass(1000)
      expect(log).toEqual(['hook settled a'])
    },
  )

  test('that throw are reported, and the write has still succeeded', async () => {
    const { mutate, write, onError } = await setUp()
    const error = new Error('Bug')
    await step(() => mutate('a', { onSuccess: () => Promise.reject(error) }))
    await pass(TRIP)
    expect([write.now().status, onError.mock.calls]).toEqual([
      'success',
      [[error, { kind: 'callback', mutation: expect.objectContaining({ variables: 'a' }) }]],
    ])
  })

  test("are not confused with forEach's index, or with a second argument of null", async () => {
    const { mutate, notes, onError } = await setUp()
    await step(() => (['a', 'b'].forEach(mutate), mutate('c', null)))
    await pass(2 * TRIP)
    expect([notes.now().data, onError.mock.calls]).toEqual([['a', 'b', 'c'], []])
  })
})

test('a plain object that a write throws becomes an Error', async () => {
  const thrown = { message: 'Taken', code: 23505 }
  const { mutate, write } = await setUp({ request: undefined, fn: () => Promise.reject(thrown) })
  await step(() => mutate('a'))
  expect(write.now().error).toBeInstanceOf(Error)
  expect(write.now().error).toMatchObject({ ...thrown, cause: thrown })
})
