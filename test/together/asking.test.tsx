// Where the client cannot know, it asks the server. Where it can, it does not.

import { dehydrate, hydrate, mutate } from 'react-freshet'
import { describe, expect, test, vi } from 'vitest'
import { answer, connect, createApi, openTab, pass, read, step } from './support'

const HOUR = 3_600_000
const DAY = 24 * HOUR

function counting(routes?) {
  let count = 0
  return createApi({ 'GET /page': () => ++count, 'POST /page': () => null, ...routes })
}

test('an optimistic update holds back polls for 30 s, and their replies then show as they are sent', async () => {
  const api = counting({ 'POST /page': () => answer(null, { latency: HOUR }) })
  const client = connect(api)
  const page = read(client, '/page', { refetchInterval: 3000 })
  await pass(400)
  const optimistic = (_, update) => update('/page', (count) => count + 100)
  await step(() => void mutate(client, { request: () => '/page', optimistic }))
  await pass(29_000, 500)
  expect(page.now().data).toBe(101)
  await pass(1500)
  expect(page.now().data).toBe(2)
  await pass(10_000, 100)
  expect(page.now().data).toBe(5)
})

test('an update whose write still waits in its queue shows over those replies', async () => {
  const api = counting({ 'POST /page': () => answer(null, { latency: HOUR }) })
  const client = connect(api)
  const page = read(client, '/page', { refetchInterval: 3000 })
  await pass(400)
  const add = {
    request: () => '/page',
    queue: 'q',
    optimistic: (more, update) => update('/page', (count) => count + more),
  }
  await step(() => [100, 1000].forEach((more) => void mutate(client, add, more)))
  await pass(30_500, 100)
  expect(page.now().data).toBe(1002)
})

test('reload: false holds in a synced tab too, whose data is stale', async () => {
  const api = counting()
  const [here, there] = [openTab(api, { staleTime: Infinity }), openTab(api)]
  const page = read(here, '/page')
  await pass(400)
  await step(() => there.invalidate('/page', { reload: false }))
  await pass(1000)
  expect([api.requests.length, page.now().stale]).toEqual([1, true])
})

test('with refetchOnMount: false, a mount still refetches what was invalidated while unused', async () => {
  const client = connect(counting(), { refetchOnMount: false })
  client.set('/page', 'old')
  await client.invalidate('/page')
  const page = read(client, '/page')
  await pass(400)
  expect(page.now().data).toBe(1)
})

describe('after a write, a state', () => {
  /** What a server renders, whose clock is `lead` ahead. */
  function render(lead) {
    const now = Date.now()
    vi.setSystemTime(now + lead)
    const server = connect(counting())
    server.set('/page', 'rendered')
    const state = dehydrate(server)
    vi.setSystemTime(now)
    return state
  }

  async function written(lead) {
    const api = counting()
    const client = connect(api, { staleTime: Infinity })
    hydrate(client, { ...render(lead), entries: [] })
    const before = render(lead)
    void mutate(client, { request: () => '/page' })
    await pass(400)
    vi.setSystemTime(Date.now() + HOUR)
    async function requestsFor(state) {
      hydrate(client, state)
      read(client, '/page')
      await pass(400)
      return api.sent('GET /page').length
    }
    return { before, requestsFor }
  }

  test.each([0, HOUR / 2, DAY])(
    'that is made an hour later costs no request, with a server %i ms ahead',
    async (lead) => {
      const { requestsFor } = await written(lead)
      expect(await requestsFor(render(lead))).toBe(0)
    },
  )

  test.each([0, HOUR / 2, DAY, -DAY])(
    'from before it refetches, with a server %i ms ahead',
    async (lead) => {
      const { before, requestsFor } = await written(lead)
      expect(await requestsFor(before)).toBe(1)
    },
  )
})

describe('when the clock is set back a day', () => {
  const setBack = () => vi.setSystemTime(Date.now() - DAY)

  test('polls go on, though another query loads', async () => {
    const api = counting({ 'GET /other': () => 1 })
    const client = connect(api, { gcTime: 500 })
    read(client, '/page', { refetchInterval: 3000 })
    await pass(1000)
    setBack()
    await step(() => void client.prefetch('/other'))
    await pass(10_000, 100)
    expect(api.sent('GET /page').length).toBeGreaterThanOrEqual(4)
  })

  test("an older tab takes a new one's data, writes and sign-out", async () => {
    const api = counting()
    const old = openTab(api, { user: 'ann' })
    const page = read(old, '/page')
    await pass(400)
    await step(() => old.clear())
    await pass(400)
    setBack()
    const fresh = openTab(api, { user: 'ann' })
    await step(() => fresh.set('/page', 'set'))
    await pass(40)
    expect(page.now().data).toBe('set')
    void mutate(fresh, { request: () => '/page' })
    await pass(1000)
    expect(page.now().data).toBe(3)
    fresh.setUser(null)
    await pass(40)
    expect(page.now().data).toBeUndefined()
  })
})

test('sleep, which stops performance.now() in one tab, reorders no data', async () => {
  const api = counting()
  const old = openTab(api)
  old.set('/page', 'before')
  vi.setSystemTime(Date.now() + DAY)
  const fresh = openTab(api)
  fresh.set('/page', 'after')
  await pass(40)
  old.set('/page', 'last')
  await pass(40)
  expect([old.get('/page'), fresh.get('/page')]).toEqual(['last', 'last'])
})
