import { render, screen, waitFor } from '@testing-library/react'
import { StrictMode } from 'react'
import { FetchProvider, useFetch } from 'react-freshet'
import { auth, batch, limit, mirrors } from 'react-freshet/middleware'
import { sse, useStream } from 'react-freshet/stream'
import { expect, test, vi } from 'vitest'
import { mount } from '../support/mount'
import { json } from '../support/server'
import { connect, guardedApi, reply } from './helpers'

const PATIENT = { timeout: 10_000 }

function within(client) {
  return {
    wrapper: ({ children }) => (
      <StrictMode>
        <FetchProvider client={client}>{children}</FetchProvider>
      </StrictMode>
    ),
  }
}

test.each([
  ['keeps', 'expired'],
  ['drops', undefined],
])('client.clear() as an onFailure that %s the token does not loop', async (_, held) => {
  const { clientWith, options, state, seen } = await guardedApi()
  state.canRefresh = false
  const onFailure = vi.fn(() => {
    state.held = held
    client.clear()
  })
  const client = clientWith([auth({ ...options, onFailure })])
  const hook = mount(client, () => useFetch('/me'), { wrapper: StrictMode })
  await waitFor(() => expect(hook.now().error?.status).toBe(401), PATIENT)
  expect(hook.now().fetching).toBe(false)
  expect([state.refreshes, onFailure.mock.calls.length, seen('/me').length]).toEqual([1, 1, 2])
})

test('an open stream, replayed after a 401, leaves the slot of limit(1) to others', async () => {
  const { clientWith, guard, seen } = await guardedApi(({ url, headers }, response, proceed) =>
    url === '/events' && headers.authorization === 'Bearer token-1'
      ? response.writeHead(200, { 'content-type': 'text/event-stream' }).write('data: 1\n\n')
      : proceed(),
  )
  const client = clientWith([guard, limit(1)])
  const hook = mount(client, () => useStream(sse('/events')), { wrapper: StrictMode })
  await waitFor(() => expect(hook.now().data).toBe(1), PATIENT)
  expect(await client.request('/a')).toBe('/a')
  expect(hook.now().status).toBe('open')
  expect(seen('/events')).toHaveLength(2)
})

test('a stream connects again when the refresh after its 401 gets no reply', async () => {
  const { client, seen } = await guardedApi(({ url, headers }, response, proceed) => {
    if (url === '/refresh' && seen(url).length === 1) response.destroy()
    else if (url === '/events' && headers.authorization === 'Bearer token-1') {
      response.writeHead(200, { 'content-type': 'text/event-stream' }).write('data: 1\n\n')
    } else proceed()
  })
  const events = sse({ url: '/events', retryDelay: 10 })
  const hook = mount(client, () => useStream(events), { wrapper: StrictMode })
  await waitFor(() => expect(hook.now().error ?? hook.now().data).toBeDefined(), PATIENT)
  expect(hook.now()).toMatchObject({ status: 'open', data: 1 })
  expect(seen('/refresh')).toHaveLength(2)
})

test('a stream is not mirrored', async () => {
  const mirror = await connect()
  const { client } = await connect(reply('', {}, 503), { middleware: [mirrors([mirror.url])] })
  const hook = mount(client, () => useStream(sse({ url: '/a', retry: 0 })), { wrapper: StrictMode })
  await waitFor(() => expect(hook.now().error?.status).toBe(503), PATIENT)
  expect(mirror.requests).toEqual([])
})

test('100 rows with a query each make one request', async () => {
  const { client, requests } = await connect(({ body }, response) =>
    json(
      response,
      JSON.parse(body).map((id) => `Row ${id}`),
    ),
  )
  const loadRow = batch((ids, { signal }) => client.request({ url: '/rows', body: ids, signal }))
  function Row({ id }) {
    return <p>{useFetch({ key: ['row', id], fn: ({ signal }) => loadRow(id, signal) }).data}</p>
  }
  render(
    Array.from({ length: 100 }, (_, id) => <Row key={id} id={id} />),
    within(client),
  )
  expect(await screen.findAllByText(/^Row \d+$/, {}, PATIENT)).toHaveLength(100)
  expect(requests).toHaveLength(1)
})
