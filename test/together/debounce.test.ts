import { createClient, mutate } from 'react-freshet/core'
import { outbox, syncTabs } from 'react-freshet/offline'
import { expect, onTestFinished, test, vi } from 'vitest'
import { holdMessages, memoryStore } from '../offline/stand-ins'
import { manualServer, tick, watch } from '../writes/helpers'

const save = {
  request: (text) => ({ url: '/note', method: 'PUT', body: { text } }),
  optimistic: (text, update) => update('/note', () => text),
  debounce: 400,
}
const publish = { request: () => '/publish' }

async function withOutbox() {
  const server = manualServer({ user: 1 })
  holdMessages()
  vi.stubGlobal('navigator', {})
  const box = outbox(server.client, { mutations: { save, publish }, store: memoryStore() })
  onTestFinished(box.stop)
  await tick()
  await box.ready
  server.client.set('/note', '')
  return { ...server, unsent: () => box.unsent().map(({ variables }) => variables) }
}

test('the outbox gets the last call of each pause, though an earlier one is unanswered', async () => {
  const { client, unsent, sent, answer } = await withOutbox()
  const calls = []
  for (const burst of [
    ['a', 'ab'],
    ['abc', 'abcd'],
  ]) {
    for (const text of burst) calls.push(watch(mutate(client, save, text)))
    await tick(400)
  }
  expect([unsent(), client.get('/note')]).toEqual([['ab', 'abcd'], 'abcd'])
  await answer(0, 200, 1)
  await answer(1, 200, 2)
  expect(sent()).toEqual(['PUT /note {"text":"ab"}', 'PUT /note {"text":"abcd"}'])
  expect(calls.map(({ value }) => value)).toEqual([1, 1, 2, 2])
})

test('the outbox gets a debounced write before a later write of another kind', async () => {
  const { client, unsent } = await withOutbox()
  watch(mutate(client, save, 'a'))
  watch(mutate(client, publish, 'now'))
  await tick()
  expect(unsent()).toEqual(['a', 'now'])
})

test("a write that waits at a change of user does not enter the next user's outbox", async () => {
  const { client, unsent, sent } = await withOutbox()
  watch(mutate(client, save, 'private'))
  client.setUser(2)
  watch(mutate(client, publish, 'now'))
  await tick(400)
  expect([unsent(), sent()]).toEqual([['now'], ['POST /publish']])
})

test("a write's default reach extends to another tab's ancestors and fn queries", async () => {
  const deliver = holdMessages()
  const fetch = vi.fn(async () => Response.json(1))
  const options = { user: false, baseUrl: 'http://127.0.0.1:1', fetch, staleTime: Infinity }
  const [writer, other] = [createClient(options), createClient(options)]
  for (const client of [writer, other]) onTestFinished(syncTabs(client).stop)
  const report = { key: ['report'], fn: ({ request }) => request('/todos/') }
  const readAll = () => Promise.all(['/todos.json', report, '/teams'].map((q) => other.fetch(q)))
  await readAll()
  await mutate(writer, { request: () => '/todos/7/done' })
  deliver()
  fetch.mockClear()
  await readAll()
  expect(fetch.mock.calls.map(([url]) => new URL(url).pathname)).toEqual(['/todos.json', '/todos/'])
})
