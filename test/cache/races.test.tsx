import { StrictMode } from 'react'
import { describe, expect, test } from 'vitest'
import { counting, failure, manual, setUp, watch } from './helpers'
import { mountReader, pass, step } from './hooks'

describe('sharing', () => {
  test('hooks, fetches and prefetches of one entry share one request', async () => {
    const { client } = setUp()
    const { query, calls } = manual()
    const readers = [mountReader(client, query), mountReader(client, { ...query })]
    const fetched = watch(client.fetch(query))
    void client.prefetch(query)
    await step(() => calls[0].resolve('shared'))
    expect(calls).toHaveLength(1)
    expect([...readers.map(({ now }) => now().data), fetched.value]).toEqual(
      Array(3).fill('shared'),
    )
  })
})

describe('a late reply', () => {
  test('does not overwrite a newer one', async () => {
    const { client } = setUp()
    const { query, calls } = manual()
    const reader = mountReader(client, query)
    await step(reader.now().refetch)
    expect(calls[0].signal.aborted).toBe(true)
    await step(() => calls[1].resolve('new'))
    await step(() => calls[0].resolve('old'))
    expect(reader.now().data).toBe('new')
  })

  test('does not overwrite a set, whose value a pending fetch gets', async () => {
    const { client } = setUp()
    const { query, calls } = manual()
    const fetched = watch(client.fetch(query))
    client.set(query, 'set')
    await step(() => calls[0].resolve('old'))
    expect([client.get(query), fetched.value, calls.length]).toEqual(['set', 'set', 1])
  })

  test.each(['clear', 'remove'])('does not outlive %s, and the hook loads again', async (verb) => {
    const { client } = setUp()
    const { query, calls } = manual()
    const reader = mountReader(client, query)
    const fetched = watch(client.fetch(query))
    await step(() => client[verb]())
    await step(() => calls[0].resolve('signed out'))
    expect(reader.now()).toMatchObject({ data: undefined, loading: true })
    expect(fetched.error.name).toBe('AbortError')
    await step(() => calls[1].resolve('signed in'))
    expect(reader.now().data).toBe('signed in')
  })

  test.each(['clear', 'remove'])('does not land in the tick of %s either', async (verb) => {
    const { client, types } = setUp()
    const { query, calls } = manual()
    void client.prefetch(query)
    client[verb]()
    expect(calls[0].signal.aborted).toBe(true)
    await step(() => calls[0].resolve('signed out'))
    expect(types()).not.toContain('success')
  })

  test('that is a failure is neither shown, retried nor reported', async () => {
    const { client, errors, types } = setUp()
    const { query, calls } = manual()
    const reader = mountReader(client, query)
    await step(() => client.set(query, 'set'))
    await step(() => calls[0].reject(failure(503)), 10_000)
    expect(reader.now()).toMatchObject({ status: 'success', data: 'set' })
    expect([errors, calls.length, types()]).toEqual([[], 1, ['load', 'abort', 'set']])
  })
})

describe('an invalidation', () => {
  test('during the first load aborts it and loads again, and a fetch follows', async () => {
    const { client } = setUp()
    const { query, calls } = manual()
    const fetched = watch(client.fetch(query))
    void client.invalidate()
    expect([calls[0].signal.aborted, calls.length]).toEqual([true, 1])
    await step(() => calls[0].resolve('before'))
    expect(fetched).toEqual({})
    await step(() => calls[1].resolve('after'))
    expect(fetched.value).toBe('after')
  })

  test.each([
    ['queued', false],
    ['running', true],
  ])('survives a set that displaces its %s reload', async (_, isRunning) => {
    const { client } = setUp({ staleTime: Infinity })
    const { query, calls } = manual()
    client.set(query, 'first')
    const reader = mountReader(client, query)
    if (isRunning) await step(() => client.invalidate())
    await step(() => {
      if (!isRunning) void client.invalidate()
      client.set(query, 'set')
    })
    expect(reader.now()).toMatchObject({ data: 'set', fetching: true })
    await step(() => calls.at(-1).resolve('reloaded'))
    expect(reader.now().data).toBe('reloaded')
  })

  test('of an unused entry waits for its next reader, even after a set', async () => {
    const { client } = setUp({ staleTime: Infinity })
    const query = counting()
    client.set(query, 'first')
    await client.invalidate()
    client.set(query, 'second')
    await pass()
    expect(query.fn).not.toHaveBeenCalled()
    expect([await client.fetch(query), await client.fetch(query)]).toEqual([1, 1])
  })

  test('outlasts a cancelled reload', async () => {
    const { client } = setUp({ staleTime: Infinity })
    const { query, calls } = manual()
    client.set(query, 'first')
    mountReader(client, query)
    await step(() => client.invalidate())
    await step(() => client.cancel())
    await step(() => client.prefetch(query))
    expect(calls).toHaveLength(2)
  })

  test('shares one reload with the others of its tick', async () => {
    const { client } = setUp()
    const query = counting()
    mountReader(client, query)
    await pass()
    await step(() =>
      [undefined, 'data', ['data'], query].forEach((match) => client.invalidate(match)),
    )
    expect(query.fn).toHaveBeenCalledTimes(2)
  })

  test.each([
    ['lands', ({ call }) => call.resolve('new')],
    ['fails', ({ call }) => call.reject(failure(404))],
    ['loses its reader', ({ reader }) => reader.unmount()],
  ])('resolves when the reload %s', async (_, end) => {
    const { client } = setUp()
    const { query, calls } = manual()
    client.set(query, 'old')
    const reader = mountReader(client, query)
    let outcome
    await step(() => (outcome = watch(client.invalidate())))
    expect(outcome).toEqual({})
    end({ call: calls[0], reader })
    await pass()
    expect(Object.keys(outcome)).toEqual(['value'])
  })
})

describe('a request', () => {
  test('is aborted when its last reader leaves, and not before', async () => {
    const { client } = setUp()
    const { query, calls } = manual()
    const controller = new AbortController()
    const reader = mountReader(client, query)
    const fetched = watch(client.fetch(query, { signal: controller.signal }))
    reader.unmount()
    await pass()
    expect(calls[0].signal.aborted).toBe(false)
    await step(() => controller.abort())
    expect([calls[0].signal.aborted, fetched.error.name]).toEqual([true, 'AbortError'])
  })

  test('goes on for a hook when a fetch gives up, with its own reason', async () => {
    const { client } = setUp()
    const { query, calls } = manual()
    const controller = new AbortController()
    const fetched = watch(client.fetch(query, { signal: controller.signal }))
    const reader = mountReader(client, query)
    await step(() => controller.abort('navigated'))
    await step(() => calls[0].resolve('data'))
    expect([fetched.error, reader.now().data]).toEqual(['navigated', 'data'])
  })

  test('is not made for a signal that has aborted already', async () => {
    const { client } = setUp()
    const query = counting()
    await expect(client.fetch(query, { signal: AbortSignal.abort() })).rejects.toMatchObject({
      name: 'AbortError',
    })
    expect(query.fn).not.toHaveBeenCalled()
  })

  test("survives StrictMode's remount", async () => {
    const { client } = setUp()
    const { query, calls } = manual()
    mountReader(client, query, undefined, StrictMode)
    await pass()
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([false])
  })
})

describe('after cancel', () => {
  test('a hook with no data is idle, and a fetch gets an AbortError', async () => {
    const { client, errors } = setUp()
    const { query, calls } = manual()
    const reader = mountReader(client, query)
    const fetched = watch(client.fetch(query))
    await step(() => client.cancel('data'), 10_000)
    expect(reader.now()).toMatchObject({ status: 'idle', error: undefined, fetching: false })
    expect([fetched.error.name, calls[0].signal.aborted, errors]).toEqual(['AbortError', true, []])
  })

  test('a hook shows its old data, and not the error of an earlier reload', async () => {
    const { client } = setUp()
    const { query, calls } = manual()
    client.set(query, 'old')
    const reader = mountReader(client, query)
    await step(reader.now().refetch)
    await step(() => calls[0].reject(failure(404)))
    await step(reader.now().refetch)
    await step(() => client.cancel())
    expect(reader.now()).toMatchObject({ status: 'success', data: 'old', error: undefined })
  })
})

test('a failed reload keeps the old data beside the error, until a load succeeds', async () => {
  const { client } = setUp({ staleTime: Infinity })
  const { query, calls } = manual()
  const error = failure(404)
  client.set(query, 'old')
  const reader = mountReader(client, query)
  await step(reader.now().refetch)
  await step(() => calls[0].reject(error))
  await step(() => client.cancel())
  expect(reader.now()).toMatchObject({ status: 'error', data: 'old', error })
  await step(() => client.prefetch(query))
  await step(() => calls[1].resolve('new'))
  expect(reader.now()).toMatchObject({ status: 'success', data: 'new', error: undefined })
})
