import { createClient, mutate } from 'react-freshet/core'
import { describe, expect, test, vi } from 'vitest'
import { failure } from '../cache/helpers'
import { add, begin, edit, mounted, setUp, subsets, tick } from './helpers'

describe('a queue', () => {
  test.each(subsets([0, 1, 2]).map((failing) => [failing]))(
    'sends one write at a time, in order, when %j fail',
    async (failing) => {
      const { client } = setUp()
      const list = await mounted(client, 'list', [])
      const writes = [0, 1, 2].map((n) => edit(client, list, add(n), { queue: 'q' }))
      expect(list.now()).toEqual([0, 1, 2])
      for (const [n, write] of writes.entries()) {
        expect(writes.map(({ sends }) => sends.length)).toEqual([0, 1, 2].map((m) => +(m <= n)))
        await (failing.includes(n) ? write.fail() : write.succeed())
      }
      expect(list.now()).toEqual([0, 1, 2].filter((n) => !failing.includes(n)))
    },
  )

  test('holds up no other queue, and no write without one', () => {
    const { client } = setUp()
    const writes = ['a', 'b', undefined, undefined].map((queue) => begin(client, { queue }))
    expect(writes.map(({ sends }) => sends.length)).toEqual([1, 1, 1, 1])
  })

  test('sends the next write after confirm, and does not wait for callbacks', async () => {
    const { client } = setUp()
    client.set('/version', 1)
    const first = begin(client, {
      queue: 'q',
      confirm: (version, _, update) => update('/version', () => version),
      onSuccess: () => new Promise(() => {}),
    })
    const second = begin(client, { queue: 'q', fn: () => client.get('/version') })
    await first.succeed(2)
    expect(second.outcome).toEqual({ value: 2 })
  })
})

describe('after client.clear()', () => {
  test.each(['succeed', 'fail'])(
    'a write that goes on to %s leaves the cache alone',
    async (end) => {
      const { client, events } = setUp()
      const list = await mounted(client, 'list', ['old'])
      const onSettled = vi.fn()
      const confirm = (_, __, update) => update(list.query, add('saved'))
      const write = edit(client, list, add('guess'), { confirm, onSettled })
      client.clear()
      await tick()
      await list.answer(['new'])
      events.length = 0
      await write[end]()
      expect([list.now(), events]).toEqual([['new'], []])
      expect(onSettled).toHaveBeenCalledOnce()
    },
  )

  test('a queued write is never sent, and a new one does not wait for the old', async () => {
    const { client } = setUp()
    const [sent, queued] = [begin(client, { queue: 'q' }), begin(client, { queue: 'q' })]
    client.clear()
    expect(begin(client, { queue: 'q' }).sends).toHaveLength(1)
    await sent.succeed('done')
    expect(sent.outcome.error.name).toBe('AbortError')
    expect([queued.sends, queued.outcome.error.name]).toEqual([[], 'AbortError'])
  })

  test('a write is not retried', async () => {
    const { client } = setUp()
    const write = begin(client, { retry: 3, retryDelay: 10 })
    await write.fail(failure(503))
    client.clear()
    await tick(1000)
    expect([write.sends.length, write.outcome.error.name]).toEqual([1, 'AbortError'])
  })
})

test('listeners hear a write begin and end', async () => {
  const { client, events } = setUp()
  await begin(client, { name: 'save' }, 1).succeed('done')
  await begin(client, {}, 2).fail()
  expect(events).toMatchObject([
    { type: 'mutate', mutation: { name: 'save', variables: 1 } },
    { type: 'mutate-success', mutation: { variables: 1 }, result: 'done' },
    { type: 'mutate', mutation: { variables: 2 } },
    { type: 'mutate-error', error: { message: 'Refused' } },
  ])
})

test("a write that ends after clear() runs no onSuccess, and so cannot set the old user's data", async () => {
  const client = createClient()
  const onSuccess = vi.fn((user) => client.set('/me', user))
  const ended = mutate(client, { fn: async () => 'old user', onSuccess })
  client.clear()
  await expect(ended).rejects.toMatchObject({ name: 'AbortError' })
  expect([onSuccess.mock.calls.length, client.get('/me')]).toEqual([0, undefined])

  client.set('/me', 'new user')
  expect(client.get('/me')).toBe('new user')
})

test('a sign-in write may clear the cache and then fill it', async () => {
  const client = createClient()
  const onSuccess = (user) => {
    client.clear()
    client.set('/me', user)
  }
  await mutate(client, { fn: async () => 'new user', onSuccess })
  expect(client.get('/me')).toBe('new user')
})

test('onSettled cannot set after a clear that came while onSuccess was awaited', async () => {
  const { client } = setUp()
  const onSettled = vi.fn((user) => client.set('/me', user))
  const onSuccess = () => new Promise((resolve) => setTimeout(resolve, 100))
  await begin(client, { onSuccess, onSettled }).succeed('old user')
  client.clear()
  await tick(100)
  expect([onSettled.mock.calls.length, client.get('/me')]).toEqual([1, undefined])
})

test('a sign-in write may clear in onSuccess and fill in onSettled', async () => {
  const { client } = setUp()
  const onSettled = (user) => client.set('/me', user)
  await begin(client, { onSuccess: async () => client.clear(), onSettled }).succeed('new user')
  expect(client.get('/me')).toBe('new user')
})

test('a sign-in write may await something, and then clear and fill', async () => {
  const { client } = setUp()
  const onSuccess = async (user) => {
    await undefined
    client.clear()
    client.set('/me', user)
  }
  await begin(client, { onSuccess }).succeed('new user')
  expect(client.get('/me')).toBe('new user')
})
