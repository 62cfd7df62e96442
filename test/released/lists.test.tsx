// The other formats of version 1 are opened in test/hydration/state.test.ts and in
// test/offline/formats.browser.ts. Never edit a fixture.

import { hydrate, useInfiniteFetch } from 'react-freshet'
import { expect, test, vi } from 'vitest'
import {
  connect,
  createApi,
  memoryStore,
  mount,
  openTab,
  pass,
  step,
  visit,
} from '../together/support'
import fixtures from './fixtures/lists-0.1.0.json'

const { listState, listText, listMessage } = fixtures
const options = { staleTime: 60_000 }
const feed = {
  key: ['feed'],
  initial: 1,
  page: (page) => ({ url: '/posts', params: { page } }),
  next: (_, page) => page + 1,
}

function fromState(api) {
  const client = connect(api, options)
  hydrate(client, listState)
  return client
}

function fromTextStore(api) {
  const store = memoryStore()
  store.setItem(listText.key, listText.text)
  return visit(api, store, options).client
}

function fromTab(api) {
  const client = openTab(api, options)
  const channel = new BroadcastChannel('freshet:tabs:default')
  channel.postMessage(listMessage)
  channel.close()
  return client
}

test.each([
  ['a dehydrated state', fromState],
  ['a text store', fromTextStore],
  ['a tab message', fromTab],
])('a list in %s of version 1 opens, goes on, and obeys matches on its pages', async (_, open) => {
  vi.setSystemTime(listMessage.entry.updatedAt)
  const api = createApi({ 'GET /posts': ({ params }) => [`new ${params.page}`] })
  const client = open(api)
  await pass(100)
  const list = mount(client, () => useInfiniteFetch(feed))
  expect(list.now()).toMatchObject({ pages: [['old 1'], ['old 2']], hasNext: true })

  await step(list.now().fetchNext)
  await pass(400)
  expect(list.now().pages.flat()).toEqual(['old 1', 'old 2', 'new 3'])

  await step(() => client.invalidate('/posts?page=1'))
  await pass(1000)
  expect(list.now().pages.flat()).toEqual(['new 1', 'new 2', 'new 3'])
})
