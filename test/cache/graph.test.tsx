import { describe, expect, test } from 'vitest'
import { cached, counting, derived, failure, manual, setUp, watch } from './helpers'
import { mountProvider, mountReader, pass, step } from './hooks'

const callsOf = (...queries) => queries.map(({ fn }) => fn.mock.calls.length)

describe('one run of a graph', () => {
  test('loads independent queries in parallel, and shares them with hooks', async () => {
    const { client } = setUp()
    const [a, b] = [manual('a'), manual('b')]
    mountReader(client, a.query)
    const both = derived('both', (load) => Promise.all([load(a.query), load(b.query)]))
    const fetched = watch(client.fetch(both))
    expect([a.calls.length, b.calls.length]).toEqual([1, 1])
    await step(() => [a, b].forEach(({ calls }, position) => calls[0].resolve(position)))
    expect([fetched.value, client.get(b.query), callsOf(both)]).toEqual([[0, 1], 1, [1]])
  })

  test.each([
    ['at once', (load, left, right) => Promise.all([load(left), load(right)])],
    ['in turn', async (load, left, right) => [await load(left), await load(right)]],
  ])('loads each node of a diamond once with staleTime 0, its sides %s', async (_, run) => {
    const { client } = setUp({ staleTime: 0 })
    const base = counting('base')
    const [left, right] = ['left', 'right'].map((name) => derived(name, (load) => load(base)))
    const top = derived('top', (load) => run(load, left, right))
    expect(await client.fetch(top)).toEqual([1, 1])
    expect(await client.fetch(top)).toEqual([2, 2])
    expect(callsOf(base, left, right, top)).toEqual([2, 2, 2, 2])
  })

  test('asks a failing node once, retries and reports it there, and nowhere above', async () => {
    const { client, errors } = setUp({ retryDelay: 1 })
    const error = failure(503)
    const base = derived('base', () => Promise.reject(error))
    const top = derived('top', (load) => load(base).catch(() => load(base)))
    const fetched = watch(client.fetch(top))
    await pass(1000)
    expect(fetched.error).toBe(error)
    expect(callsOf(base, top)).toEqual([3, 1])
    expect(errors.map(({ entry }) => entry.key)).toEqual([['base']])
  })

  test.each([
    ['invalidated', (client) => client.invalidate('base')],
    ['reloaded and cancelled', (client, base) => [client.prefetch(base), client.cancel('base')]],
  ])('does not reuse the failure of a node that was since %s', async (_, change) => {
    const { client } = setUp()
    const gate = manual('gate')
    const base = counting('base')
    base.fn.mockRejectedValueOnce(failure(404))
    const top = derived('top', (load) => load(gate.query).then(() => load(base)))
    const fetched = watch(client.fetch(top))
    client.set(base, 0)
    await client.prefetch(base, { staleTime: 0 })
    await step(() => change(client, base), 3000)
    await step(() => gate.calls[0].resolve())
    expect(fetched.value).toBe(base.fn.mock.calls.length)
  })
})

describe('a change in a loaded query', () => {
  test.each([
    ['set', (client, base) => client.set(base, 2)],
    ['invalidate', (client) => client.invalidate('base')],
    ['remove', (client) => client.remove('base')],
    ['a reload', (client, base) => client.fetch(base, { staleTime: 0 })],
  ])('by %s reloads all that was built on it, once', async (_, change) => {
    const { client } = setUp({ staleTime: Infinity })
    const base = counting('base')
    const middle = derived('middle', async (load) => (await load(base)) * 10)
    const top = derived('top', async (load) => (await load(middle)) + (await load(base)))
    const reader = mountReader(client, top)
    await pass()
    await step(() => change(client, base))
    expect([reader.now().data, callsOf(middle, top)]).toEqual([22, [2, 2]])
  })

  test('makes an unused dependent stale without loading it', async () => {
    const { client } = setUp({ staleTime: Infinity })
    const base = counting('base')
    const top = derived('top', (load) => load(base))
    await client.fetch(top)
    await step(() => client.set(base, 5))
    expect(callsOf(top)).toEqual([1])
    expect(await client.fetch(top)).toBe(5)
  })

  test('is no change when the new data is equal', async () => {
    const { client } = setUp()
    const base = derived('base', () => ({ rows: [1] }))
    const top = derived('top', (load) => load(base))
    mountReader(client, top)
    await pass()
    await step(() => client.fetch(base, { staleTime: 0 }))
    expect(callsOf(base, top)).toEqual([2, 1])
  })

  test('includes recovering from an error with the data that it had', async () => {
    const { client } = setUp({ staleTime: 0 })
    const base = derived('base', () => 'same')
    client.set(base, 'same')
    base.fn.mockRejectedValueOnce(failure(404))
    const reader = mountReader(
      client,
      derived('top', (load) => load(base)),
    )
    await pass()
    expect(reader.now().status).toBe('error')
    await step(() => client.fetch(base))
    expect(reader.now()).toMatchObject({ status: 'success', data: 'same' })
  })

  test('restarts a dependent that has used it and is still running', async () => {
    const { client } = setUp()
    const [base, slow] = [counting('base'), manual('slow')]
    const top = derived('top', async (load) => [await load(base), await load(slow.query)])
    const fetched = watch(client.fetch(top))
    await pass()
    await step(() => client.set(base, 'new'))
    await step(() => slow.calls.at(-1).resolve('slow'))
    expect(fetched.value).toEqual(['new', 'slow'])
  })

  test('does not restart a dependent that still waits for it', async () => {
    const { client } = setUp()
    const base = manual('base')
    const top = derived('top', (load) => load(base.query))
    const fetched = watch(client.fetch(top))
    await step(() => client.invalidate('base'))
    await step(() => base.calls[1].resolve('new'))
    expect([fetched.value, callsOf(top)]).toEqual(['new', [1]])
  })

  test('leaves alone a query whose last run did not load it', async () => {
    const { client } = setUp({ staleTime: Infinity })
    const [flag, base] = [counting('flag'), counting('base')]
    const top = derived('top', async (load) => (await load(flag)) && load(base))
    mountReader(client, top)
    await pass()
    await step(() => client.set(flag, false))
    await step(() => client.set(base, 9))
    expect(callsOf(top)).toEqual([2])
  })

  test('is not missed by a query whose reload was cancelled before it loaded anything', async () => {
    const { client } = setUp({ staleTime: Infinity })
    const base = counting('base')
    const top = derived('top', (load) => Promise.resolve(base).then(load))
    await client.fetch(top)
    await step(() => [client.prefetch(top, { staleTime: 0 }), client.cancel()])
    client.set(base, 'new')
    expect(await client.fetch(top)).toBe('new')
  })

  test('does not set two dependents reloading each other', async () => {
    const { client } = setUp({ staleTime: 0 })
    // Ends by itself, so that a failure is a wrong count and not a hang.
    const base = derived('base', () => Math.min(base.fn.mock.calls.length, 50))
    const readers = ['left', 'right'].map((name) =>
      mountReader(
        client,
        derived(name, (load) => load(base)),
      ),
    )
    await pass()
    await step(readers[0].now().refetch)
    expect([...readers.map(({ now }) => now().data), callsOf(base)]).toEqual([2, 2, [2]])
  })
})

describe('a cycle', () => {
  test('rejects with its path, and is not retried', async () => {
    const { client } = setUp()
    const a = derived('a', (load) => load(b))
    const b = derived('b', (load) => load(c))
    const c = derived('c', (load) => load(a))
    await expect(client.fetch(a)).rejects.toThrow('["a"] -> ["b"] -> ["c"] -> ["a"]')
    expect(callsOf(a, b, c)).toEqual([1, 1, 1])
  })

  test('of one query rejects', async () => {
    const { client } = setUp()
    const a = derived('a', (load) => load(a))
    await expect(client.fetch(a)).rejects.toThrow('["a"] -> ["a"]')
  })

  test('entered from both ends rejects both', async () => {
    const { client } = setUp()
    const a = derived('a', (load) => Promise.resolve(b).then(load))
    const b = derived('b', (load) => Promise.resolve(a).then(load))
    const outcomes = [watch(client.fetch(a)), watch(client.fetch(b))]
    await pass()
    for (const { error } of outcomes) expect(error.message).toMatch('load each other')
  })

  test.each([
    ['in use', true],
    ['unused', false],
  ])('is not seen where two queries swap roles, the second %s', async (_, isMounted) => {
    const { client } = setUp()
    let isSwapped = false
    const a = derived('a', (load) => (isSwapped ? load(b) : 'from a'))
    const b = derived('b', (load) => (isSwapped ? 'from b' : load(a)))
    const reader = mountReader(client, a)
    if (isMounted) mountReader(client, b)
    await step(() => client.fetch(b))
    isSwapped = true
    await step(() => client.invalidate())
    expect(reader.now()).toMatchObject({ data: 'from b', error: undefined })
  })
})

describe('cancelling', () => {
  function setUpPair() {
    const [own, shared] = [manual('own'), manual('shared')]
    const top = derived('top', (load) => Promise.all([load(own.query), load(shared.query)]))
    const { client, errors } = setUp()
    mountReader(client, shared.query)
    return { client, errors, own, shared, top, reader: mountReader(client, top) }
  }

  test('a query aborts what only it was loading', async () => {
    const { client, own, shared } = setUpPair()
    await step(() => client.cancel('top'))
    expect([own.calls[0].signal.aborted, shared.calls[0].signal.aborted]).toEqual([true, false])
  })

  test('a query is not undone by the reply that it waited for, but by an invalidation', async () => {
    const { client, shared, top } = setUpPair()
    await step(() => client.cancel('top'))
    await step(() => shared.calls[0].resolve('late'))
    expect(callsOf(top)).toEqual([1])
    await step(() => client.invalidate('shared'))
    expect(callsOf(top)).toEqual([2])
  })

  test('a loaded query cancels those that wait for it, with no error', async () => {
    const { client, errors, reader } = setUpPair()
    await step(() => client.cancel('own'), 10_000)
    expect([reader.now().status, errors]).toEqual(['idle', []])
  })

  test('follows a failure, for whatever else the query was loading', async () => {
    const { own, shared } = setUpPair()
    await step(() => shared.calls[0].reject(failure(404)))
    expect(own.calls[0].signal.aborted).toBe(true)
  })
})

describe('a loaded entry', () => {
  test('stays cached as long as the query that loaded it, and then for its gcTime', async () => {
    const { client } = setUp({ gcTime: 100 })
    mountProvider(client)
    await client.fetch(derived('top', (load) => load(counting('base')), { gcTime: 1000 }))
    await pass(1099)
    expect(cached(client)).toEqual(['base'])
    await pass(1)
    expect(cached(client)).toEqual([])
  })

  test('is not kept for ever by a load() called after its caller was evicted', async () => {
    const { client } = setUp({ gcTime: 100 })
    mountProvider(client)
    const { load } = await client.fetch(derived('top', (load) => ({ load })))
    await pass(100)
    expect(await load(counting('base'))).toBe(1)
    await pass(100)
    expect(cached(client)).toEqual([])
  })
})
