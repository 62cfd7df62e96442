// Faults that the model has found, each in its plainest form.

import { Suspense } from 'react'
import { useSuspenseFetch } from 'react-freshet'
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
  step,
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
  const there = openTab(api, { staleTime: 60_000 })
  await step(() => here.set(feed, (list) => ({ ...list, pages: [list.pages[0].slice(1)] })))
  await pass(100)
  const list = await readList(there, feed)
  expect(list.now()).toMatchObject({ pages: [[{ id: 2 }]], hasNext: true })
})
