import { getEntity } from 'react-freshet/entities'
import { expect, test } from 'vitest'
import { setUp as setUpClient } from '../writes/helpers'
import { like, setUp, tick } from './helpers'

const ann = { id: 'u1', name: 'Ann' }

test('has the newest value of each field, whichever query brought it', async () => {
  const { client, arrive } = setUp({ '/posts': [{ id: 'p1', title: 'Rain', likes: 0 }] })
  expect(getEntity(client, 'p1')).toEqual({ id: 'p1', title: 'Rain', likes: 0 })
  await arrive({ pinned: { id: 'p1', likes: 3, body: 'All day' } })
  expect(getEntity(client, 'p1')).toEqual({ id: 'p1', title: 'Rain', likes: 3, body: 'All day' })
})

test('the entities inside it are up to date, with the plain values known of them', async () => {
  const { client, arrive } = setUp({ '/post': { id: 'p1', author: ann } })
  await arrive({ id: 'p1', author: { id: 'u1' }, readers: [ann] })
  await arrive({ id: 'u1', name: 'Anna', age: 30, posts: [{ id: 'p1' }] })
  const anna = { id: 'u1', name: 'Anna', age: 30 }
  expect(getEntity(client, 'p1')).toEqual({ id: 'p1', author: anna, readers: [anna] })
})

test('keeps its identity until it changes, and so do its unchanged parts', async () => {
  const { client, arrive } = setUp({ '/post': { id: 'p1', likes: 0, author: ann } })
  const first = getEntity(client, 'p1')
  await arrive({ id: 'p1', likes: 0 })
  expect(getEntity(client, 'p1')).toBe(first)
  await arrive({ id: 'p1', likes: 1 })
  expect([first.likes, getEntity(client, 'p1').likes]).toEqual([0, 1])
  expect(getEntity(client, 'p1').author).toBe(first.author)
})

test('shows pending edits, until they fail', async () => {
  const { client, change } = setUp({ '/post': { id: 'p1', likes: 0, author: ann } })
  const writes = [change('p1', like), change('p1', like), change('u1', { name: 'Anna' })]
  expect(getEntity(client, 'p1')).toMatchObject({ likes: 2, author: { name: 'Anna' } })
  await writes[0].fail()
  await writes[2].fail()
  expect(getEntity(client, 'p1')).toEqual({ id: 'p1', likes: 1, author: ann })
})

test('an edit of an entity that no query holds makes nothing known', () => {
  const { client, change } = setUp()
  change('p1', { title: 'Rain' })
  expect(getEntity(client, 'p1')).toBeUndefined()
})

test.each([
  ['eviction', (client) => tick(1000).then(() => client.get('/me'))],
  ['remove', (client) => client.remove()],
  ['clear', (client) => client.clear()],
])('knows nothing after %s', async (_, forget) => {
  const { client } = setUp({ '/me': ann }, { gcTime: 100 })
  expect(getEntity(client, 'u1')).toEqual(ann)
  await forget(client)
  expect(getEntity(client, 'u1')).toBeUndefined()
})

test('copes with a cycle, and with a field named __proto__', () => {
  const user = JSON.parse('{"id":"u1","__proto__":{"admin":true},"posts":[]}')
  user.posts.push({ id: 'p1', author: user })
  const found = getEntity(setUp({ '/me': user }).client, 'u1')
  expect([found.posts[0].author.id, found.admin]).toEqual(['u1', undefined])
  expect(Object.keys(found)).toEqual(['id', '__proto__', 'posts'])
})

test('names a misuse', () => {
  expect(() => getEntity({}, 'u1')).toThrow(/createClient/)
  expect(() => getEntity(setUp().client, 1)).toThrow(/id must be a string/)
  expect(() => getEntity(setUpClient().client, 'u1')).toThrow(/needs syncEntities/)
})
