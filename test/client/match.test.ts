import { createClient } from 'react-freshet/core'
import { describe, expect, test } from 'vitest'
import { matcher } from '../../src/client'

const ENTRIES = {
  list: '/users',
  page: '/users?page=2',
  one: { url: '/users/1', tags: ['person'] },
  posts: '/users/1/posts',
  ten: '/users/10',
  admin: '/users-admin',
  search: { url: '/users', method: 'POST', body: { name: 'A' } },
  remote: 'https://other.example/users/1',
  key: { key: ['users'] },
  keyOne: { key: ['users', 1, { full: true }], tags: ['person', 'full'] },
  keyTen: { key: ['users', 10] },
  second: { key: ['teams', 'users'] },
}

const CASES = [
  ['/users', 'list page one posts ten search remote'],
  ['/users/', 'list page one posts ten search remote'],
  ['/users/1', 'one posts remote'],
  ['/users?page=2', 'page'],
  ['/use', ''],
  ['/posts', ''],
  ['https://other.example', 'remote'],
  ['users', 'list page one posts ten search remote key keyOne keyTen'],
  [['users'], 'key keyOne keyTen'],
  [['users', 1], 'keyOne'],
  [['users', '1'], ''],
  [['users', 1, { full: true }], 'keyOne'],
  [['users', 1, {}], ''],
  [{ like: ['users', 1, {}] }, 'keyOne'],
  [{ like: ['users'] }, 'key keyOne keyTen'],
  [{ like: ['users', 1, { full: false }] }, ''],
  [{ like: [] }, 'key keyOne keyTen second'],
  [[], 'key keyOne keyTen second'],
  [{ url: '/users' }, 'list'],
  [{ url: '/users', params: { page: 2 } }, 'page'],
  [new URL('https://other.example/users/1'), 'remote'],
  [{ key: ['users'] }, 'key'],
  [{ tag: 'person' }, 'one keyOne'],
  [{ tag: 'users' }, ''],
  [(entry) => entry.data === 'ten' || entry.key?.[1] === 10, 'ten keyTen'],
  [undefined, Object.keys(ENTRIES).join(' ')],
]

function fill(client) {
  for (const [name, query] of Object.entries(ENTRIES)) client.set(query, name)
  return client
}

function invalidatedBy(client, match) {
  const names = []
  const stop = client.subscribe(({ entry }) => names.push(entry.data))
  void client.invalidate(match)
  stop()
  return names
}

describe.each(CASES)('%o', (match, names) => {
  const expected = names.split(' ').filter(Boolean).sort()

  test(`selects: ${names || 'nothing'}`, () => {
    expect(invalidatedBy(fill(createClient()), match).sort()).toEqual(expected)
  })

  test('selects the same among entries made after an earlier match, and one at a time', () => {
    const client = createClient()
    client.cancel('/earlier')
    const oneAtATime = []
    const stop = client.subscribe(
      ({ entry }) => matcher(match)(entry) && oneAtATime.push(entry.data),
    )
    fill(client)
    stop()
    expect([invalidatedBy(client, match).sort(), oneAtATime.sort()]).toEqual([expected, expected])
  })
})

test('remove takes only its match, and later matches no longer find it', () => {
  const client = fill(createClient())
  client.remove({ tag: 'person' })
  expect([client.get('/users/1'), client.get('/users')]).toEqual([undefined, 'list'])
  expect(invalidatedBy(client, '/users/1').sort()).toEqual(['posts', 'remote'])
})

test('an entry has every tag that any query gave it, once', () => {
  const client = createClient()
  for (const tags of [['a'], ['a', 'b'], []]) client.set({ url: '/u', tags }, 'data')
  const matches = [{ tag: 'a' }, { tag: 'b' }, (entry) => entry.tags.join() === 'a,b']
  expect(matches.flatMap((match) => invalidatedBy(client, match))).toEqual(Array(3).fill('data'))
})

test.each([[null], [7], [{}], [{ tags: ['person'] }]])(
  '%j is refused, and loses nothing',
  async (match) => {
    const client = fill(createClient())
    expect(() => client.remove(match)).toThrow('Malformed query')
    await expect(client.invalidate(match)).rejects.toThrow('Malformed query')
    expect(client.get('/users')).toBe('list')
  },
)

test('a predicate that throws removes nothing', () => {
  const client = fill(createClient())
  expect(() => client.remove((entry) => entry.url.length > 0)).toThrow(TypeError)
  expect(client.get('/users')).toBe('list')
})
