import { act, waitFor } from '@testing-library/react'
import { createClient, useInfiniteFetch } from 'react-freshet'
import { syncTabs } from 'react-freshet/offline'
import { sse, useStream } from 'react-freshet/stream'
import { expect, test, vi } from 'vitest'
import { mount } from '../support/mount'
import { holdMessages } from './stand-ins'

/** Renders a hook in a synced client of its own. */
function inTab(useResult, options?) {
  const client = createClient({ user: false, ...options })
  syncTabs(client)
  return mount(client, useResult)
}

test('a clear from another tab does not reopen a stream with the old token', async () => {
  const deliver = holdMessages()
  const start = (body) => body.enqueue(new TextEncoder().encode('data: "secret"\n\n'))
  const headers = { 'content-type': 'text/event-stream' }
  const fetch = vi.fn(async () => new Response(new ReadableStream({ start }), { headers }))
  const inbox = inTab(() => useStream(sse('/inbox')), { baseUrl: 'http://127.0.0.1', fetch })
  await waitFor(() => expect(inbox.now().data).toBe('secret'))

  const other = createClient({ user: false, baseUrl: 'http://127.0.0.1' })
  syncTabs(other)
  other.clear()
  await act(async () => deliver())
  await waitFor(() => expect(inbox.now()).toMatchObject({ status: 'idle', data: undefined }))
  expect(fetch).toHaveBeenCalledOnce()

  act(() => inbox.now().reconnect())
  await waitFor(() => expect(inbox.now().data).toBe('secret'))
})

test('one more page in a tab does not replace newer pages in another', async () => {
  const deliver = holdMessages()
  let age = 'old'
  const feed = {
    key: ['feed'],
    initial: 1,
    page: (number) => ({ key: ['page', number], fn: async () => `${age} ${number}` }),
    next: (_, number) => number + 1,
  }
  const [behind, ahead] = [inTab(() => useInfiniteFetch(feed)), inTab(() => useInfiniteFetch(feed))]
  await waitFor(() => expect([...behind.now().pages, ...ahead.now().pages]).toHaveLength(2))
  await act(() => ahead.now().fetchNext())
  age = 'new'
  await act(() => ahead.now().refetch())
  await act(async () => deliver())
  await act(() => behind.now().fetchNext())
  await act(async () => deliver())
  expect(behind.now().pages).toEqual(['old 1', 'new 2'])
  expect(ahead.now().pages).toEqual(['new 1', 'new 2'])
})
