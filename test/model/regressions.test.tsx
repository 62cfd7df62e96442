// Faults that the model has found, each in its plainest form.

import { Suspense } from 'react'
import { useDebouncedCallback, useMutation, useSuspenseFetch } from 'react-freshet'
import { sse, useStream } from 'react-freshet/stream'
import { expect, test } from 'vitest'
import {
  answer,
  connect,
  createApi,
  every,
  LATENCY,
  mount,
  pass,
  read,
  feed,
  manyRows,
  openTab,
  pagesOf,
  readList,
  signedIn,
  step,
  track,
} from '../together/support'
import { mount as mountTree } from '../suspense/helpers'

test('the result of useSuspenseFetch can be spread in its first render', async () => {
  const client = connect(createApi({ 'GET /me': () => 'ann' }), { staleTime: 60_000 })
  function Profile() {
    const { data, stale } = { ...useSuspenseFetch('/me') }
    return `${data} ${stale}`
  }
  const page = await mountTree(
    client,
    <Suspense>
      <Profile />
    </Suspense>,
  )
  await pass(3 * LATENCY)
  expect(page.text()).toBe('ann false')
})

test('amid invalidations, what a query loads costs one request a load time', async () => {
  const api = createApi({ 'GET /count': () => api.requests.length })
  const client = connect(api)
  const hook = read(client, { key: ['total'], fn: ({ load }) => load('/count') })
  await every(100, 30, () => client.invalidate())
  expect(hook.now().data).toBeGreaterThan(5)
  expect(api.requests.length).toBeLessThanOrEqual(3000 / LATENCY + 3)
})

test('an onError that clears does not loop when a stream is refused too', async () => {
  const api = createApi({
    'GET /me': () => answer(null, { status: 401, latency: 20 }),
    'GET /news': () => answer(null, { status: 401, latency: 30 }),
  })
  const client = connect(api, { onError: () => client.clear() })
  const news = sse({ url: '/news' })
  const me = read(client, '/me')
  const stream = mount(client, () => useStream(news))
  await pass(2000, 10)
  expect([api.sent('GET /me').length, api.sent('GET /news').length]).toEqual([2, 2])
  expect([me.now().error.status, stream.now().error.status]).toEqual([401, 401])
})

test('a list that comes from another tab with a row removed still has a next page', async () => {
  const api = createApi({ 'GET /posts': pagesOf(manyRows(6)) })
  const here = openTab(api, { staleTime: 60_000 })
  await readList(here, feed)
  const edit = (change) =>
    step(() => here.set(feed, (list) => ({ ...list, pages: list.pages.map(change) })))
  await edit((rows) => rows.slice(1))
  const there = openTab(api, { staleTime: 60_000 })
  await edit((rows) => rows.map((row) => ({ ...row, isRead: true })))
  await pass(100)
  const list = await readList(there, feed)
  expect(list.now()).toMatchObject({ pages: [[{ id: 2 }]], hasNext: true })
})

test('a query still loads when its source is removed during a restart', async () => {
  const client = connect(createApi({ 'GET /me': () => 'ann' }))
  const hook = read(client, { key: ['name'], fn: ({ load }) => load('/me') })
  await every(100, 2, () => client.remove('/me'))
  await pass(2 * LATENCY)
  expect(hook.now().data).toBe('ann')
})

test('a fetch does not get the error of a load from before the last invalidation', async () => {
  const api = createApi({ 'GET /me': () => answer(null, { status: 404 }) })
  const client = connect(api)
  read(client, '/me')
  await every(100, 1, () => client.invalidate('/me'))
  api.routes['GET /me'] = () => 'ann'
  await step(() => void client.invalidate('/me'))
  const call = track(client.fetch('/me'))
  await pass(3 * LATENCY)
  expect(call.value).toBe('ann')
})

test("a follow-up shows its source's error", async () => {
  const api = createApi({ 'GET /me': () => 'ann' })
  const client = connect(api)
  const hook = read(client, { key: ['name'], fn: ({ load }) => load('/me') })
  await every(100, 2, () => client.invalidate())
  api.routes['GET /me'] = () => answer(null, { status: 404 })
  await pass(4 * LATENCY)
  expect(hook.now()).toMatchObject({ data: 'ann', error: { status: 404 } })
})

test("useMutation does not show the next user the last one's debounced draft", async () => {
  const { client, signIn } = signedIn()
  const hook = mount(client, () => {
    const { mutate, variables } = useMutation({ request: (body) => ({ url: '/notes', body }) })
    return { variables, save: useDebouncedCallback(mutate, 200, { flushOnExit: true }) }
  })
  await step(() => void hook.now().save({ text: 'hers' }))
  await step(() => signIn('bob'))
  await pass(400)
  expect(hook.renders.filter(({ variables }) => variables)).toEqual([])
})
