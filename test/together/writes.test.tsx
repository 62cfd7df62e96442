// Writes beside a debounced callback, the outbox and each other.

import { mutate, url, useDebouncedCallback, useMutation } from 'react-freshet'
import { outbox } from 'react-freshet/offline'
import { expect, onTestFinished, test } from 'vitest'
import { answer, connect, createApi, memoryStore, mount, pass, read, step } from './support'

test('a debounced mutate has the definition of the render that it was called in', async () => {
  const api = createApi({ 'PATCH /notes/a': () => ({}), 'PATCH /notes/b': () => ({}) })
  const hook = mount(
    connect(api),
    (id) => {
      const { mutate } = useMutation({
        request: (text) => ({ url: url`/notes/${id}`, method: 'PATCH', body: { text } }),
      })
      return { save: useDebouncedCallback((text) => mutate(text), 500) }
    },
    { args: ['a'] },
  )
  await step(() => hook.now().save("a's text"))
  await hook.update('b')
  await pass(1000)
  expect(api.requests.map((r) => r.route)).toEqual(['PATCH /notes/a'])
})

test('a debounced call with no arguments has the definition of the next render, and no later one', async () => {
  const api = createApi({ 'PATCH /notes/a': () => ({}), 'PATCH /notes/b': () => ({}) })
  const hook = mount(
    connect(api),
    (id, text) => {
      const save = useDebouncedCallback(() => mutate(), 500)
      const { mutate } = useMutation({
        request: () => ({ url: url`/notes/${id}`, method: 'PATCH', body: { text } }),
      })
      return { save }
    },
    { args: ['a', ''] },
  )
  await step(() => hook.now().save())
  await hook.update('a', 'typed')
  await hook.update('b', '')
  await pass(1000)
  expect(api.requests.map(({ route, body }) => [route, body.text])).toEqual([
    ['PATCH /notes/a', 'typed'],
  ])
})

test('an outbox PUT and a later plain DELETE of one URL go in order', async () => {
  const api = createApi({ 'PUT /notes/1': () => ({}), 'DELETE /notes/1': () => null })
  const client = connect(api, { user: false })
  const put = {
    request: (text) => ({ url: '/notes/1', method: 'PUT', body: { text } }),
    debounce: 400,
  }
  const box = outbox(client, { mutations: { put }, store: memoryStore() })
  onTestFinished(box.stop)
  await pass(200)
  void mutate(client, put, 'x')
  await pass(200)
  void mutate(client, { request: () => ({ url: '/notes/1', method: 'DELETE' }) })
  await pass(2000)
  expect(api.requests.map((r) => r.route)).toEqual(['PUT /notes/1', 'DELETE /notes/1'])
})

test('a plain write waits 30 seconds at most for one that the outbox keeps', async () => {
  const api = createApi({
    'PUT /notes/1': () => answer(null, { status: 503 }),
    'DELETE /notes/1': () => null,
  })
  const client = connect(api, { user: false })
  const put = { request: () => ({ url: '/notes/1', method: 'PUT', body: {} }) }
  onTestFinished(outbox(client, { mutations: { put }, store: memoryStore() }).stop)
  void mutate(client, put).catch(() => {})
  void mutate(client, { request: () => ({ url: '/notes/1', method: 'DELETE' }) })
  await pass(29_000, 500)
  expect(api.sent('DELETE /notes/1')).toHaveLength(0)
  await pass(2000, 500)
  expect(api.sent('DELETE /notes/1')).toHaveLength(1)
})

test('awaitRefetch waits for its refetch, though another update holds that back', async () => {
  const row = { title: 'old' }
  const api = createApi({
    'GET /row': () => row,
    'PATCH /row': ({ body }) => void Object.assign(row, body),
    'POST /like': () => answer(null, { latency: 2000 }),
  })
  const client = connect(api)
  read(client, '/row')
  await pass(500)
  void mutate(client, {
    request: () => '/like',
    optimistic: (_, update) => update('/row', (r) => ({ ...r, liked: true })),
  })
  let seen
  void mutate(client, {
    request: () => ({ url: '/row', method: 'PATCH', body: { title: 'new' } }),
    awaitRefetch: true,
    onSuccess: () => (seen = client.get('/row').title),
  })
  await pass(4000)
  expect(seen).toBe('new')
})
