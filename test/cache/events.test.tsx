import { createClient, NetworkError } from 'react-freshet'
import { describe, expect, test, vi } from 'vitest'
import { attach, open } from '../../src/cache/lifetime'
import { cacheOf, identify } from '../../src/client'
import { counting, derived, failure, manual, setUp, watch } from './helpers'
import { mountReader, pass, step } from './hooks'
import { createSwitch } from './switch'

/** Runs `action` inside the first event of a type. */
function once(client, type, action) {
  const stop = client.subscribe((event) => event.type === type && (stop(), action()))
}

describe('subscribe', () => {
  test("reports an entry's life", async () => {
    const { client, events, types } = setUp({ retry: 1, retryDelay: 50 })
    const error = failure(503)
    const query = derived('data', () => Promise.reject(error), { tags: ['news'] })
    await step(() => client.prefetch(query), 50)
    query.fn.mockResolvedValue('loaded')
    await step(() => client.prefetch(query))
    await step(() => [client.set(query, 'set'), client.invalidate()])
    await step(() => [client.prefetch(query), client.cancel()])
    await step(() => [client.remove(), client.clear()])
    expect(types().join(' ')).toBe(
      'load retry error load success set invalidate load abort remove evict clear',
    )
    expect(events[1]).toMatchObject({ error, attempt: 1, delay: 50 })
    expect(events[2]).toMatchObject({ error, entry: { key: ['data'], tags: ['news'] } })
  })

  test('says why each load began', async () => {
    const [focusSource, onlineSource] = [createSwitch(), createSwitch()]
    const { client, events } = setUp({ focusSource, onlineSource, staleTime: 0 })
    const base = counting('base', { staleTime: Infinity })
    const top = derived('top', (load) => load(base))
    const reader = mountReader(client, top, { refetchInterval: 100 })
    await pass(100)
    await step(reader.now().refetch)
    await step(() => client.fetch(top))
    await step(() => client.invalidate('top'))
    await step(() => client.set(base, 'set'))
    await step(() => focusSource.set(true))
    await step(() => onlineSource.set(true))
    await step(() => client.remove('top'))
    expect(events.flatMap(({ reason }) => reason ?? []).join(' ')).toBe(
      'mount load poll refetch fetch invalidate dependency focus reconnect reset',
    )
  })

  test('reports a pause, and the cancelling of a load that is not running', async () => {
    const { client, types } = setUp({ onlineSource: createSwitch(false) })
    mountReader(
      client,
      derived('data', () => Promise.reject(new NetworkError('Down'))),
    )
    await pass()
    await step(() => client.cancel())
    expect(types()).toEqual(['load', 'pause', 'abort'])
  })

  test('ends one subscription at a time', () => {
    const { client } = setUp()
    const listener = vi.fn()
    const [stop] = [client.subscribe(listener), client.subscribe(listener)]
    stop()
    stop()
    client.set('/a', 1)
    expect(listener).toHaveBeenCalledOnce()
  })
})

describe('a listener', () => {
  test('may cancel a load as it begins, and no request is made', async () => {
    const { client } = setUp()
    const query = counting()
    once(client, 'load', () => client.cancel())
    await expect(client.fetch(query)).rejects.toMatchObject({ name: 'AbortError' })
    expect(query.fn).not.toHaveBeenCalled()
  })

  test.each(['cancel', 'remove', 'clear'])('may fetch what %s has just aborted', async (verb) => {
    const { client } = setUp()
    const { query, calls } = manual()
    let fetched
    void client.prefetch(query)
    once(client, 'abort', () => (fetched = watch(client.fetch(query))))
    await step(() => client[verb]())
    await step(() => calls[1].resolve('again'))
    expect(fetched).toEqual({ value: 'again' })
  })

  test.each([
    ['the client', ({ client, action }) => once(client, 'abort', action)],
    ['the signal', ({ signal, action }) => signal.addEventListener('abort', action)],
  ])('of %s that fetches during a refetch shares its request', async (_, listen) => {
    const { client } = setUp()
    const { query, calls } = manual()
    const reader = mountReader(client, query)
    listen({ client, signal: calls[0].signal, action: () => client.prefetch(query) })
    await step(reader.now().refetch)
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([true, false])
  })

  test('may fetch again on an error, and gets the new outcome', async () => {
    const { client } = setUp()
    const query = counting()
    query.fn.mockRejectedValueOnce(failure(404))
    let second
    once(client, 'error', () => (second = watch(client.fetch(query))))
    const first = watch(client.fetch(query))
    await pass()
    expect([first.error.status, second.value]).toEqual([404, 2])
  })

  test.each([
    ['set', (client, query) => client.set(query, 'set'), 'set'],
    ['invalidate', (client) => client.invalidate(), 2],
    ['clear', (client) => client.clear(), 2],
  ])('may %s on a success, and has the last word', async (_, action, expected) => {
    const { client } = setUp()
    const query = counting()
    once(client, 'success', () => action(client, query))
    const reader = mountReader(client, query)
    await pass()
    expect(reader.now()).toMatchObject({ data: expected, fetching: false })
  })
})

describe('what throws harms nobody else', () => {
  const bug = new Error('Bug')
  const explode = () => {
    throw bug
  }

  test('a listener', async () => {
    const { client, errors } = setUp()
    const later = vi.fn()
    client.subscribe(explode)
    client.subscribe(later)
    expect(await client.fetch(counting())).toBe(1)
    expect(later).toHaveBeenCalledTimes(2)
    expect(errors).toEqual(Array(2).fill({ error: bug, kind: 'callback' }))
  })

  // React 17 renders inside the notification, so a component's error comes out of it.
  test('a mounted reader', async () => {
    const { client, errors } = setUp()
    const query = counting()
    attach(open(cacheOf(client), identify(query), query), { query, notify: explode })
    const fetched = watch(client.fetch(query))
    await pass()
    expect([fetched.value, errors[0].error]).toEqual([1, bug])
  })

  test.each([
    { retry: explode },
    { retryDelay: explode },
    { retryDelay: () => NaN },
    { retry: 0, onlineSource: { get: explode } },
  ])('%o, and the load fails with its own error', async (options) => {
    const { client, errors } = setUp(options)
    const error = new NetworkError('Down')
    await expect(client.fetch(derived('data', () => Promise.reject(error)))).rejects.toBe(error)
    expect([errors[0].kind, errors.at(-1).kind]).toEqual(['callback', 'read'])
  })

  test('onError itself, which is logged', async () => {
    const log = vi.spyOn(console, 'error').mockImplementation(() => {})
    const { client } = setUp({ onError: explode })
    const error = failure(404)
    await expect(client.fetch(derived('data', () => Promise.reject(error)))).rejects.toBe(error)
    expect(log.mock.calls).toEqual([[bug]])
  })
})

describe('onError', () => {
  test('hears of a failed load once, whatever its readers and retries', async () => {
    const { client, errors } = setUp()
    const error = failure(503)
    const query = derived('data', () => Promise.reject(error))
    mountReader(client, query)
    mountReader(client, query)
    await step(() => client.prefetch(query), 10_000)
    expect(errors).toMatchObject([{ error, kind: 'read', entry: { key: ['data'] } }])
  })

  test("when absent, a listener's error is logged and a load's is not", async () => {
    const log = vi.spyOn(console, 'error').mockImplementation(() => {})
    const client = createClient()
    await client.prefetch(derived('data', () => Promise.reject(failure(404))))
    expect(log).not.toHaveBeenCalled()
    client.subscribe(() => JSON.parse('{'))
    client.set('/a', 1)
    expect(log.mock.calls).toEqual([[expect.any(SyntaxError)]])
  })
})
