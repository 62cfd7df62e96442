import { useEffect } from 'react'
import { createClient, FetchBoundary } from 'react-freshet'
import { expect, test, vi } from 'vitest'
import { manualApi, mount, pass, Show, step, watchConsole } from './helpers'

const guarded = (query) => (
  <FetchBoundary fallback="loading" renderError={(error) => error.message}>
    <Show query={query} />
  </FetchBoundary>
)

test.each([
  ['clear', (client) => client.clear()],
  ['setUser', (client) => client.setUser(2)],
])("a boundary's error does not outlive %s", async (_, end) => {
  watchConsole()
  const { client, q, fail, answer } = manualApi({ user: 1 })
  const page = await mount(client, guarded(q('a')))
  await fail('a')
  expect(page.text()).toBe('a failed')
  await step(() => end(client))
  expect(page.text()).toBe('loading')
  await answer('a', 'A')
  expect(page.text()).toBe('A')
})

test('a boundary catches what throws in the render that begins a session', async () => {
  watchConsole()
  const client = createClient()
  function Broken() {
    throw new Error('broken')
  }
  const boundary = (
    <FetchBoundary renderError={(error) => error.message}>
      <Broken />
    </FetchBoundary>
  )
  const page = await mount(client, boundary)
  await step(() => client.clear())
  expect(page.text()).toBe('broken')
})

test('a client that clears at each failure does not make its boundary loop', async () => {
  vi.useFakeTimers()
  watchConsole()
  const client = createClient({ retry: 0, onError: () => client.clear() })
  const fn = vi.fn(() => Promise.reject(new Error('signed out')))
  const page = await mount(client, guarded({ key: ['a'], fn }))
  await pass(5000)
  expect(page.text()).toBe('signed out')
  expect(fn.mock.calls.length).toBeLessThan(5)
})

test('nor does an error page that clears', async () => {
  vi.useFakeTimers()
  watchConsole()
  const client = createClient({ retry: 0 })
  const fn = vi.fn(() => Promise.reject(new Error('signed out')))
  function SignOut() {
    useEffect(() => void (fn.mock.calls.length < 10 && client.clear()), [])
    return 'signed out'
  }
  const page = await mount(
    client,
    <FetchBoundary renderError={() => <SignOut />}>
      <Show query={{ key: ['a'], fn }} />
    </FetchBoundary>,
  )
  await pass(5000)
  expect(page.text()).toBe('signed out')
  expect(fn).toHaveBeenCalledTimes(2)
})
