import { createClient } from 'react-freshet/core'
import { batch } from 'react-freshet/middleware'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { settle, track } from './helpers'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

const never = () => new Promise(() => {})
const HUNDRED = Array.from({ length: 100 }, (_, index) => index)

function start(answer = async (ids) => ids.map((id) => `#${id}`), options = undefined) {
  const loadMany = vi.fn(answer)
  const load = batch(loadMany, options)
  return {
    load,
    ask: (...ids) => ids.map((id) => track(load(id))),
    sent: () => loadMany.mock.calls.map(([ids]) => ids),
    aborted: () => loadMany.mock.calls.map(([, { signal }]) => signal.aborted),
  }
}

test('ids asked for in one task make one call, without duplicates', async () => {
  const { ask, sent } = start()
  const outcomes = ask(2, 1, 2)
  await Promise.resolve()
  outcomes.push(...ask('1'))
  await settle()
  expect(sent()).toEqual([[2, 1, '1']])
  expect(outcomes.map(({ value }) => value)).toEqual(['#2', '#1', '#2', '#1'])
})

test('ids are compared by value, and one with no value fails alone', async () => {
  const { ask, sent } = start()
  const outcomes = ask({ a: 1, b: 2 }, () => {}, { b: 2, a: 1 })
  await settle()
  expect(sent()).toEqual([[{ a: 1, b: 2 }]])
  expect(outcomes[1].error).toBeInstanceOf(TypeError)
})

test('calls are split at maxSize, which is 100 by default', async () => {
  const small = start(undefined, { maxSize: 2 })
  const usual = start()
  small.ask(1, 2, 3, 1, 4, 5)
  usual.ask(...HUNDRED, 100)
  await settle()
  expect(small.sent()).toEqual([[1, 2], [3, 4], [5]])
  expect(usual.sent()).toEqual([HUNDRED, [100]])
})

test('`wait` is counted from the first id, and nothing is remembered afterwards', async () => {
  const { ask, sent } = start(undefined, { wait: 10 })
  for (const id of [1, 2, 1]) {
    ask(id)
    await settle(6)
  }
  await settle(4)
  expect(sent()).toEqual([[1, 2], [1]])
})

describe('failure', () => {
  test('of one id leaves the others their values, falsy ones too', async () => {
    const missing = new Error('Missing')
    const outcomes = start(() => [0, missing, null]).ask(1, 2, 3)
    await settle()
    expect(outcomes).toEqual([{ value: 0 }, { error: missing }, { value: null }])
  })

  test('of a call reaches its callers, and no others', async () => {
    const error = new Error('Down')
    const answer = (ids) => {
      if (ids.includes(1)) throw error
      return ids
    }
    const outcomes = start(answer, { maxSize: 2 }).ask(1, 2, 3)
    await settle()
    expect(outcomes).toEqual([{ error }, { error }, { value: 3 }])
  })

  test.each([
    [['a'], '1'],
    [['a', 'b', 'c'], '3'],
    [{ 1: 'a', 2: 'b' }, 'Object'],
    [undefined, 'Undefined'],
  ])('of a reply of %j is a ParseError that says what came', async (values, found) => {
    const outcomes = start(() => values).ask(1, 2)
    await settle()
    const error = {
      name: 'ParseError',
      message: `A batch of 2 ids needs as many values, got ${found}`,
    }
    expect(outcomes).toMatchObject([{ error }, { error }])
  })

  test('comes of sorting the ids in place, rather than wrong values', async () => {
    const [outcome] = start((ids) => ids.sort()).ask(2, 1)
    await settle()
    expect(outcome.error).toBeInstanceOf(TypeError)
  })

  test("is followed by one call for all the queries' jittered retries", async () => {
    const { load, ask, sent } = start((ids) => (sent().length < 3 ? Promise.reject('Down') : ids))
    const client = createClient()
    const outcomes = HUNDRED.map((id) =>
      track(client.fetch({ key: [id], fn: ({ signal }) => load(id, signal) })),
    )
    await settle(5000)
    expect(outcomes.map(({ value }) => value)).toEqual(HUNDRED)
    ask(1)
    await settle()
    expect(sent().map(({ length }) => length)).toEqual([100, 100, 100, 1])
  })
})

describe('aborting', () => {
  function callers(load, ...ids) {
    return ids.map((id) => {
      const controller = new AbortController()
      return { outcome: track(load(id, controller.signal)), leave: () => controller.abort() }
    })
  }

  test('stops a call only when every one of its callers has left', async () => {
    const { load, aborted } = start(never, { maxSize: 2 })
    const [a, b, alsoA] = callers(load, 'a', 'b', 'a', 'c')
    await settle()
    a.leave()
    b.leave()
    await settle()
    expect(a.outcome.error.name).toBe('AbortError')
    expect(aborted()).toEqual([false, false])
    alsoA.leave()
    expect(aborted()).toEqual([true, false])
  })

  test('never stops a call that has a caller with no signal', async () => {
    const { load, ask, aborted } = start(never)
    const [first] = callers(load, 1)
    ask(1)
    await settle()
    first.leave()
    expect(aborted()).toEqual([false])
  })

  test('before the call takes the id out, unless another caller wants it', async () => {
    const { load, sent } = start()
    const [one, two] = callers(load, 1, 2, 2)
    one.leave()
    two.leave()
    track(load(3, AbortSignal.abort()))
    await settle()
    expect(sent()).toEqual([[2]])
  })

  test('everyone before the call leaves no call and no timer', async () => {
    const { load, sent } = start()
    callers(load, 1)[0].leave()
    expect(vi.getTimerCount()).toBe(0)
    await settle()
    expect(sent()).toEqual([])
  })
})

test('bad options are refused by name', () => {
  expect(() => batch()).toThrow('must be a function')
  expect(() => batch(never, { maxSize: 0 })).toThrow('maxSize must be')
  expect(() => batch(never, { wait: -1 })).toThrow('wait must be')
  expect(() => batch(never, { wait: Infinity })).toThrow('wait must be')
})
