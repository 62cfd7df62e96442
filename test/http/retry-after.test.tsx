import { act, render } from '@testing-library/react'
import { createClient, FetchProvider, mutate, useFetch } from 'react-freshet'
import { outbox } from 'react-freshet/offline'
import { afterEach, expect, onTestFinished, test, vi } from 'vitest'
import { holdMessages, memoryStore } from '../offline/stand-ins'

afterEach(() => vi.useRealTimers())

const HOUR = 3_600_000
const pass = (ms) => act(() => vi.advanceTimersByTimeAsync(ms))

function Poll() {
  return useFetch('/a', { refetchInterval: 1000 }).status
}

function poll(client) {
  render(
    <FetchProvider client={client}>
      <Poll />
    </FetchProvider>,
  )
}

function queue(client) {
  holdMessages()
  const save = { request: () => '/a' }
  const box = outbox(client, { mutations: { save }, store: memoryStore() })
  onTestFinished(box.stop)
  mutate(client, save).catch(() => {})
}

test.each([
  ['a poll', poll],
  ['the outbox', queue],
])('a Retry-After of a year holds %s for an hour', async (_, start) => {
  vi.useFakeTimers()
  const headers = { 'retry-after': `${365 * 86_400}` }
  const fetch = vi.fn(async () => new Response(null, { status: 503, headers }))
  start(createClient({ fetch, user: false, onError() {} }))
  await pass(HOUR - 1000)
  expect(fetch).toHaveBeenCalledOnce()
  await pass(5000)
  expect(fetch).toHaveBeenCalledTimes(2)
})
