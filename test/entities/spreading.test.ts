import { syncEntities } from 'react-freshet/entities'
import { describe, expect, test, vi } from 'vitest'
import { derived } from '../cache/helpers'
import { setUp as setUpClient } from '../writes/helpers'
import { begin, identify, mounted, observe, setUp, tick } from './helpers'

const ann = { id: 'u1', name: 'Ann' }
const anna = { id: 'u1', name: 'Anna' }
const bo = { id: 'u2', name: 'Bo' }

test.each([
  ['a reply', ({ arrive }) => arrive({ deep: [anna] })],
  ['a set', ({ client }) => client.set('/me', anna)],
  ["a write's result", ({ client }) => begin(client).succeed({ user: anna })],
])('%s updates every query that holds the entity, with no request', async (_, bring) => {
  const world = setUp({ '/post': { id: 'p1', author: ann } })
  const users = await mounted(world.client, 'users', [ann, bo])
  await bring(world)
  await tick()
  expect(users.shown).toEqual([
    [ann, bo],
    [anna, bo],
  ])
  expect(world.client.get('/post').author).toEqual(anna)
  expect(users.calls).toHaveLength(1)
})

test('untouched objects keep their identity, and untouched queries hear nothing', () => {
  const rows = [{ ...ann, address: { city: 'Marl' }, born: new Date(0) }, bo]
  const { client, events } = setUp({ '/users': { rows, meta: {} }, '/bo': bo, '/id': { id: 'u1' } })
  const before = client.get('/users')
  client.set('/me', { ...anna, address: { city: 'Marl' }, born: new Date(0) })
  const after = client.get('/users')
  expect([before.rows[0].name, after.rows[0].name]).toEqual(['Ann', 'Anna'])
  expect(after.rows[0].address).toBe(before.rows[0].address)
  expect(after.rows[0].born).toBe(before.rows[0].born)
  expect(after.rows[1]).toBe(before.rows[1])
  expect(after.meta).toBe(before.meta)
  expect(events.map(({ entry }) => entry.url).sort()).toEqual(['/me', '/users'])
})

test('a query that catches up is no fresher for it, and keeps its error and its load', async () => {
  const { client, arrive, events } = setUp({}, { retry: 0 })
  const me = await mounted(client, 'me', ann)
  void me.refetch()
  me.calls[1].reject(new Error('Down'))
  await tick(500)
  void me.refetch()
  const { entry } = events.at(-1)
  await arrive(anna)
  expect(entry).toMatchObject({ data: anna, updatedAt: Date.now() - 500, error: new Error('Down') })
  expect(me.calls[2].signal.aborted).toBe(false)
})

describe('a copy keeps its shape', () => {
  test('it neither gains nor loses fields', async () => {
    const { client, arrive } = setUp({ '/me': { ...ann, age: 30 } })
    expect(await arrive({ ...anna, email: 'a@b' })).toEqual({ ...anna, email: 'a@b' })
    expect(client.get('/me')).toEqual({ ...anna, age: 30 })
  })

  test('so does an entity inside it', async () => {
    const { client, arrive } = setUp({ '/post': { id: 'p1', author: ann, likes: 0 } })
    await arrive({ id: 'p1', author: { id: 'u1' }, likes: 1 })
    expect(client.get('/post')).toEqual({ id: 'p1', author: ann, likes: 1 })
  })

  test('two copies of one entity in a field stay apart', async () => {
    const mail = () => ({ id: 'm1', ends: { from: { ...ann }, to: { id: 'u1', age: 30 } } })
    const { client, arrive } = setUp({ '/mail': mail() })
    await arrive({ ...mail(), ends: { ...mail().ends, read: true } })
    expect(client.get('/mail').ends).toEqual({ ...mail().ends, read: true })
  })

  test('a field may come to name another entity, which takes the known fields', async () => {
    const { client, arrive } = setUp({ '/post': { id: 'p1', author: ann }, '/bo': bo })
    await arrive({ id: 'p1', author: { id: 'u2' } })
    expect(client.get('/post').author).toEqual(bo)
    await arrive({ id: 'u2', name: 'Bob' })
    expect(client.get('/post').author.name).toBe('Bob')
    await arrive({ id: 'p1', author: null })
    expect(client.get('/post').author).toBeNull()
  })

  test("a list inside an entity takes the new members and order, and keeps its rows' shape", async () => {
    const { client, arrive } = setUp({ '/team': { id: 't1', members: [ann, bo] } })
    const [kept] = client.get('/team').members
    await arrive({ id: 't1', members: [{ id: 'u3', name: 'Cy' }, { id: 'u1' }] })
    expect(client.get('/team').members).toEqual([{ id: 'u3', name: 'Cy' }, ann])
    expect(client.get('/team').members[1]).toBe(kept)
  })

  test('an object that is no entity is replaced whole', async () => {
    const { client, arrive } = setUp({ '/post': { id: 'p1', reactions: { up: 1 } } })
    await arrive({ id: 'p1', reactions: { down: 1 } })
    expect(client.get('/post').reactions).toEqual({ down: 1 })
  })
})

describe('odd data', () => {
  const ring = (name) => {
    const user = { id: 'u1', name, posts: [] }
    user.posts.push({ id: 'p1', author: user })
    return user
  }

  test('a cycle stays a cycle', async () => {
    const before = ring('Ann')
    const { client, arrive } = setUp({ '/me': before })
    await arrive(ring('Anna'))
    const me = client.get('/me')
    expect([before.name, me.name]).toEqual(['Ann', 'Anna'])
    expect(me.posts[0].author).toBe(me)
  })

  test('an entity 20,000 levels down is reached', async () => {
    let data = ann
    for (let depth = 0; depth < 20_000; depth++) data = { inner: data }
    const { client, arrive, errors } = setUp({ '/deep': data })
    await arrive(anna)
    for (data = client.get('/deep'); data.inner;) data = data.inner
    expect([data, errors]).toEqual([anna, []])
  })

  test('a field named __proto__ or constructor is a field like any other', async () => {
    const user = (n) => JSON.parse(`{"id":"u1","__proto__":{"n":${n}},"constructor":${n}}`)
    const { client, arrive } = setUp({ '/me': user(1), '/plain': ann })
    await arrive(user(2))
    expect(JSON.stringify(client.get('/me'))).toBe(JSON.stringify(user(2)))
    expect(Object.getPrototypeOf(client.get('/me'))).toBe(Object.prototype)
    expect(client.get('/plain')).toBe(ann)
  })

  test('frozen data is copied, and Maps and class instances are left alone', async () => {
    const others = [new Map([[1, ann]]), Object.assign(new (class User {})(), ann)]
    const { client, arrive } = setUp({
      '/all': Object.freeze([Object.freeze({ ...ann }), ...others]),
    })
    await arrive(anna)
    expect(client.get('/all')[0]).toEqual(anna)
    expect(client.get('/all').filter((item) => others.includes(item))).toHaveLength(2)
  })
})

describe('a query built with load()', () => {
  test('reloads once for a change, and does not pass its reworked copy back', async () => {
    const { client, arrive } = setUp({}, { staleTime: Infinity })
    const me = { key: ['me'], fn: () => ann }
    const loud = derived('loud', async (load) => ({ id: 'u1', name: `${(await load(me)).name}!` }))
    const { shown } = observe(client, loud)
    await tick()
    await arrive(anna)
    await tick()
    expect(shown.map(({ name }) => name)).toEqual(['Ann!', 'Anna!'])
    expect([client.get(me), loud.fn.mock.calls.length]).toEqual([anna, 2])
  })

  test("comes to rest even if two of them keep changing each other's source", async () => {
    const { client } = setUp({}, { staleTime: Infinity })
    let views = 0
    const source = (id) => ({ key: [id], fn: () => ({ id, views }) })
    const crossing = (own, other) =>
      derived(`from ${own}`, async (load) => {
        await load(source(own))
        return views < 50 ? { id: other, views: ++views } : null
      })
    observe(client, crossing('a', 'b'))
    observe(client, crossing('b', 'a'))
    await tick()
    expect(views).toBeLessThan(6)
  })
})

describe('syncEntities', () => {
  test('takes in what was cached before, where the newer data wins', async () => {
    const { client } = setUpClient()
    client.set('/old', { ...ann, age: 30 })
    client.set('/new', anna)
    syncEntities(client, { identify })
    expect(client.get('/old')).toEqual({ ...anna, age: 30 })
    client.set('/other', { id: 'u1', age: 31 })
    expect(client.get('/old').age).toBe(31)
  })

  test('stops, and a second call replaces the first', () => {
    const { client, stop } = setUp({ '/me': ann })
    const { stop: stopSecond } = syncEntities(client, { identify })
    stop()
    client.set('/a', anna)
    stopSecond()
    client.set('/a', { id: 'u1', name: 'Annie' })
    expect(client.get('/me')).toEqual(anna)
  })

  test.each([
    [() => JSON.parse('{'), /JSON/],
    [() => 7, /must return a string/],
  ])('reports a faulty identify once, and the data still lands', async (identify, message) => {
    const { client, errors } = setUpClient()
    syncEntities(client, { identify })
    expect(await client.fetch({ key: ['users'], fn: () => [ann, bo] })).toEqual([ann, bo])
    expect(errors).toMatchObject([{ error: { message: expect.stringMatching(message) } }])
  })

  test('refuses bad arguments', () => {
    expect(() => syncEntities({}, { identify })).toThrow(/createClient/)
    expect(() => syncEntities(setUpClient().client)).toThrow(/identify must be a function/)
  })

  test('does the same work for an update however many other entries there are', () => {
    const workAmong = (size) => {
      const { client } = setUpClient()
      const counted = vi.fn(identify)
      syncEntities(client, { identify: counted })
      for (let n = 0; n < size; n++) client.set(`/${n}`, { id: `other ${n}` })
      client.set('/me', ann)
      counted.mockClear()
      client.set('/a', anna)
      expect(client.get('/me')).toEqual(anna)
      return counted.mock.calls.length
    }
    expect(workAmong(500)).toBe(workAmong(1))
  })
})
