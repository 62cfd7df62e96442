import { mutate, NetworkError, ParseError, TimeoutError } from 'react-freshet/core'
import { describe, expect, test, vi } from 'vitest'
import { failure } from '../cache/helpers'
import { add, begin, edit, mounted, setUp, tick } from './helpers'

const oops = new Error('Oops')
const thrower = () => {
  throw oops
}
const mutation = expect.objectContaining({ id: expect.any(Number) })
const reported = [{ error: oops, kind: 'callback', mutation }]

describe('a function that throws is reported', () => {
  test('an updater: the other edits stand, and the entry reloads afterwards', async () => {
    const { client, errors } = setUp()
    const list = await mounted(client, 'list', [])
    const quiet = { invalidates: [] }
    const writes = [add('a'), thrower, add('c')].map((each) => edit(client, list, each, quiet))
    expect(list.now()).toEqual(['a', 'c'])
    for (const write of writes) await write.succeed()
    expect([list.now(), list.calls.length]).toEqual([['a', 'c'], 2])
    expect(errors).toEqual(reported)
  })

  test('optimistic: its edits so far are undone, and the write goes on', async () => {
    const { client, errors } = setUp()
    const list = await mounted(client, 'list', [])
    const write = begin(client, {
      optimistic: (_, update) => (update(list.query, add('a')), thrower()),
    })
    expect(list.now()).toEqual([])
    await write.succeed('done')
    expect([write.outcome, errors]).toEqual([{ value: 'done' }, reported])
  })

  test('confirm: the guess stays until a reload', async () => {
    const { client, errors } = setUp()
    const list = await mounted(client, 'list', [])
    const write = edit(client, list, add('a'), { confirm: thrower, invalidates: [] })
    await write.succeed('done')
    expect([list.now(), list.calls.length]).toEqual([['a'], 2])
    expect([write.outcome, errors]).toEqual([{ value: 'done' }, reported])
  })

  test.each(['invalidates', 'onSuccess', 'onSettled'])('%s: the write succeeds', async (name) => {
    const { client, errors } = setUp()
    const list = await mounted(client, 'list', [])
    const write = edit(client, list, add('a'), { [name]: thrower })
    await write.succeed('done')
    expect([list.now(), write.outcome, errors]).toEqual([['a'], { value: 'done' }, reported])
  })

  test('onError: the caller gets the first error, and onSettled runs', async () => {
    const { client, errors } = setUp()
    const onSettled = vi.fn()
    const refusal = new Error('Refused')
    const write = begin(client, { onError: async () => thrower(), onSettled }, 'in')
    await write.fail(refusal)
    expect(write.outcome.error).toBe(refusal)
    expect(onSettled).toHaveBeenCalledWith(undefined, refusal, 'in')
    expect(errors).toEqual([{ error: refusal, kind: 'write', mutation }, ...reported])
  })

  test('request: the write fails, and is rolled back', async () => {
    const { client, errors } = setUp()
    client.set('/n', 1)
    const optimistic = (_, update) => update('/n', () => 2)
    await expect(mutate(client, { request: thrower, optimistic })).rejects.toBe(oops)
    expect([client.get('/n'), errors]).toEqual([1, [{ error: oops, kind: 'write', mutation }]])
  })
})

test('an updater that returns nothing changes nothing', async () => {
  const { client } = setUp()
  const list = await mounted(client, 'list', ['a'])
  await edit(client, list, () => {}).succeed()
  expect(list.shown).toEqual([['a']])
})

test('callbacks see the settled cache, and are awaited in order', async () => {
  const { client } = setUp()
  const list = await mounted(client, 'list', [])
  const log = []
  const slowly = (name) => async () => {
    log.push([name, list.now()])
    await new Promise((resolve) => setTimeout(resolve, 100))
  }
  const write = edit(client, list, add('a'), {
    onError: slowly('error'),
    onSettled: slowly('settled'),
  })
  await write.fail()
  expect(log).toEqual([['error', []]])
  await tick(100)
  expect([log.length, write.outcome]).toEqual([2, {}])
  await tick(100)
  expect(write.outcome.error.message).toBe('Refused')
})

test.each([NetworkError, TimeoutError, ParseError])(
  'a write that ends in a %o reloads what it touched',
  async (Kind) => {
    const { client } = setUp()
    const edited = await mounted(client, 'edited', [])
    const named = await mounted(client, 'named', [])
    await edit(client, edited, add('a'), { invalidates: ['named'] }).fail(new Kind('Lost'))
    expect([edited.now(), edited.calls.length, named.calls.length]).toEqual([[], 2, 2])
  },
)

test.each([404, 409, 410, 412, 500, 502, 503, 504])(
  'a write that gets a %i reloads too',
  async (status) => {
    const { client } = setUp()
    const list = await mounted(client, 'list', [])
    await edit(client, list, add('a')).fail(failure(status))
    expect([list.now(), list.calls.length]).toEqual([[], 2])
  },
)

test.each([400, 401, 403, 422, 429])('a write refused with %i reloads nothing', async (status) => {
  const { client } = setUp()
  const list = await mounted(client, 'list', [])
  await edit(client, list, add('a')).fail(failure(status))
  expect(list.calls).toHaveLength(1)
})

test('a write is retried only by its own retry, with its edit in place', async () => {
  const { client } = setUp({ retry: 5 })
  const plain = begin(client)
  await plain.fail(failure(503))
  expect(plain.outcome.error.status).toBe(503)

  const list = await mounted(client, 'list', [])
  const write = edit(client, list, add('a'), { retry: 1, retryDelay: 10 })
  await write.fail(failure(503))
  await tick(10)
  await write.succeed('done')
  expect([write.outcome, list.shown]).toEqual([{ value: 'done' }, [[], ['a']]])
})

test('a write has no time limit unless it is given one', async () => {
  const { client } = setUp()
  const [patient, hasty] = [begin(client), begin(client, { timeout: 50 })]
  await tick(3_600_000)
  expect(patient.outcome).toEqual({})
  expect([hasty.outcome.error.name, hasty.sends[0].signal.aborted]).toEqual(['TimeoutError', true])
})

test.each([
  [undefined, /request or fn/],
  [{}, /request or fn/],
  [{ request: '/todos' }, /request or fn/],
  [{ request() {}, fn() {} }, /request or fn/],
  [{ fn() {}, invalidates: '/todos' }, /invalidates must be a list/],
  [{ fn() {}, retry: -1 }, /retry must be/],
])('the malformed definition %o is refused', async (definition, message) => {
  await expect(mutate(setUp().client, definition)).rejects.toThrow(message)
})

test('if an updater of confirm throws, the guess stays until the reload', async () => {
  const { client } = setUp({ onError() {} })
  const list = await mounted(client, 'list', ['a'])
  const confirm = (saved, _, update) => update(list.query, (items) => [...items, saved.title])
  await edit(client, list, add('guess'), { confirm, invalidates: [] }).succeed(null)
  await list.answer(['a', 'saved'])
  expect(list.shown).toEqual([['a'], ['a', 'guess'], ['a', 'saved']])
})

test("onError is given a write's meta, and the write", async () => {
  const { client, errors } = setUp()
  const meta = { toast: 'Could not save' }
  await begin(client, { name: 'save', queue: (id) => `note ${id}`, meta }, 7).fail()
  const mutation = { id: expect.any(Number), name: 'save', queue: 'note 7', variables: 7 }
  expect(errors).toEqual([{ error: new Error('Refused'), kind: 'write', meta, mutation }])
})
