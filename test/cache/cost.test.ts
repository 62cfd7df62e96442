// What must not get slower as the cache or a graph of queries grows. Work is counted, not timed.

import { expect, test, vi } from 'vitest'
import { cached, setUp, tick, watch } from './helpers'

/** How many members Sets and Maps are asked to add, remove or list, from those of 100 or more. */
function countLargeCollections() {
  const counter = { count: 0 }
  const methods = [
    [Set.prototype, 'add'],
    [Set.prototype, 'delete'],
    [Set.prototype, Symbol.iterator],
    [Map.prototype, 'set'],
    [Map.prototype, 'delete'],
  ]
  const originals = methods.map(([prototype, name]) => prototype[name])
  methods.forEach(([prototype, name], at) => {
    prototype[name] = function (...args) {
      if (this.size >= 100) counter.count++
      return originals[at].apply(this, args)
    }
  })
  counter.stop = () => methods.forEach(([prototype, name], at) => (prototype[name] = originals[at]))
  return counter
}

test('get and set of an unused entry reorder no large collection, and still count as uses', () => {
  const { client } = setUp({ maxEntries: 200 })
  for (let n = 0; n < 200; n++) client.set(`/${n}`, n)
  const counter = countLargeCollections()
  try {
    for (let n = 0; n < 50; n++) client.set('/1', client.get('/0'))
  } finally {
    counter.stop()
  }
  expect(counter.count).toBe(0)
  client.set('/new', 0)
  expect(cached(client).slice(0, 3)).toEqual(['/0', '/1', '/3'])
})

/** The query at the end of a chain, in which each adds one to the one before. */
function chainOf(length, first) {
  const fn = vi.fn()
  const link = (n) => ({
    key: ['link', n],
    fn: async ({ load }) => (fn(), n ? (await load(link(n - 1))) + 1 : first()),
  })
  return { last: link(length), fn }
}

test('a chain of 3,000 load() calls runs each query once', async () => {
  const { client } = setUp()
  const { last, fn } = chainOf(3000, () => 0)
  expect([await client.fetch(last), fn.mock.calls.length]).toEqual([3000, 3001])
})

test('no link of a new chain searches the others for a cycle', async () => {
  const { client } = setUp()
  const counter = countLargeCollections()
  await client.fetch(chainOf(500, () => 0).last).finally(counter.stop)
  expect(counter.count).toBeLessThan(500 * 10)
})

test('a long chain passes on the failure of its first query, and a cycle in it is named', async () => {
  const { client } = setUp({ retry: 0 })
  const failing = chainOf(600, () => Promise.reject(new Error('Down')))
  await expect(client.fetch(failing.last)).rejects.toThrow('Down')

  const ring = (n) => ({ key: ['ring', n], fn: ({ load }) => load(ring((n + 1) % 100)) })
  await expect(client.fetch(ring(0))).rejects.toThrow(/Queries load each other/)
})

test('cancelling the end of a long chain releases all of it', async () => {
  const { client, events } = setUp()
  const { last } = chainOf(600, () => new Promise(() => {}))
  const outcome = watch(client.fetch(last))
  await tick()
  client.cancel(last)
  await tick()
  expect(outcome.error.name).toBe('AbortError')
  expect(events.filter(({ type }) => type === 'abort')).toHaveLength(601)
})
