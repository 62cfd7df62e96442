// A row that a pending `update` has added is in no entry's base. Its entities catch up when its write ends.

import { getEntity } from 'react-freshet/entities'
import { describe, expect, test } from 'vitest'
import { edit, mounted, setUp } from './helpers'

const ann = { id: 'u1', name: 'Ann' }
const anna = { id: 'u1', name: 'Anna' }
const post = (more?) => ({ id: 'p1', title: 'Rain', likes: 0, ...more })
const add = (client, row, query = '/pinned') => edit(client, { query }, (rows) => [...rows, row])

test.each([
  ['a reply', ({ arrive }) => arrive(post({ title: 'Sun' }))],
  ['a set', ({ client }) => client.set('/post', post({ title: 'Sun' }))],
  ['an edit that succeeds', ({ change }) => change('p1', { title: 'Sun' }).succeed()],
])('it catches up with %s', async (_, bring) => {
  const world = setUp({ '/post': post() })
  const pinned = await mounted(world.client, 'pinned', [])
  const write = edit(world.client, pinned, (rows) => [...rows, post()])
  await bring(world)
  await write.succeed()
  expect(pinned.now()).toEqual([post({ title: 'Sun' })])
  expect(world.client.get('/post').title).toBe('Sun')
})

describe.each([
  ['an equal object', () => ({ ...ann })],
  ['the very object that the list has', (client) => client.get('/posts')[0].author],
])('an author inside it that is %s', (_, authorOf) => {
  test('catches up, and its old name does not come back when the write succeeds', async () => {
    const { client, arrive } = setUp({ '/posts': [post({ author: ann })], '/me': { ...ann } })
    const write = add(client, { id: 'new', author: authorOf(client) }, '/posts')
    await arrive(anna)
    const names = () => [...client.get('/posts').map(({ author }) => author), client.get('/me')]
    await write.succeed()
    expect(names()).toEqual([anna, anna, anna])
  })
})

test('an entity that updateEntity puts into a field catches up too', async () => {
  const { client, change, arrive } = setUp({ '/post': post({ author: null }), '/me': ann })
  const write = change('p1', { author: { ...ann } })
  await arrive(anna)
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
