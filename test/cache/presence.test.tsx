import { NetworkError } from 'react-freshet'
import { describe, expect, test, vi } from 'vitest'
import { counting, derived, failure, manual, setUp, watch } from './helpers'
import { mountProvider, mountReader, pass, step } from './hooks'
import { createSwitch } from './switch'

describe.each([
  ['focusSource', 'refetchOnFocus'],
  ['onlineSource', 'refetchOnReconnect'],
])('the return of %s', (sourceName, option) => {
  async function setUpReturn(options?) {
    const source = createSwitch()
    const { client } = setUp({ [sourceName]: source })
    const query = counting()
    const reader = mountReader(client, query, options)
    await pass()
    const comeBack = () => step(() => [false, true].forEach(source.set))
    return { client, source, query, reader, comeBack }
  }

  test('reloads a stale entry in use, and not an unused one', async () => {
    const { client, source, reader, comeBack } = await setUpReturn()
    const unused = counting('unused')
    await client.fetch(unused)
    await pass(2000)
    await step(() => source.set(false))
    expect(reader.now().data).toBe(1)
    await comeBack()
    expect([reader.now().data, client.get(unused)]).toEqual([2, 1])
  })

  test('leaves a fresh entry alone', async () => {
    const { reader, comeBack } = await setUpReturn()
    await comeBack()
    expect(reader.now().data).toBe(1)
  })

  test('leaves a running load alone', async () => {
    const { client, comeBack } = await setUpReturn()
    const { query, calls } = manual('slow')
    mountReader(client, query)
    await comeBack()
    expect(calls).toHaveLength(1)
  })

  test(`does nothing without ${option}, unless another reader has it`, async () => {
    const { client, query, reader, comeBack } = await setUpReturn({ [option]: false, staleTime: 0 })
    await comeBack()
    expect(reader.now().data).toBe(1)
    mountReader(client, query)
    await pass(5000)
    await comeBack()
    expect(reader.now().data).toBe(2)
  })

  test('is listened for once, and only while a provider is mounted', () => {
    const source = createSwitch()
    const { client } = setUp({ [sourceName]: source })
    const counts = [source.listeners.size]
    for (const provider of [mountProvider(client), mountProvider(client)]) {
      counts.push(source.listeners.size)
      provider.unmount()
    }
    expect([...counts, source.listeners.size]).toEqual([0, 1, 1, 0])
  })
})

test('focus reloads at most every 5 seconds', async () => {
  const focusSource = createSwitch()
  const { client } = setUp({ focusSource, staleTime: 0 })
  const reader = mountReader(client, counting())
  const seen = []
  for (const ms of [0, 4999, 1]) {
    await pass(ms)
    await step(() => focusSource.set(true))
    seen.push(reader.now().data)
  }
  expect(seen).toEqual([2, 2, 3])
})

describe("by default, the browser's events", () => {
  test.each([
    ['visibilitychange', () => document, [document, 'visibilityState', 'hidden']],
    ['focus', () => window, [document, 'visibilityState', 'hidden']],
    ['online', () => window, [navigator, 'onLine', false]],
  ])('reload on %s', async (type, target, [owner, property, away]) => {
    const { client } = setUp({ staleTime: 0 })
    const reader = mountReader(client, counting())
    await pass()
    vi.spyOn(owner, property, 'get').mockReturnValueOnce(away)
    await step(() => target().dispatchEvent(new Event(type)))
    expect(reader.now().data).toBe(1)
    await step(() => target().dispatchEvent(new Event(type)))
    expect(reader.now().data).toBe(2)
  })

  test('may be missing, as on React Native', async () => {
    const { client } = setUp()
    vi.stubGlobal('addEventListener', undefined)
    vi.stubGlobal('removeEventListener', undefined)
    const reader = mountReader(client, counting())
    await pass()
    reader.unmount()
    expect(reader.now().data).toBe(1)
  })
})

describe('offline', () => {
  function setUpOffline(options?) {
    const onlineSource = createSwitch(false)
    const query = counting()
    return { ...setUp({ onlineSource, ...options }), onlineSource, query }
  }

  test('the first attempt is made, and may succeed', async () => {
    const { client, query } = setUpOffline()
    expect(await client.fetch(query)).toBe(1)
  })

  test("a hook's failed load pauses until reconnection, whatever its options", async () => {
    const { client, query, onlineSource, errors } = setUpOffline({ refetchOnReconnect: false })
    query.fn.mockRejectedValue(new NetworkError('Down'))
    const reader = mountReader(client, query, { refetchInterval: 1000 })
    await pass(60_000)
    expect(reader.now()).toMatchObject({ paused: true, fetching: false, status: 'loading' })
    // The first attempt, and probes after 1, 3, 7, 15 and 31 seconds. No polls.
    expect(query.fn).toHaveBeenCalledTimes(6)
    query.fn.mockResolvedValue(2)
    await step(() => onlineSource.set(true))
    expect(reader.now()).toMatchObject({ paused: false, data: 2 })
    expect(errors).toEqual([])
  })

  test('a fetch rejects at once, while a hook beside it pauses', async () => {
    const { client, query } = setUpOffline()
    const error = new NetworkError('Down')
    query.fn.mockRejectedValue(error)
    const reader = mountReader(client, query)
    const fetched = watch(client.fetch(query))
    await pass()
    expect([fetched.error, reader.now().paused]).toEqual([error, true])
  })

  test('an error that the network did not cause is shown', async () => {
    const { client, query } = setUpOffline()
    query.fn.mockRejectedValue(failure(404))
    const reader = mountReader(client, query)
    await pass()
    expect(reader.now()).toMatchObject({ paused: false, status: 'error' })
  })

  test('a query pauses and resumes with the one that it loads', async () => {
    const { client, query, onlineSource } = setUpOffline()
    query.fn.mockRejectedValueOnce(new NetworkError('Down'))
    const reader = mountReader(
      client,
      derived('top', (load) => load(query)),
    )
    await pass()
    expect(reader.now().paused).toBe(true)
    await step(() => onlineSource.set(true))
    expect(reader.now().data).toBe(2)
  })

  test('a paused load that was cancelled does not resume', async () => {
    const { client, query, onlineSource } = setUpOffline({ refetchOnReconnect: false })
    query.fn.mockRejectedValueOnce(new NetworkError('Down'))
    const reader = mountReader(client, query)
    await pass()
    await step(() => client.cancel())
    await step(() => onlineSource.set(true))
    expect(reader.now()).toMatchObject({ status: 'idle', paused: false })
  })
})
