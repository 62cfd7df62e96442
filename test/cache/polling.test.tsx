import { mutate } from 'react-freshet'
import { expect, test, vi } from 'vitest'
import { counting, derived, failure, manual, setUp } from './helpers'
import { mountProvider, mountReader, pass, step } from './hooks'
import { createSwitch } from './switch'

test.each([1000, 2 ** 32])('polls every %i ms while a hook reads the entry', async (interval) => {
  const { client } = setUp({ gcTime: Infinity })
  const query = counting('data', { refetchInterval: interval })
  mountProvider(client)
  const reader = mountReader(client, query)
  await pass(3 * interval - 1)
  expect(reader.now().data).toBe(3)
  reader.unmount()
  await pass(3 * interval)
  expect(client.get(query)).toBe(3)
})

test.each([undefined, false, 0, Infinity])('does not poll for %s', async (refetchInterval) => {
  const { client } = setUp()
  const reader = mountReader(client, counting(), { refetchInterval })
  await pass(2 ** 32)
  expect([reader.now().data, vi.getTimerCount()]).toEqual([1, 0])
})

test('counts from the end of a load, so polls never overlap', async () => {
  const { client } = setUp()
  const { query, calls } = manual()
  mountReader(client, query, { refetchInterval: 100 })
  await pass(1000)
  await step(() => calls[0].resolve(), 99)
  expect(calls).toHaveLength(1)
  await pass(1000)
  expect(calls.map(({ signal }) => signal.aborted)).toEqual([false, false])
})

test('polls once for all readers, at the shortest interval of those still there', async () => {
  const { client } = setUp()
  const query = counting()
  const [slow, fast] = [1000, 100, 1000].map((refetchInterval) =>
    mountReader(client, query, { refetchInterval }),
  )
  await pass(1000)
  expect(slow.now().data).toBe(11)
  fast.unmount()
  await pass(2000)
  expect(slow.now().data).toBe(13)
})

test('follows a change of the option', async () => {
  const { client } = setUp()
  const query = counting()
  const reader = mountReader(client, query)
  await pass(1000)
  reader.change(query, { refetchInterval: 100 })
  await pass(250)
  reader.change(query, { refetchInterval: false })
  await pass(1000)
  expect(reader.now().data).toBe(3)
})

test('asks a function, which can stop it and start it again', async () => {
  const { client } = setUp()
  const query = counting('data', { refetchInterval: (count) => count < 3 && 100 })
  const reader = mountReader(client, query)
  await pass(1000)
  expect(reader.now().data).toBe(3)
  await step(() => client.set(query, 0), 1000)
  expect(reader.now().data).toBe(4)
})

test('backs off to 30 seconds on errors, obeys Retry-After, and recovers', async () => {
  const { client } = setUp({ retry: 0 })
  const query = counting('data', { refetchInterval: 5000 })
  for (const headers of [{}, {}, {}, { 'retry-after': '90' }]) {
    query.fn.mockRejectedValueOnce(failure(503, headers))
  }
  const start = Date.now()
  const seconds = []
  client.subscribe(({ type }) => type === 'load' && seconds.push((Date.now() - start) / 1000))
  mountReader(client, query)
  await pass(160_000)
  expect(seconds).toEqual([0, 10, 30, 60, 150, 155, 160])
})

test('rests with no timer while the page is hidden, and catches up once', async () => {
  const focusSource = createSwitch()
  const { client } = setUp({ focusSource, refetchOnFocus: false })
  const reader = mountReader(client, counting(), { refetchInterval: 100 })
  await step(() => focusSource.set(false), 1000)
  expect([reader.now().data, vi.getTimerCount()]).toEqual([1, 0])
  await step(() => focusSource.set(true), 50)
  expect(reader.now().data).toBe(2)
})

test('does not overtake debounce', async () => {
  const { client } = setUp()
  const options = { refetchInterval: 1000, debounce: 300 }
  const next = counting('next')
  mountReader(client, counting(), options).change(next, options)
  await pass(299)
  expect(next.fn).not.toHaveBeenCalled()
})

test('keeps its pace while an optimistic edit holds reloads back', async () => {
  const { client, events } = setUp()
  const query = counting()
  mountReader(client, query, { refetchInterval: 100 })
  await pass()
  const optimistic = (_, update) => update(query, () => 'guess')
  await step(() => mutate(client, { fn: () => new Promise(() => {}), optimistic }, undefined))
  events.length = 0
  await pass(300)
  expect(events.length).toBeLessThanOrEqual(3)
  expect(query.fn).toHaveBeenCalledOnce()
})

test.each([
  ['throws', () => JSON.parse('{'), /JSON/],
  ['returns a negative number', () => -1, /refetchInterval/],
])('reports a function that %s, and serves the other readers', async (_, bad, message) => {
  const { client, errors } = setUp()
  const query = counting()
  mountReader(client, query, { refetchInterval: bad })
  const reader = mountReader(client, query, { refetchInterval: 100 })
  await pass(200)
  expect(reader.now().data).toBe(3)
  expect(errors[0]).toMatchObject({
    kind: 'callback',
    error: { message: expect.stringMatching(message) },
  })
})

test('a slow query lands although the source that it is built on goes on polling', async () => {
  const { client } = setUp()
  const [price, slow] = [counting('price'), manual('slow')]
  const middle = derived('middle', (load) => load(price))
  const report = derived('report', async (load) => [await load(middle), await slow.query.fn({})])
  mountReader(client, price, { refetchInterval: 1000 })
  const reader = mountReader(client, report)
  await pass(10_500)
  expect([client.get(price), slow.calls.length]).toEqual([11, 2])
  await step(() => slow.calls.at(-1).resolve('done'))
  expect(reader.now().data).toEqual([2, 'done'])
  await step(() => slow.calls.at(-1).resolve('again'))
  expect(reader.now().data).toEqual([11, 'again'])
})

test('polls the source of a graph with a billion paths', async () => {
  const { client } = setUp()
  const base = counting('base')
  let layer = [base]
  for (let depth = 0; depth < 30; depth++) {
    const below = layer
    const run = async (load) => (await Promise.all(below.map(load)))[0]
    layer = ['left', 'right'].map((side) => derived(side + depth, run))
  }
  await client.fetch(layer[0])
  mountReader(client, base, { refetchInterval: 1000 })
  await pass(1000)
  expect(client.get(base)).toBe(2)
})

test('a polled query polls its other sources while one of them keeps changing', async () => {
  const { client } = setUp()
  const [price, holdings] = [counting('price'), counting('holdings')]
  const total = derived('total', (load) => Promise.all([load(price), load(holdings)]))
  mountReader(client, price, { refetchInterval: 1000 })
  mountReader(client, total, { refetchInterval: 4500 })
  await pass(10_000)
  expect(client.get(holdings)).toBe(3)
})
