import { StrictMode } from 'react'
import { mutate, useMutation, usePendingMutations } from 'react-freshet'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { pass, step } from '../react/helpers'
import { mount } from '../support/mount'
import { manualServer, watch } from './helpers'

const patch = ({ id, ...body }) => ({ url: `/notes/${id}`, method: 'PATCH', body })

function setUp(more?, options?) {
  const server = manualServer(options)
  const { client } = server
  client.set('/notes/a', { text: '' })
  const definition = {
    request: patch,
    optimistic: (changes, update) => update('/notes/a', (note) => ({ ...note, ...changes })),
    debounce: 400,
    ...more,
  }
  const useSave = () => ({ ...useMutation(definition), all: usePendingMutations() })
  const hook = mount(client, useSave, { read: ({ status }) => status, wrapper: StrictMode })
  return {
    ...server,
    hook,
    type: (text, id = 'a', callbacks?) => step(() => hook.result.mutate({ id, text }, callbacks)),
    answer: async (...args) => (await step(() => server.answer(...args)), pass(0)),
    text: () => client.get('/notes/a')?.text,
  }
}

function hidePage() {
  const state = vi.spyOn(document, 'visibilityState', 'get').mockReturnValue('hidden')
  onTestFinished(() => state.mockRestore())
  document.dispatchEvent(new Event('visibilitychange'))
}

test('each call shows at once, and the last goes after a pause', async () => {
  const { hook, type, text, sent, answer } = setUp()
  for (const typed of ['h', 'hi', 'hi!']) {
    await type(typed)
    expect([text(), hook.now(), hook.result.all.length]).toEqual([typed, 'pending', 1])
    await pass(399)
  }
  expect(sent()).toEqual([])
  await pass(1)
  await answer(0)
  expect([sent(), text(), hook.now()]).toEqual([
    ['PATCH /notes/a {"text":"hi!"}'],
    'hi!',
    'success',
  ])
})

test('typing in one record and then in another saves both', async () => {
  const { type, sent } = setUp()
  await type('1', 'a')
  await type('2', 'b')
  await pass(400)
  expect(sent()).toEqual(['PATCH /notes/a {"text":"1"}', 'PATCH /notes/b {"text":"2"}'])
})

test('five pauses during one slow save make one more request', async () => {
  const { hook, type, sent, answer } = setUp()
  for (const typed of '12345') {
    await type(typed)
    await pass(420)
  }
  await answer(0)
  await answer(1)
  expect(sent()).toEqual(['PATCH /notes/a {"text":"1"}', 'PATCH /notes/a {"text":"5"}'])
  expect(hook.now()).toBe('success')
})

test.each([
  [200, 'onSuccess', 'ab', 0],
  [422, 'onError', '', 1],
])('a replaced call settles as the later does: %i', async (status, name, shown, failures) => {
  const heard = []
  const note = (who) => ({ [name]: (_, { text }) => heard.push(`${who} ${text}`) })
  const { hook, answer, text, errors, types } = setUp(note('definition'))
  const calls = []
  for (const text of ['', 'a', 'ab'])
    await step(() => calls.push(watch(hook.result.mutateAsync({ id: 'a', text }, note('call')))))
  await pass(400)
  await answer(0, status)
  expect(heard).toEqual(['definition ab', 'call ', 'call a', 'call ab'])
  expect(calls).toEqual(Array(3).fill(failures ? { error: hook.result.error } : { value: 'ok' }))
  expect([text(), errors.length, hook.result.failed.length]).toEqual([shown, failures, failures])
  expect(types().filter((type) => type.startsWith('mutate-'))).toHaveLength(3)
})

const cyclic = () => ((node) => Object.assign(node, { node }))({})

test.each([
  ['more fields', { a: 1 }, { a: 2, b: 2 }, 1],
  ['the same nested fields', { a: { b: 1 } }, { a: { b: 2 } }, 1],
  ['another array', { a: [1, 2] }, { a: [3] }, 1],
  ['the same rows', { a: [{ id: 1, b: 1 }] }, { a: [{ id: 2 }, { id: 1, b: 2 }] }, 1],
  ['other fields', { a: 1 }, { b: 2 }, 2],
  ['an undefined field', { a: 1 }, { a: undefined }, 2],
  ['other nested fields', { a: { b: 1 } }, { a: { c: 2 } }, 2],
  ['fields in place of null', { a: null }, { a: { b: 1 } }, 2],
  ['another id', { id: 1, a: 1 }, { id: 2, a: 2 }, 2],
  ['another nested id', { data: { id: 1 } }, { data: { id: 2 } }, 2],
  ['other rows', { a: [{ id: 1 }] }, { a: [{ id: 2 }] }, 2],
  ['a list of operations', [{ op: 'add' }], [{ op: 'add' }], 2],
  ['text', 'a', 'b', 2],
  ['a cycle', cyclic(), cyclic(), 2],
])('a later call with %s', async (_, earlier, later, count) => {
  const fn = vi.fn()
  const { hook } = setUp({ request: undefined, optimistic: undefined, fn, queue: 'q' })
  await step(() => [earlier, later].forEach((variables) => hook.result.mutate(variables)))
  await pass(400)
  expect(fn.mock.calls.map(([variables]) => variables)).toEqual([earlier, later].slice(-count))
})

test.each([
  ['method', { method: 'PUT' }],
  ['URL', { url: '/b' }],
  ['header', { headers: { 'content-language': 'de' } }],
])('a call with another %s replaces nothing', async (_, other) => {
  const request = (more) => ({ url: '/a', method: 'PATCH', body: { a: 1 }, ...more })
  const { hook, sent, answer } = setUp({ request, optimistic: undefined, queue: 'q' })
  await step(() => [{}, other].forEach((variables) => hook.result.mutate(variables)))
  await pass(400)
  await answer(0)
  expect(sent()).toHaveLength(2)
})

test('edits of two fields in turn go as one request each', async () => {
  const { hook, sent, answer } = setUp()
  for (const changes of [{ title: 1 }, { text: 1 }, { title: 2 }, { text: 2 }])
    await step(() => hook.result.mutate({ id: 'a', ...changes }))
  await pass(400)
  await answer(0)
  await answer(1)
  expect(sent()).toEqual(['PATCH /notes/a {"title":2}', 'PATCH /notes/a {"text":2}'])
})

test('a write with no debounce ends the wait, and nothing is moved past it', async () => {
  const { client, type, sent, answer } = setUp()
  await type('1')
  await pass(400)
  await type('2')
  await step(() => mutate(client, { request: () => ({ url: '/notes/a', method: 'PUT' }) }))
  await type('3')
  await answer(0)
  await answer(1)
  expect(sent().slice(1)).toEqual(['PATCH /notes/a {"text":"2"}', 'PUT /notes/a'])
})

test.each([
  ['a POST', { request: () => '/notes' }],
  ['an fn', { request: undefined, fn() {} }],
  ['queue: false', { queue: false }],
])('%s with no queue fails, and names the remedy', async (_, more) => {
  const { hook, type, text } = setUp(more)
  await type('a')
  expect([hook.result.error.message, text()]).toEqual([expect.stringMatching(/needs a queue/), ''])
})

describe('the wait ends', () => {
  test('at unmount', async () => {
    const { hook, type, sent } = setUp()
    await type('a')
    await hook.unmount()
    expect(sent()).toEqual(['PATCH /notes/a {"text":"a"}'])
  })

  test('when any other write begins, such as a sign-out', async () => {
    const { client, type, sent } = setUp()
    await type('a')
    await step(() => mutate(client, { request: () => '/sign-out' }))
    expect(sent()).toEqual(['PATCH /notes/a {"text":"a"}', 'POST /sign-out'])
  })

  test('when the page is hidden, with keepalive', async () => {
    const { type, requests } = setUp()
    await type('a')
    await step(hidePage)
    expect(requests).toMatchObject([{ init: { keepalive: true } }])
  })

  test('in order while the page is only hidden, and at once when it is left', async () => {
    const { type, requests } = setUp()
    await type('a')
    await pass(400)
    await type('ab')
    await step(hidePage)
    expect(requests).toHaveLength(1)
    await step(() => window.dispatchEvent(new Event('pagehide')))
    expect(requests.map(({ init }) => init.keepalive)).toEqual([undefined, true])
  })
})

test('cancel drops what waits, with no failure', async () => {
  const { hook, type, text, sent, errors } = setUp()
  await type('a')
  await type('ab')
  await step(hook.result.cancel)
  await pass(400)
  expect([text(), hook.now(), sent(), errors]).toEqual(['', 'idle', [], []])
})

test("what waits at a sign-out is never sent as the next user's", async () => {
  const { client, hook, sent, errors } = setUp({}, { user: 1 })
  let calls
  await step(() => (calls = ['a', 'ab'].map((text) => watch(hook.result.mutateAsync({ text })))))
  await step(() => (client.setUser(2), hidePage()))
  await pass(400)
  expect(calls.map(({ error }) => error.name)).toEqual(['AbortError', 'AbortError'])
  expect([hook.now(), sent(), errors]).toEqual(['idle', [], []])
})

test('long typing runs each updater twice at most', async () => {
  const updater = vi.fn((note) => ({ ...note }))
  const { hook, answer } = setUp({ optimistic: (_, update) => update('/notes/a', updater) })
  await step(() => {
    for (let text = 0; text < 500; text++) hook.result.mutate({ id: 'a', text })
  })
  await pass(400)
  await answer(0)
  expect([hook.now(), updater.mock.calls.length <= 2 * 500]).toEqual(['success', true])
})
