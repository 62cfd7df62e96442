import { createClient, dehydrate, hydrate } from 'react-freshet/core'
import { persist } from 'react-freshet/offline'
import { describe, expect, test } from 'vitest'
import { cacheOf } from '../../src/client'
import { syncs } from '../../src/entities/syncs'
import { begin, mounted, orders, setUp, tick } from './helpers'

const user = (name, more?) => ({ id: 'u1', name, ...more })

describe('an older reply', () => {
  test.each(orders([0, 1, 2]))('never overwrites a newer: %i, %i, %i', async (...order) => {
    const { client } = setUp()
    const queries = []
    for (const n of [0, 1, 2]) queries.push(await mounted(client, n))
    for (const [position, n] of order.entries()) {
      await queries[n].answer(user(n))
      const landed = order.slice(0, position + 1)
      for (const m of landed) expect(queries[m].now().name).toBe(Math.max(...landed))
    }
    for (const { shown } of queries) {
      expect(shown).toEqual(shown.toSorted((a, b) => a.name - b.name))
    }
  })

  test('still brings the fields that the newer did not carry', async () => {
    const { client, arrive } = setUp({ '/me': user('Ann', { age: 30 }) })
    const slow = await mounted(client, 'slow')
    await arrive(user('new'))
    await slow.answer(user('old', { age: 31 }))
    expect(client.get('/me')).toEqual(user('new', { age: 31 }))
  })

  test('loses to a set, but only in the fields that the set changed', async () => {
    const { client } = setUp({ '/me': user('Ann', { age: 30 }) })
    const slow = await mounted(client, 'slow')
    client.set('/me', (me) => ({ ...me, name: 'set' }))
    await slow.answer(user('old', { age: 31 }))
    expect([client.get('/me'), ...slow.shown]).toEqual(Array(2).fill(user('set', { age: 31 })))
  })

  test('loses to a result that no query held when it came', async () => {
    const { client } = setUp()
    const slow = await mounted(client, 'slow')
    await begin(client).succeed(user('saved'))
    await slow.answer(user('old'))
    expect(slow.shown).toEqual([user('saved')])
  })
})

describe("a write's result", () => {
  test.each(orders(['reply', 'result']))(
    'beats a load that the server answered before the write: %s, %s',
    async (...order) => {
      const { client } = setUp({ '/me': user('Ann') })
      const write = begin(client)
      const load = await mounted(client, 'load')
      const steps = {
        reply: () => load.answer(user('Ann')),
        result: () => write.succeed(user('B')),
      }
      for (const name of order) await steps[name]()
      expect([client.get('/me').name, load.now().name]).toEqual(['B', 'B'])
    },
  )

  test.each(orders(['reply', 'result']))(
    'loses to a later load with news of another field: %s, %s',
    async (...order) => {
      const { client } = setUp({ '/me': user('Ann', { age: 30 }) })
      const write = begin(client)
      const load = await mounted(client, 'load')
      const steps = {
        reply: () => load.answer(user('B', { age: 31 })),
        result: () => write.succeed(user('B', { age: 30 })),
      }
      for (const name of order) await steps[name]()
      expect(client.get('/me')).toEqual(user('B', { age: 31 }))
    },
  )

  test.each(orders([0, 1]))("loses to a later write's: %i, %i", async (...order) => {
    const { client } = setUp({ '/me': user(1) })
    const writes = [begin(client), begin(client)]
    for (const n of order) await writes[n].succeed(user(n))
    expect(client.get('/me').name).toBe(1)
  })

  test('loses to a later load that was the first to bring the field', async () => {
    const { client } = setUp()
    const write = begin(client)
    const load = await mounted(client, 'load', user('new'))
    await write.succeed(user('old'))
    expect(load.shown).toEqual([user('new')])
  })

  test('loses to a set that was made meanwhile', async () => {
    const { client } = setUp({ '/me': user('Ann') })
    const write = begin(client)
    client.set('/me', user('set'))
    await write.succeed(user('saved'))
    expect(client.get('/me').name).toBe('set')
  })

  test('is ignored after clear', async () => {
    const { client } = setUp({ '/me': user('Ann', { age: 30 }) })
    const [write, slow] = [begin(client), await mounted(client, 'slow')]
    client.clear()
    await tick()
    await slow.answer(user('next'))
    await write.succeed(user('saved'))
    expect(slow.shown).toEqual([user('next')])
  })
})

describe('data from elsewhere', () => {
  const pageWith = (data) => {
    const server = createClient()
    server.set('/page', data)
    return dehydrate(server)
  }

  test('an old page takes the newer fields, and overwrites none', async () => {
    const { client, arrive } = setUp()
    const state = pageWith(user('old', { age: 30 }))
    await tick(1000)
    client.set('/me', user('new'))
    hydrate(client, state)
    expect(client.get('/page')).toEqual(user('new', { age: 30 }))
    await tick()
    expect(client.get('/me').name).toBe('new')
    await arrive(user('newest'))
    expect(client.get('/page').name).toBe('newest')
  })

  test('a newer page updates the others, but not during the render that hydrates it', async () => {
    const { client } = setUp({ '/me': user('old') })
    await tick(1000)
    hydrate(client, pageWith(user('new')))
    expect(client.get('/me').name).toBe('old')
    await tick()
    expect(client.get('/me').name).toBe('new')
  })

  test('persist stores what has caught up, and what it restores overwrites nothing', async () => {
    const items = new Map()
    const store = {
      getAllKeys: () => [...items.keys()],
      getItem: (key) => items.get(key) ?? null,
      setItem: (key, text) => void items.set(key, text),
      removeItem: (key) => void items.delete(key),
    }
    const first = setUp({ '/users': [user('Ann', { age: 30 })] }, { user: false })
    const saving = persist(first.client, { store })
    await Promise.all([saving.ready, tick(1000)])
    await begin(first.client).succeed({ id: 'u1', age: 31 })
    await Promise.all([saving.flush(), tick(1000)])
    saving.stop()

    const second = setUp({}, { user: false })
    second.client.set('/me', user('new'))
    const restoring = persist(second.client, { store })
    await Promise.all([restoring.ready, tick(1000)])
    expect(second.client.get('/users')).toEqual([user('new', { age: 31 })])
    expect(second.client.get('/me')).toEqual(user('new'))
    restoring.stop()
  })
})

describe('the index', () => {
  const sizeOf = (client) => {
    const parts = Object.values(syncs.get(cacheOf(client)).store)
    return parts.reduce((sum, part) => sum + (part.size ?? 0), 0)
  }

  test.each([
    ['eviction', (client) => tick(1000).then(() => client.get('/a'))],
    ['remove', (client) => client.remove()],
    ['clear', (client) => client.clear()],
  ])('is emptied by %s', async (_, forget) => {
    const { client, arrive, change } = setUp({ '/a': [user('Ann')] }, { gcTime: 100 })
    await arrive({ id: 'p1', author: user('Ann') })
    await change('u1', { name: 'Anna' }).succeed({ id: 'held by none' })
    expect(sizeOf(client)).toBeGreaterThan(0)
    await forget(client)
    expect(sizeOf(client)).toBe(0)
  })

  test('does not grow with rows that have come and gone', async () => {
    const { client } = setUp()
    const latest = await mounted(client, 'latest', [{ id: 'first' }])
    const size = sizeOf(client)
    for (let n = 0; n < 20; n++) {
      void latest.refetch()
      await latest.answer([{ id: `row ${n}` }])
    }
    expect(sizeOf(client)).toBe(size)
  })
})
