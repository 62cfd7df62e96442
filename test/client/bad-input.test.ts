import { createClient } from 'react-freshet/core'
import { describe, expect, test } from 'vitest'
import { cached, counting, derived, setUp, tick, watch } from '../cache/helpers'

const fn = () => 1

describe.each([
  [undefined, 'got Undefined'],
  [null, 'got Null'],
  ['', 'expected a URL'],
  [7, 'got Number'],
  [['users', 1], 'got Array'],
  [{ path: '/u' }, 'expected a URL'],
  [{ key: 'users', fn }, 'key must be an array'],
  [{ fn }, 'key must be an array'],
  [{ key: ['users'] }, 'fn must be a function'],
  [{ key: ['users'], fn: Promise.resolve() }, 'fn must be a function'],
  [{ key: ['users'], fn, url: '/u' }, 'not both'],
  [{ url: '/u', as: 'xml' }, 'as must be'],
  [{ url: '/u', params: 'a=1' }, 'params must be an object'],
  [{ url: '/u', tags: 'users' }, 'tags must be an array'],
  [{ url: '/u', schema: { parse: fn } }, 'Standard Schema'],
])('the malformed query %j', (query, cause) => {
  test('rejects a fetch, is reported by prefetch, and leaves no entry', async () => {
    const { client, errors } = setUp()
    await expect(client.fetch(query)).rejects.toThrow(cause)
    await client.prefetch(query)
    expect(errors.map(({ error }) => error.message)).toEqual([expect.stringContaining(cause)])
    expect(cached(client)).toEqual([])
  })

  test('fails the query that loads it', async () => {
    const { client } = setUp({ retry: 0 })
    await expect(client.fetch(derived('top', (load) => load(query)))).rejects.toThrow(cause)
  })
})

describe.each([-1, NaN, '5', null, true])('an option of %o', (value) => {
  test.each(['staleTime', 'gcTime', 'retry', 'retryDelay', 'timeout', 'refetchInterval'])(
    'is refused by name on a client, a query and a call: %s',
    async (name) => {
      const options = { [name]: value }
      const message = `${name} must be a number`
      expect(() => createClient(options)).toThrow(message)
      await expect(createClient().fetch(counting('data', options))).rejects.toThrow(message)
      await expect(createClient().fetch(counting(), options)).rejects.toThrow(message)
    },
  )

  test.each(['maxEntries', 'maxResponseBytes'])('is refused by name: %s', (name) => {
    expect(() => createClient({ [name]: value })).toThrow(`${name} must be a number`)
  })
})

test('an fn that throws synchronously is retried and fails like one that rejects', async () => {
  const { client } = setUp()
  const query = derived('data', () => JSON.parse('{'))
  const fetched = watch(client.fetch(query))
  await tick(10_000)
  expect(fetched.error).toBeInstanceOf(SyntaxError)
  expect(query.fn).toHaveBeenCalledTimes(3)
})

test.each([
  ['Denied', 'Denied'],
  [{ message: 'Denied', code: 7 }, 'Denied'],
  [undefined, 'A non-Error was thrown: Undefined'],
  [null, 'A non-Error was thrown: Null'],
  [0, 'A non-Error was thrown: Number'],
  [Object.create(null), 'A non-Error was thrown: Object'],
])('a rejection with %j becomes the cause of an Error', async (thrown, message) => {
  const { client } = setUp({ retry: 0 })
  const error = await client
    .fetch(derived('data', () => Promise.reject(thrown)))
    .catch((error) => error)
  expect(error).toBeInstanceOf(Error)
  expect([error.message, error.cause]).toEqual([message, thrown])
})

test('a non-Error with a 4xx status is not retried', async () => {
  const { client } = setUp()
  const query = derived('data', () => Promise.reject({ status: 403 }))
  void client.prefetch(query)
  await tick(10_000)
  expect(query.fn).toHaveBeenCalledOnce()
})
