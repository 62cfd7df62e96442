import { StrictMode } from 'react'
import { describe, expect, test, vi } from 'vitest'
import { cached, counting, manual, setUp } from './helpers'
import { mountProvider, mountReader, pass, step } from './hooks'

describe('gcTime', () => {
  test.each([
    [undefined, 300_000],
    [100, 100],
    [2 ** 32, 2 ** 32],
  ])('of %s evicts %i ms after the last reader has left', async (gcTime, ms) => {
    const { client } = setUp({ gcTime })
    mountProvider(client)
    const reader = mountReader(client, counting())
    await pass(2 * ms)
    reader.unmount()
    await pass(ms - 1)
    expect(cached(client)).toEqual(['data'])
    await pass(1)
    expect([cached(client), vi.getTimerCount()]).toEqual([[], 0])
  })

  test('of Infinity needs no timer', async () => {
    const { client } = setUp({ gcTime: Infinity })
    mountProvider(client)
    client.set('/a', 1)
    expect(vi.getTimerCount()).toBe(0)
    await pass(2 ** 40)
    expect(client.get('/a')).toBe(1)
  })

  test("of 0 survives StrictMode's remount, and nothing longer", async () => {
    const { client } = setUp({ gcTime: 0 })
    const reader = mountReader(client, counting(), undefined, StrictMode)
    await pass(100)
    expect(reader.now().data).toBe(1)
    reader.unmount()
    await pass()
    expect(client.get({ key: ['data'] })).toBeUndefined()
  })

  test('stops counting when a reader returns', async () => {
    const { client } = setUp({ gcTime: 100 })
    const query = counting()
    client.set(query, 'set')
    await pass(99)
    mountReader(client, query)
    await pass(1000)
    expect(client.get(query)).toBe('set')
  })

  test("is the longest of an entry's readers, or a set's own", async () => {
    const { client } = setUp({ gcTime: 10 })
    mountProvider(client)
    for (const gcTime of [1000, 100]) await client.fetch(counting(), { gcTime })
    client.set({ url: '/a', gcTime: 1000 }, 1)
    await pass(999)
    expect(cached(client)).toEqual(['data', '/a'])
    await pass(1)
    expect(cached(client)).toEqual([])
  })

  test('does not keep an entry that never got anything', async () => {
    const { client } = setUp()
    mountReader(client, manual().query).unmount()
    await pass()
    expect(cached(client)).toEqual([])
  })
})

describe('the timer', () => {
  test('is one for any number of entries, polled or unused', async () => {
    const { client } = setUp()
    for (let count = 1; count <= 20; count++) {
      mountReader(client, counting(`polled ${count}`), { refetchInterval: 1000 - count })
      client.set({ url: `/unused/${count}`, gcTime: 500 - count }, count)
    }
    await pass()
    expect(vi.getTimerCount()).toBe(1)
  })

  test('runs only while a provider is mounted', () => {
    const { client } = setUp()
    client.set('/a', 1)
    expect(vi.getTimerCount()).toBe(0)
    const provider = mountProvider(client)
    expect(vi.getTimerCount()).toBe(1)
    provider.unmount()
    expect(vi.getTimerCount()).toBe(0)
  })

  test('is never given a negative duration, which Node warns of', async () => {
    const { client } = setUp({ gcTime: 100 })
    client.set('/a', 1)
    await pass(200)
    const spy = vi.spyOn(globalThis, 'setTimeout')
    mountProvider(client)
    expect(spy.mock.calls.map(([, ms]) => ms)).toEqual([0])
    spy.mockRestore()
  })

  test.each([
    ['get', (client, query) => client.get(query), undefined],
    ['fetch', (client, query) => client.fetch(query), 1],
    ['set', (client, query) => (client.set(query, (old) => [old]), client.get(query)), [undefined]],
  ])('is not needed to keep expired data from %s', async (_, use, expected) => {
    const { client } = setUp({ gcTime: 100, staleTime: Infinity })
    const query = counting()
    client.set(query, 'expired')
    await pass(100)
    expect(await use(client, query)).toEqual(expected)
  })
})

describe('maxEntries', () => {
  test('is 10,000 by default', () => {
    const { client } = setUp()
    for (let count = 0; count <= 10_000; count++) client.set(`/${count}`, count)
    expect([client.get('/0'), cached(client).length]).toEqual([undefined, 10_000])
  })

  test.each([
    ['get', (client) => client.get('/a')],
    ['fetch', (client) => client.fetch('/a')],
    ['set', (client) => client.set('/a', 2)],
  ])('evicts the least recently used, where %s is a use', async (_, use) => {
    const { client } = setUp({ maxEntries: 2 })
    client.set('/a', 1)
    client.set('/b', 1)
    await step(() => use(client))
    client.set('/c', 1)
    expect(cached(client)).toEqual(['/a', '/c'])
  })

  test('makes room for a new reader, and never evicts an entry in use', async () => {
    const { client } = setUp({ maxEntries: 1 })
    client.set('/unused', 1)
    const readers = ['a', 'b'].map((name) => mountReader(client, counting(name)))
    await step(() => client.set({ key: ['a'] }, 'set'))
    expect(cached(client)).toEqual(['a', 'b'])
    readers[1].unmount()
    await pass()
    expect(cached(client)).toEqual(['a'])
  })
})
