import { render, screen } from '@testing-library/react'
import { ErrorBoundary } from 'react-error-boundary'
import {
  createClient,
  dehydrate,
  FetchBoundary,
  FetchProvider,
  hydrate,
  useFetch,
  useSuspenseFetch,
} from 'react-freshet'
import { expect, test, vi } from 'vitest'
import { watchConsole } from '../suspense/helpers'

const signal = Object.assign(new Error('Not found'), { digest: 'NEXT_HTTP_ERROR_FALLBACK;404' })
const SLOW = { timeout: 10_000 }

/** A browser's client that has been handed a pending load, which ends in the signal. */
function handedOver() {
  const [server, client] = [createClient(), createClient()]
  void server.prefetch({ key: ['news'], fn: () => Promise.reject(signal) })
  hydrate(client, dehydrate(server))
  return client
}

const query = { key: ['news'], fn: () => 'Loaded here' }

test.each([
  ['useFetch', useFetch],
  ['useSuspenseFetch', useSuspenseFetch],
])("a signal that ended a server's load is thrown once, by a later %s", async (_, useData) => {
  watchConsole()
  const client = handedOver()
  await new Promise((resolve) => setTimeout(resolve, 20))
  const News = () => useData(query).data ?? null
  render(
    <FetchProvider client={client}>
      <ErrorBoundary fallbackRender={({ error }) => error.digest}>
        <FetchBoundary>
          <News />
        </FetchBoundary>
      </ErrorBoundary>
    </FetchProvider>,
  )
  await screen.findByText(signal.digest, {}, SLOW)
  expect(await client.fetch(query)).toBe('Loaded here')
})

test('a signal that its page never read does not steer a later one', async () => {
  vi.useFakeTimers()
  const client = handedOver()
  await vi.advanceTimersByTimeAsync(31_000)
  expect(await client.fetch(query)).toBe('Loaded here')
})
