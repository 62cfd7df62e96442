import { createClient, dehydrate, hydrate, mutate } from 'react-freshet/core'
import { persist, syncTabs } from 'react-freshet/offline'
import { routeLoader } from 'react-freshet/router'
import { afterEach, expect, test, vi } from 'vitest'
import { gate, holdMessages, memoryStore } from './stand-ins'

afterEach(() => vi.useRealTimers())

/** Two synced clients, of which the first is persisted. */
async function twoTabs(options?) {
  vi.useFakeTimers({ toFake: ['Date'] })
  const deliver = holdMessages()
  const [first, second] = [
    createClient({ user: false, ...options }),
    createClient({ user: false, ...options }),
  ]
  syncTabs(first)
  syncTabs(second)
  const store = memoryStore()
  const saved = persist(first, { store })
  await saved.ready
  vi.advanceTimersByTime(10)
  return { first, second, store, saved, deliver }
}

test('data from a tab that has not heard of the clear yet is neither taken nor stored', async () => {
  const { first, second, store, saved, deliver } = await twoTabs()
  first.clear()
  vi.advanceTimersByTime(10)
  second.set('/me', 'old user')
  deliver()
  await saved.flush()
  expect([first.get('/me'), store.texts.size]).toEqual([undefined, 0])

  const openedLater = createClient({ user: false })
  syncTabs(openedLater)
  openedLater.set('/me', 'new user')
  deliver()
  expect(first.get('/me')).toBe('new user')
})

test('what load() builds on a pending edit is not sent, and leaves the older record stale', async () => {
  const { first, second, store, saved, deliver } = await twoTabs({ staleTime: Infinity })
  const todos = { key: ['todos'], fn: async () => ['real'] }
  const view = { key: ['view'], fn: async ({ load }) => [...(await load(todos))] }
  await first.fetch(view)
  await saved.flush()

  const reply = gate()
  const write = mutate(first, {
    fn: () => reply.promise,
    optimistic: (_, update) => update(todos, (list) => [...list, 'guess']),
  })
  expect(await first.fetch(view)).toEqual(['real', 'guess'])
  deliver()
  await saved.flush()
  expect(second.get(view)).toEqual(['real'])
  const records = [...store.texts.values()].map((text) => JSON.parse(text))
  expect(records.find(({ key }) => key[0] === 'view')).toMatchObject({
    data: ['real'],
    invalid: true,
  })
  reply.resolve()
  await write
})

test('restored data gives way to newer data from the server', async () => {
  const { first, store, saved } = await twoTabs()
  first.set('/me', 'old')
  await saved.flush()
  vi.advanceTimersByTime(10)
  const server = createClient({ user: false })
  server.set('/me', 'new')

  const reloaded = createClient({ user: false })
  await persist(reloaded, { store }).ready
  expect(reloaded.get('/me')).toBe('old')
  hydrate(reloaded, dehydrate(server))
  expect(reloaded.get('/me')).toBe('new')
})

test("a route loader does not load again after another tab's sign-out", async () => {
  const { first, second, deliver } = await twoTabs()
  const fn = vi.fn(() => gate().promise)
  const loading = routeLoader(second, () => ({ key: ['me'], fn }))({
    request: new Request('http://127.0.0.1/'),
  })
  first.clear()
  deliver()
  await expect(loading).rejects.toMatchObject({ name: 'AbortError' })
  expect(fn).toHaveBeenCalledOnce()
})
