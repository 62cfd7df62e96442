// A row that a pending `update` has added is in no entry's base, and its updater runs again and again.

import { getEntity } from 'react-freshet/entities'
import { describe, expect, test } from 'vitest'
import { edit, like, mounted, setUp } from './helpers'

const ann = { id: 'u1', name: 'Ann' }
const anna = { id: 'u1', name: 'Anna' }
const post = (more?) => ({ id: 'p1', title: 'Rain', likes: 0, ...more })
const add = (client, row, query = '/pinned') => edit(client, { query }, (rows) => [...rows, row])

test.each([
  ['a reply', ({ arrive }) => arrive(post({ title: 'Sun' }))],
  ['a set', ({ client }) => client.set('/post', post({ title: 'Sun' }))],
  ['an edit that succeeds', ({ change }) => change('p1', { title: 'Sun' }).succeed()],
])('it follows %s, while its write is pending and after', async (_, bring) => {
  const world = setUp({ '/post': post() })
  const pinned = await mounted(world.client, 'pinned', [])
  const write = edit(world.client, pinned, (rows) => [...rows, post()])
  await bring(world)
  expect(pinned.now()).toEqual([post({ title: 'Sun' })])
  await write.succeed()
  expect(pinned.shown).toEqual([[], [post()], [post({ title: 'Sun' })]])
  expect(world.client.get('/post').title).toBe('Sun')
})

test('it follows a field there and back', async () => {
  const { client, arrive } = setUp({ '/post': post(), '/pinned': [] })
  add(client, post())
  await arrive(post({ title: 'Sun' }))
  await arrive(post())
  expect(client.get('/pinned')).toEqual([post()])
})

describe.each([
  ['an equal object', () => ({ ...ann })],
  ['the very object that the list has', (client) => client.get('/posts')[0].author],
])('an author inside it that is %s', (_, authorOf) => {
  test('follows, and its old name does not come back when the write succeeds', async () => {
    const { client, arrive } = setUp({ '/posts': [post({ author: ann })], '/me': { ...ann } })
    const write = add(client, { id: 'new', author: authorOf(client) }, '/posts')
    await arrive(anna)
    const names = () => [...client.get('/posts').map(({ author }) => author), client.get('/me')]
    expect(names()).toEqual([anna, anna, anna])
    await write.succeed()
    expect(names()).toEqual([anna, anna, anna])
  })
})

test('a field that the edit has changed on the way stays its guess', async () => {
  const { client, arrive } = setUp({ '/post': post({ status: 'open' }), '/pinned': [] })
  add(client, post({ status: 'done' }))
  await arrive(post({ status: 'busy', title: 'Sun' }))
  expect(client.get('/pinned')).toEqual([post({ status: 'done', title: 'Sun' })])
})

test("a new entity follows what is loaded of it, but not an earlier write's result", async () => {
  const { client, arrive } = setUp({ '/open': [], '/pinned': [] })
  const creation = edit(client, { query: '/open' }, (rows) => rows)
  add(client, post({ status: 'done' }))
  await creation.succeed(post({ status: 'open' }))
  expect(client.get('/pinned')[0].status).toBe('done')
  await arrive(post({ status: 'open', title: 'Sun' }))
  expect(client.get('/pinned')).toEqual([post({ status: 'done', title: 'Sun' })])
})

test.each([
  ['as it was loaded', () => post()],
  ['as it shows', (client) => client.get('/post')],
])('a row added %s shows an earlier pending edit, until that fails', async (_, rowOf) => {
  const { client, change } = setUp({ '/post': post(), '/pinned': [] })
  const liking = change('p1', like)
  add(client, rowOf(client))
  expect(client.get('/pinned')[0].likes).toBe(1)
  await liking.fail()
  expect(client.get('/pinned')[0].likes).toBe(0)
})

test('a later edit of the row is not counted twice, and the row catches up if that fails', async () => {
  const { client, arrive } = setUp({ '/post': post(), '/pinned': [] })
  add(client, post())
  const liking = edit(client, { query: '/pinned' }, (rows) =>
    rows.map((row) => ({ ...row, ...like(row) })),
  )
  await arrive(post({ likes: 5, title: 'Sun' }))
  expect(client.get('/pinned')).toEqual([post({ likes: 1, title: 'Sun' })])
  await liking.fail()
  expect(client.get('/pinned')).toEqual([post({ likes: 5, title: 'Sun' })])
})

test('an entity that updateEntity puts into a field follows too', async () => {
  const { client, change, arrive } = setUp({ '/post': post({ author: null }), '/me': ann })
  const write = change('p1', { author: { ...ann } })
  await arrive(anna)
  expect(client.get('/post').author).toEqual(anna)
  await write.succeed()
  expect([client.get('/post').author, client.get('/me')]).toEqual([anna, anna])
})

test('it changes no other query, and getEntity knows it only while it shows', async () => {
  const { client } = setUp({ '/me': ann, '/pinned': [] })
  const write = add(client, post({ author: anna }))
  expect([client.get('/me'), getEntity(client, 'p1').title]).toEqual([ann, 'Rain'])
  expect(getEntity(client, 'p1')).toBe(getEntity(client, 'p1'))
  await write.fail()
  expect([client.get('/pinned'), getEntity(client, 'p1')]).toEqual([[], undefined])
})
