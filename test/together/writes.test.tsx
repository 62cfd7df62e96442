// Writes beside a debounced callback, the outbox and each other.

import { mutate, query, url, useDebouncedCallback, useMutation } from 'react-freshet'
import { outbox } from 'react-freshet/offline'
import { expect, onTestFinished, test, vi } from 'vitest'
import {
  answer,
  connect,
  createApi,
  memoryStore,
  mount,
  network,
  pass,
  read,
  step,
} from './support'

const saveNote = { request: (text) => ({ url: '/notes/1', method: 'PATCH', body: { text } }) }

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

test('kept and plain writes to one URL arrive in order', async () => {
  const order = []
  const online = network(false)
  const api = createApi({
    'PATCH /notes/1': ({ body }) => {
      order.push(body.text)
    },
  })
  const client = connect(api, { user: false, onlineSource: online })
  const kept = { request: (text) => ({ url: '/notes/1', method: 'PATCH', body: { text } }) }
  onTestFinished(outbox(client, { mutations: { kept }, store: memoryStore() }).stop)
  await pass(100)
  void mutate(client, kept, '1')
  void mutate(client, saveNote, '2')
  void mutate(client, saveNote, '3')
  void mutate(client, kept, '4')
  await pass(1000)
  online.set(true)
  await pass(3000)
  expect(order).toEqual(['1', '2', '3', '4'])
})

test.each([200, 422])(
  'awaitRefetch keeps the callbacks of one queue in order (second gets %i)',
  async (status) => {
    const api = createApi({
      'GET /notes/1': () => ({ text: '' }),
      'PATCH /notes/1': ({ body }) => answer(body, { status: body.text === 'two' ? status : 200 }),
    })
    const client = connect(api)
    const note = query('/notes/1')
    const heard = []
    read(client, note)
    const hook = mount(client, () =>
      useMutation({
        ...saveNote,
        awaitRefetch: true,
        optimistic: (text, update) => update(note, (old) => ({ ...old, text })),
        onSuccess: (_, text) => void heard.push(text),
        onError: (_, text) => void heard.push(text),
      }),
    )
    await pass(400)
    await step(() => hook.now().mutate('one'))
    await pass(100)
    await step(() => hook.now().mutate('two'))
    await pass(3000)
    expect(heard).toEqual(['one', 'two'])
  },
)

test('an awaitRefetch write inside an optimistic fn does not wait for its own caller', async () => {
  const api = createApi({ 'GET /notes/1': () => ({ text: '' }), 'PATCH /notes/1': () => ({}) })
  const client = connect(api)
  const note = query('/notes/1')
  read(client, note)
  await pass(400)
  let done = false
  void mutate(client, {
    fn: () => mutate(client, { ...saveNote, awaitRefetch: true }, 'x'),
    optimistic: (_, update) => update(note, (old) => ({ ...old, text: 'x' })),
  }).then(() => (done = true))
  await pass(25000, 500)
  expect(done).toBe(true)
})

test("the meta of a write's request reaches onError", async () => {
  const onError = vi.fn()
  const client = connect(createApi({ 'POST /w': () => answer(null, { status: 400 }) }), { onError })
  mutate(client, { request: () => ({ url: '/w', meta: { toast: false } }) }).catch(() => {})
  await pass(400)
  expect(onError.mock.calls[0][1].meta).toEqual({ toast: false })
})
