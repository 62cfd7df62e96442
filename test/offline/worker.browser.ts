import { expect, test } from 'vitest'
import { setUpBrowser } from '../support/browser'
import { json } from '../support/server'
import { eventually } from './support'

const visit = setUpBrowser(new URL('./worker-page.ts', import.meta.url))

async function start() {
  const { open, requests, errors } = await visit((_, response) => json(response, 'High water'))
  const page = await open()
  const [worker] = await Promise.all([
    page.waitForEvent('worker'),
    page.evaluate(() => startWorker()),
  ])
  return { page, worker, requests, errors }
}

test('what a Worker persists, a page restores without a request', async () => {
  const { page, worker, requests, errors } = await start()
  async function read() {
    const client = createClient({ user: false, staleTime: Infinity })
    const { ready, flush } = persist(client)
    await ready
    const news = await client.fetch('/news')
    await flush()
    return news
  }
  expect([await worker.evaluate(read), await page.evaluate(read)]).toEqual([
    'High water',
    'High water',
  ])
  expect([requests.length, errors]).toEqual([1, []])
})

test("a Worker's client follows a page's data, and its sign-out", async () => {
  const { page, worker } = await start()
  const join = () => void syncTabs((globalThis.client = createClient({ user: 'ann' })))
  await Promise.all([page.evaluate(join), worker.evaluate(join)])
  const inWorker = () => worker.evaluate(() => client.get('/news'))
  await page.evaluate(() => client.fetch('/news'))
  await worker.evaluate(() => client.fetch('/news'))
  await page.evaluate(() => client.set('/news', 'Low water'))
  await expect.poll(inWorker, { timeout: 10_000 }).toBe('Low water')
  await page.evaluate(() => client.setUser(null))
  await expect.poll(inWorker, { timeout: 10_000 }).toBeUndefined()
})

test('a write that a Worker leaves in the outbox is sent by a page', async () => {
  const { page, worker, requests, errors } = await start()
  function openOutbox(isOnline) {
    const onlineSource = { get: () => isOnline, subscribe: () => () => {} }
    globalThis.client = createClient({ user: false, onlineSource })
    globalThis.save = { request: (body) => ({ url: '/news', body }) }
    globalThis.box = outbox(client, { mutations: { save } })
    return box.ready
  }
  await worker.evaluate(openOutbox, false)
  await worker.evaluate(() => void mutate(client, save, 'text').catch(() => {}))
  await eventually(worker, () => box.unsent()[0]?.stored).toBe(true)
  await worker.evaluate(() => box.stop())
  expect(requests).toEqual([])

  await page.evaluate(openOutbox, true)
  await eventually(page, () => box.unsent()).toEqual([])
  expect([requests.map(({ body }) => body), errors]).toEqual([['text'], []])
})
