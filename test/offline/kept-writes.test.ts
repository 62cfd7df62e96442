// Node has no IndexedDB, so these writes wait in memory. They are sent as stored ones are.

import { createClient, mutate } from 'react-freshet/core'
import { auth } from 'react-freshet/middleware'
import { outbox } from 'react-freshet/offline'
import { afterEach, expect, onTestFinished, test, vi } from 'vitest'
import { manual, settle, track } from '../middleware/helpers'
import { json, serve } from '../support/server'
import { holdMessages, memoryStore } from './stand-ins'

afterEach(() => vi.useRealTimers())

const addNote = { request: (text) => ({ url: '/notes', body: { text } }), retryDelay: 10 }
const quiet = { user: false, onError() {} }

async function start(client) {
  holdMessages()
  vi.stubGlobal('navigator', {})
  const box = outbox(client, { mutations: { addNote }, store: memoryStore() })
  onTestFinished(box.stop)
  await box.ready
  return box
}

test('a refresh that gets no reply does not empty the outbox', async () => {
  const guard = auth({
    token: () => 'expired',
    refresh: ({ request }) => request({ url: '/session', method: 'POST' }),
    onFailure: () => client.clear(),
  })
  const { client, calls, paths } = manual([guard], quiet)
  const box = await start(client)
  for (const text of ['one', 'two']) track(mutate(client, addNote, text))
  await settle()
  await calls[0].answer(401)
  await calls[1].reset()
  expect(box.unsent()).toHaveLength(2)
  await settle(10)
  await calls[2].answer(401)
  expect(paths()).toEqual(['/notes', '/session', '/notes', '/session'])
})

test.each([
  ['/sign-in', 'redirected'],
  [undefined, 'got the page'],
])('a redirect to a sign-in page does not count as delivery (%s)', async (signInPage, cause) => {
  let isSignedIn = false
  const { url } = await serve((request, response) => {
    if (request.url === '/sign-in') response.writeHead(200, { 'content-type': 'text/html' }).end()
    else if (isSignedIn) json(response, 'saved')
    else response.writeHead(302, { location: '/sign-in' }).end()
  })
  const client = createClient({ baseUrl: url, signInPage, ...quiet })
  const box = await start(client)
  const write = mutate(client, addNote, 'one')
  await expect.poll(() => box.unsent()[0]?.error?.message, { timeout: 10_000 }).toMatch(cause)
  isSignedIn = true
  if (!signInPage) box.retry()
  expect(await write).toBe('saved')
})

test.each([
  ['30 seconds, and then twice that', undefined, [30_000, 60_000]],
  ["the client's timeout", 5000, [5000, 5000]],
])('a stalled attempt is given up after %s', async (_, timeout, waits) => {
  const { client, calls } = manual([(request, next) => next(request)], { ...quiet, timeout })
  await start(client)
  const write = track(mutate(client, addNote, 'one'))
  for (const [attempt, wait] of waits.entries()) {
    await settle(wait - 1)
    expect(calls[attempt].request.signal.aborted).toBe(false)
    await settle(1)
    expect(calls[attempt].request.signal.aborted).toBe(true)
    await settle(addNote.retryDelay)
  }
  await calls[2].answer()
  expect(write.value).toBe('/notes')
})
