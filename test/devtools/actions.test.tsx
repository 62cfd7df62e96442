import { act } from '@testing-library/react'
import { createClient, FetchBoundary, mutate, useIsFetching, useSuspenseFetch } from 'react-freshet'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import { counting, later, settle, setUp, Show } from './support'

beforeEach(() => void vi.useFakeTimers())

/** A panel on the details of a query that has loaded once. */
async function loaded(options, App = Show) {
  const query = counting('user')
  const app = <App query={query} />
  const tools = await setUp(app, options)
  await settle(500)
  await tools.select('user')
  return { ...tools, query, app }
}

test.each(['Reload', 'Invalidate', 'Remove'])('%s loads an entry in use again', async (name) => {
  const { press, shown, details } = await loaded()
  await press(name)
  expect(shown()).toBe(name === 'Remove' ? 'loading: undefined' : 'success: user 1')
  await settle(100)
  expect(shown()).toBe('success: user 2')
  expect(details()).toMatch(/Last load\w+ by the devtools/)
})

test('an entry that nobody reads can be reloaded, and is then evicted as usual', async () => {
  const { client, query, press, rerender, rows } = await loaded({
    client: createClient({ gcTime: 5000 }),
  })
  await rerender(null)
  await press('Reload')
  await settle(100)
  expect(client.get(query)).toBe('user 2')
  await settle(5000)
  expect(rows()).toEqual([])
})

describe.each([
  ['Force loading', 'loading: undefined'],
  ['Force error', 'error: undefined'],
])('%s', (name, forced) => {
  test('is undone by a second press, with no request and no report', async () => {
    const onError = vi.fn()
    const { press, shown, query, rows } = await loaded({ client: createClient({ onError }) })
    await press(name)
    expect(shown()).toBe(forced)
    expect(rows()[0]).toMatch(/forced.* 1$/)
    await press(name)
    expect(shown()).toBe('success: user 1')
    expect(query.fn).toHaveBeenCalledTimes(1)
    expect(onError).not.toHaveBeenCalled()
  })

  test("outlasts the app's loads, which are made up for afterwards", async () => {
    const { client, press, shown, query, rerender, app } = await loaded()
    await press(name)
    for (const disturb of [client.invalidate, client.cancel]) {
      await act(async () => void disturb())
      await settle(5000)
      expect(shown()).toBe(forced)
    }
    await rerender(null)
    await rerender(app)
    expect(shown()).toBe(forced)
    expect(query.fn).toHaveBeenCalledTimes(1)
    await press(name)
    await settle(100)
    expect(shown()).toBe('success: user 2')
  })

  test('loses no edit that is made meanwhile', async () => {
    const { client, press, shown, query } = await loaded()
    await press(name)
    await act(async () => {
      client.set(query, (text) => `${text}, set`)
      const optimistic = (_, update) => update(query, (text) => `${text}, guessed`)
      void mutate(client, { fn: () => later(null, 9000), optimistic })
    })
    expect(shown()).toBe(forced)
    await press(name)
    expect(shown()).toBe('success: user 1, set, guessed')
  })

  test('ends at a sign-out, and brings no old data back', async () => {
    const { client, press, shown, root } = await loaded()
    await press(name)
    await act(async () => client.clear())
    await settle(100)
    expect(shown()).toBe('success: user 2')
    expect(root.querySelector('[aria-pressed=true]')).toBeNull()
  })

  test('is undone when the devtools unmount', async () => {
    const { press, shown, rerender, app } = await loaded()
    await press(name)
    await rerender(app, null)
    expect(shown()).toBe('success: user 1')
  })
})

test('useIsFetching follows a forced state from one to the other and back', async () => {
  function Busy({ query }) {
    return [useIsFetching(), <Show key="show" query={query} />]
  }
  const { press, shown } = await loaded({}, Busy)
  await press('Force loading')
  expect(shown()).toBe('1loading: undefined')
  await press('Force error')
  expect(shown()).toBe('0error: undefined')
  await press('Force loading')
  await press('Undo 1 forced')
  expect(shown()).toBe('0success: user 1')
})

test('forced states reach Suspense and error boundaries', async () => {
  vi.spyOn(console, 'error').mockImplementation(() => {})
  const Name = ({ query }) => useSuspenseFetch(query).data
  const App = ({ query }) => (
    <FetchBoundary fallback="Waiting" renderError={(error) => error.message}>
      <Name query={query} />
    </FetchBoundary>
  )
  const { press, shown } = await loaded({}, App)
  await press('Force loading')
  expect(shown()).toBe('Waiting')
  await press('Force loading')
  await settle(500)
  expect(shown()).toBe('user 1')
  await press('Force error')
  await settle(500)
  expect(shown()).toBe('This error was forced by the devtools')
})

describe('Simulate offline', () => {
  const ownSource = { get: () => true, subscribe: () => () => {} }

  test.each([
    ["the browser's", {}],
    ["the app's own", { onlineSource: ownSource }],
  ])('pauses loads and then resumes each once, with %s online source', async (_, options) => {
    const { press, shown, query, rows } = await loaded({ client: createClient(options) })
    await press('Simulate offline')
    await press('Reload')
    expect(shown()).toBe('paused: user 1')
    expect(rows()[0]).toMatch(/^paused/)
    await press('Simulate offline')
    await settle(100)
    expect(shown()).toBe('success: user 2')
    expect(query.fn).toHaveBeenCalledTimes(2)
  })

  test('sends no request until the devtools unmount', async () => {
    const fetch = vi.fn(async () => new Response('1'))
    const client = createClient({ baseUrl: 'http://127.0.0.1', fetch })
    const { press, rerender } = await setUp(null, { client })
    await press('Simulate offline')
    await expect(mutate(client, { request: () => '/todos' })).rejects.toThrow('got no reply')
    expect(fetch).not.toHaveBeenCalled()
    await rerender(null, null)
    await expect(mutate(client, { request: () => '/todos' })).resolves.toBe(1)
  })
})
