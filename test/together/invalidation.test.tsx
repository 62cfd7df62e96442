import { mutate } from 'react-freshet'
import { expect, test } from 'vitest'
import { connect, createApi, every, LATENCY, pass, read, step, track } from './support'

/** A mounted query whose data is the number of the request that brought it. */
function counting() {
  const api = createApi({ 'GET /count': () => api.requests.length })
  const client = connect(api)
  return { api, client, hook: read(client, '/count') }
}

test('invalidating every 100 ms brings data, for under 10 requests in 2 seconds', async () => {
  const { api, client, hook } = counting()
  await every(100, 20, () => client.invalidate('/count'))
  expect(hook.now().status).toBe('success')
  expect(api.requests.length).toBeLessThan(10)
})

test.each([20, 100, 280, 340])(
  'with an invalidation every %i ms, data lands at least every second load time',
  async (interval) => {
    const { api, client, hook } = counting()
    const landings = [Date.now()]
    client.subscribe(({ type }) => type === 'success' && landings.push(Date.now()))
    await every(interval, Math.ceil(3000 / interval), () => client.invalidate('/count'))
    const gaps = [...landings.slice(1), Date.now()].map((time, index) => time - landings[index])
    expect(Math.max(...gaps)).toBeLessThanOrEqual(2 * LATENCY)
    expect(api.requests.length).toBeLessThanOrEqual(3000 / LATENCY + 3)

    await pass(3 * LATENCY)
    expect(hook.now()).toMatchObject({ data: api.requests.length, fetching: false })
  },
)

test('the first invalidation restarts a load, and later ones have it followed by one more', async () => {
  const { api, client, hook } = counting()
  await pass(100)
  await every(60, 3, () => client.invalidate('/count'))
  expect(api.requests.map(({ signal }) => signal.aborted)).toEqual([true, false])
  await pass(140)
  expect(hook.now()).toMatchObject({ data: 2, fetching: true })
  await pass(2000)
  expect(hook.now()).toMatchObject({ data: 3, fetching: false })
  expect(api.requests).toHaveLength(3)
})

test('data that landed after an invalidation is stale for its next reader', async () => {
  const { client, hook } = counting()
  await pass(100)
  await every(60, 2, () => client.invalidate('/count'))
  await pass(200)
  expect(hook.now().data).toBe(2)
  await hook.unmount()
  const next = read(client, '/count', { staleTime: Infinity })
  await pass(LATENCY + 20)
  expect(next.now().data).toBeGreaterThan(2)
})

test('invalidate resolves with the first load that began after it, while others keep coming', async () => {
  const { client } = counting()
  await pass(100)
  await every(100, 1, () => client.invalidate('/count'))
  let done
  await step(() => (done = track(client.invalidate('/count').then(() => client.get('/count')))))
  await every(100, 10, () => client.invalidate('/count'))
  expect(done.value).toBe(3)
})

test('a reply that predates a write never undoes its edit, even if it cannot be restarted', async () => {
  const todo = { done: false }
  const api = createApi({ 'GET /todo': () => todo })
  const client = connect(api)
  const hook = read(client, '/todo')
  await pass(400)
  await every(40, 2, () => client.invalidate('/todo'))
  const finish = {
    fn: async () => void (todo.done = true),
    optimistic: (_, update) => update('/todo', () => ({ done: true })),
    invalidates: ['/todo'],
  }
  await step(() => mutate(client, finish))
  const since = hook.renders.length - 1
  await pass(2000)
  expect(hook.renders.slice(since).filter(({ data }) => !data.done)).toEqual([])
  expect(hook.now().fetching).toBe(false)
})

test('invalidate with reload: false makes no request, and the next reader does', async () => {
  const { api, client, hook } = counting()
  await pass(400)
  await step(() => client.invalidate('/count', { reload: false }))
  await pass(400)
  expect(hook.now()).toMatchObject({ data: 1, fetching: false })
  expect(api.requests).toHaveLength(1)
  read(client, '/count', { staleTime: Infinity })
  await pass(400)
  expect(hook.now().data).toBe(2)
})

test.each([
  ['hook', (client) => read(client, '/count')],
  ['fetch', (client) => client.prefetch('/count')],
])(
  'after invalidate with reload: false, a new %s does not settle for an earlier load',
  async (_, ask) => {
    let count = 0
    const client = connect(createApi({ 'GET /count': () => count }))
    void client.prefetch('/count')
    await pass(100)
    count++
    await client.invalidate('/count', { reload: false })
    ask(client)
    await pass(1000)
    expect(client.get('/count')).toBe(1)
  },
)

test('a hook with enabled: false does not keep alive a request that its caller has aborted', async () => {
  const api = createApi({ 'GET /count': () => 1 })
  const client = connect(api)
  const hook = read(client, '/count', { enabled: false })
  const controller = new AbortController()
  await step(() => client.prefetch('/count', { signal: controller.signal }))
  await pass(100)
  await step(() => controller.abort())
  expect(api.requests.map(({ signal }) => signal.aborted)).toEqual([true])
  expect(hook.now().status).toBe('idle')
})
