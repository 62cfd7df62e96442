import { createClient, dehydrate, hydrate, mutate } from 'react-freshet/core'
import { describe, expect, test, vi } from 'vitest'
import { addPlugin } from '../../src/cache'
import { cacheOf } from '../../src/client'
import { add, begin, edit, manualServer, mounted, observe, setUp, tick, watch } from './helpers'

const reading = (url, name = 'report') => ({
  key: [name],
  fn: vi.fn(({ request }) => request(typeof url === 'function' ? url() : url)),
  staleTime: Infinity,
})
const quick = { baseUrl: 'http://127.0.0.1:1', fetch: async () => Response.json(1) }
const write = (client, url, more?) => mutate(client, { request: () => url, ...more })

describe('an fn that reads through its request', () => {
  test('starts over if a write ends while it loads', async () => {
    const { client, sent, answer } = manualServer()
    observe(client, reading('/incidents'))
    void write(client, '/incidents/9')
    await tick()
    await answer(1)
    expect(sent()).toEqual(['GET /incidents', 'POST /incidents/9', 'GET /incidents'])
  })

  test("is not found by that URL's match, as its data is its own", async () => {
    const client = createClient(quick)
    const query = reading('/incidents')
    await client.fetch(query)
    const optimistic = (_, update) => update.all('/incidents', () => 'edited')
    await write(client, '/incidents/9', { optimistic, invalidates: [] })
    expect([await client.fetch(query), query.fn.mock.calls.length]).toEqual([1, 1])
  })

  test('is reached as a page of a list', async () => {
    const client = createClient(quick)
    const page = reading('/incidents')
    const list = { key: ['list'], initial: 0, page: () => page, next() {}, staleTime: Infinity }
    await client.fetch(list)
    await write(client, '/incidents/9')
    await client.fetch(list)
    expect(page.fn).toHaveBeenCalledTimes(2)
  })

  test('is reached after hydration, by a state that does not show the URL', async () => {
    const [server, client] = [createClient(quick), createClient(quick)]
    const query = reading('/secret/incidents?token=1')
    await server.fetch(query)
    const state = dehydrate(server)
    expect(JSON.stringify(state)).not.toMatch(/secret|token/)
    hydrate(client, state)
    await client.fetch(query)
    expect(query.fn).toHaveBeenCalledTimes(1)
    await write(client, '/secret/incidents/9')
    await client.fetch(query)
    expect(query.fn).toHaveBeenCalledTimes(2)
  })

  test('does not grow with each new path, and is reached by its latest', async () => {
    const client = createClient(quick)
    let count = 0
    const query = reading(() => `/jobs/${++count}`)
    while (count < 1200) await client.fetch(query, { staleTime: 0 })
    expect(JSON.stringify(dehydrate(client)).length).toBeLessThan(20_000)
    await write(client, '/jobs/1200')
    await client.fetch(query)
    expect(count).toBe(1201)
  })
})

test("plug-ins can tell a write's own matches from the default ones", async () => {
  const client = createClient(quick)
  const heard = new Set()
  addPlugin(cacheOf(client), { onInvalidate: (_, options) => heard.add(options?.isDefault) })
  await write(client, '/a')
  expect([...heard]).toEqual([true])
  await write(client, '/a', { invalidates: ['/a'] })
  expect([...heard]).toEqual([true, undefined])
})

describe('awaitRefetch', () => {
  test('ends a write, callbacks included, when all that it named or edited has refetched', async () => {
    const { client } = setUp()
    const named = await mounted(client, 'named', 'old')
    const edited = await mounted(client, 'edited', [])
    const onSuccess = vi.fn(() => named.now())
    const more = { awaitRefetch: true, invalidates: ['named'], onSuccess }
    const saving = edit(client, edited, add('a'), more)
    await client.invalidate('edited')
    await saving.succeed('done')
    await named.answer('new')
    expect(saving.outcome).toEqual({})
    await edited.answer(['A'])
    expect([saving.outcome, onSuccess.mock.results[0].value]).toEqual([{ value: 'done' }, 'new'])
  })

  test('is not failed by their failure, and holds up no queue', async () => {
    const { client } = setUp({ retry: 0 })
    const list = await mounted(client, 'list', [])
    const first = begin(client, { awaitRefetch: true, invalidates: ['list'], queue: 'q' })
    const second = begin(client, { queue: 'q' })
    await first.succeed('done')
    expect([first.outcome, second.sends.length]).toEqual([{}, 1])
    list.calls[1].reject(new Error('Down'))
    await tick()
    expect(first.outcome).toEqual({ value: 'done' })
  })

  test('waits for the path of a DELETE too', async () => {
    const { client, answer } = manualServer()
    observe(client, '/todos')
    await tick()
    await answer(0, 200, ['a'])
    const outcome = watch(
      write(client, { url: '/todos', method: 'DELETE' }, { awaitRefetch: true }),
    )
    await tick()
    await answer(1)
    expect(outcome).toEqual({})
    await answer(2, 200, [])
    expect([outcome, client.get('/todos')]).toEqual([{ value: 'ok' }, []])
  })

  test('gives no result to a user who has left meanwhile', async () => {
    const { client } = setUp({ user: 1 })
    const list = await mounted(client, 'list', [])
    const onSuccess = vi.fn()
    const saving = begin(client, { awaitRefetch: true, invalidates: ['list'], onSuccess })
    await saving.succeed('private')
    client.setUser(2)
    await tick()
    await list.answer([])
    expect([saving.outcome.error.name, onSuccess.mock.calls]).toEqual(['AbortError', []])
  })
})
