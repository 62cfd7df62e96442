import { createClient, dehydrate, hydrate, isHttpError, mutate } from 'react-freshet/core'
import { syncEntities } from 'react-freshet/entities'
import { persist } from 'react-freshet/offline'
import { expect, test, vi } from 'vitest'
import { z } from 'zod'
import { json } from '../support/server'
import { connect, failureOf } from './helpers'

const counted = ({ method }, response) =>
  json(response, [{ id: 1 }], method === 'POST' ? 201 : 200, {
    'x-total-count': '9',
    'x-secret': 's',
  })
const todos = { url: '/todos', withHeaders: ['X-Total-Count', 'link'] }
const data = { body: [{ id: 1 }], status: 200, headers: { 'x-total-count': '9', link: null } }

test('the data holds the body, the status and the named headers alone', async () => {
  const { client } = await connect(counted)
  expect(await client.fetch(todos)).toStrictEqual(data)
  expect(await client.request(todos)).toStrictEqual(data)
  expect(await mutate(client, { request: () => todos })).toStrictEqual({ ...data, status: 201 })
  expect(await client.fetch({ ...todos, method: 'HEAD' })).toStrictEqual({ ...data, body: null })
  expect(await client.fetch({ ...todos, as: 'text', withHeaders: [] })).toStrictEqual({
    body: '[{"id":1}]',
    status: 200,
    headers: {},
  })
})

test('the names are part of the identity, but not their order or case', async () => {
  const { client } = await connect(counted)
  await client.fetch(todos)
  expect(client.get({ url: '/todos', withHeaders: ['link', 'x-total-count', 'Link'] })).toEqual(
    data,
  )
  expect(client.get({ url: '/todos', withHeaders: ['link'] })).toBeUndefined()
  expect(client.get('/todos')).toBeUndefined()
})

test('a write to its path makes it stale', async () => {
  const { client, requests } = await connect(counted, { staleTime: Infinity })
  await client.fetch(todos)
  await mutate(client, { request: () => '/todos' })
  await client.fetch(todos)
  expect(requests.map(({ method }) => method)).toEqual(['GET', 'POST', 'GET'])
})

test('a schema checks the body', async () => {
  const { client } = await connect(counted)
  const schema = z.array(z.object({ id: z.number().transform(String) }))
  for (const call of [client.fetch, client.request]) {
    await expect(call({ ...todos, schema: z.string() })).rejects.toThrow('Invalid data')
    expect(await call({ ...todos, schema })).toEqual({ ...data, body: [{ id: '1' }] })
  }
})

test('it is handed from a server to a page, unless the request has headers of its own', async () => {
  const { client } = await connect(counted)
  const secret = { ...todos, headers: { authorization: 'Bearer t' } }
  await Promise.all([client.fetch(todos), client.fetch(secret)])
  const page = createClient({ user: false })
  hydrate(page, JSON.parse(JSON.stringify(dehydrate(client))))
  expect([page.get(todos), page.get(secret)]).toStrictEqual([data, undefined])
})

test.each([
  [{ url: '/a', withHeaders: 'link' }],
  [{ url: '/a', withHeaders: true }],
  [{ url: '/a', withHeaders: ['two words'] }],
  [{ url: '/a', withHeaders: [1] }],
  [{ key: ['a'], fn: () => 1, withHeaders: ['link'] }],
])('%j is refused by name', async (query) => {
  await expect(createClient({ user: false }).fetch(query)).rejects.toThrow(
    'withHeaders must be an array',
  )
})

test('isHttpError tells an HttpError, and its status', async () => {
  const { client } = await connect((_, response) => json(response, { fields: ['a'] }, 422))
  const error = await failureOf(client.fetch(todos))
  expect([isHttpError(error), isHttpError(error, 422), isHttpError(error, 404)]).toEqual([
    true,
    true,
    false,
  ])
  for (const other of [undefined, null, 'x', new Error('x'), { status: 422 }]) {
    expect(isHttpError(other)).toBe(false)
  }
})

test('an unknown field warns once in development, and names the remedy', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const { client } = await connect(counted)
  for (let round = 0; round < 2; round++) {
    await mutate(client, { request: () => ({ url: '/a', data: {} }) })
    await client.fetch({ url: '/a', staletime: 1, select: String, unset: undefined })
    await client.fetch({ ...todos, credentials: 'include', tags: [], retry: 0 })
  }
  expect(warn.mock.calls.flat()).toEqual([
    expect.stringMatching(/"data".*Did you mean body\?/),
    expect.stringMatching(/"staletime".*Did you mean staleTime\?/),
    expect.stringMatching(/"select".*options of the hook/),
  ])
})

test('it is stored and restored', async () => {
  const items = new Map()
  const store = {
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => void items.set(key, value),
    removeItem: (key) => void items.delete(key),
    getAllKeys: () => [...items.keys()],
  }
  const { client, url } = await connect(counted, { user: false })
  const saved = persist(client, { store })
  await client.fetch(todos)
  await saved.flush()
  const next = createClient({ user: false, baseUrl: url })
  const restored = persist(next, { store })
  await restored.ready
  expect(next.get(todos)).toEqual(data)
  for (const { stop } of [saved, restored]) stop()
})

test('the entities in its body are kept in step', async () => {
  const { client } = await connect(counted)
  syncEntities(client, { identify: ({ id }) => id && `todo:${id}` })
  client.set(todos, { ...data, body: [{ id: 1, done: false }] })
  client.set('/todos/1', { id: 1, done: true })
  expect(client.get(todos)).toEqual({ ...data, body: [{ id: 1, done: true }] })
})
