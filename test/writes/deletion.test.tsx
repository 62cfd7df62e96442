import { startTransition, useState } from 'react'
import { FetchBoundary, mutate, useFetch, useMutation } from 'react-freshet'
import { expect, test, vi } from 'vitest'
import { expectErrorReports, renderWith } from '../react/helpers'
import { answer, connect, createApi, LATENCY, pass, read, step } from '../together/support'

const TRIP = LATENCY + 100
const removal = { request: () => ({ url: '/todos/1', method: 'delete' }) }
const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms))

function setUp(status = 404) {
  let isGone = false
  const orGone = (body) => () => (isGone ? answer(null, { status }) : body)
  const api = createApi({
    'GET /todos': () => (isGone ? [] : ['milk']),
    'GET /todos/1': orGone('milk'),
    'GET /todos/1/notes': orGone(['oat']),
    'DELETE /todos/1': () => void (isGone = true),
  })
  const onError = vi.fn()
  const routes = () => api.requests.map(({ route }) => route)
  return { api, onError, routes, client: connect(api, { onError }) }
}

async function loaded(api) {
  await pass(TRIP)
  api.reset()
}

test.each(['definition', 'call', 'transition'])(
  'a page that leaves in onSuccess (%s) never asks for what it deleted',
  async (where) => {
    const { api, client, routes, onError } = setUp()
    let remove
    function Detail({ leave }) {
      const own = where === 'call' ? undefined : leave
      const { mutate } = useMutation({ ...removal, onSuccess: own })
      remove = () => mutate(undefined, own ? undefined : { onSuccess: leave })
      return [useFetch('/todos/1').data, useFetch('/todos/1/notes').data]
    }
    function App() {
      const [isOpen, setOpen] = useState(true)
      const { data } = useFetch('/todos')
      const close = () => setOpen(false)
      const leave = where === 'transition' ? () => startTransition(close) : close
      return isOpen ? <Detail leave={leave} /> : `${data.length} left`
    }
    const page = renderWith(client, <App />)
    await loaded(api)
    await step(remove)
    await pass(2 * TRIP)
    expect([page.text(), routes()]).toEqual(['0 left', ['DELETE /todos/1', 'GET /todos']])
    expect(onError).not.toHaveBeenCalled()
  },
)

test('the list reloads at once, and the deleted path after a slow callback', async () => {
  const { api, client, routes } = setUp()
  const [list, detail] = [read(client, '/todos'), read(client, '/todos/1')]
  await loaded(api)
  await step(() => mutate(client, { ...removal, onSettled: () => wait(1000) }))
  await pass(LATENCY + 900)
  expect([list.now().data, routes()]).toEqual([[], ['DELETE /todos/1', 'GET /todos']])
  expect(detail.now()).toMatchObject({ data: 'milk', stale: true, fetching: false })
  await pass(200)
  expect(api.sent('GET /todos/1')).toHaveLength(1)
})

test.each([404, 410])(
  'a %i from the reload shows, and is not reported or thrown',
  async (status) => {
    const { api, client, onError } = setUp(status)
    const summary = { key: ['summary'], fn: ({ load }) => load('/todos/1') }
    const hooks = ['/todos/1', '/todos/1/notes', summary].map((query) =>
      read(client, query, { throwOnError: true }),
    )
    await loaded(api)
    await step(() => mutate(client, { ...removal, onSuccess() {} }))
    await pass(2 * TRIP)
    expect(hooks.map((hook) => hook.now().error?.status)).toEqual([status, status, status])
    expect(api.sent('GET /todos/1')).toHaveLength(1)
    expect(onError).not.toHaveBeenCalled()
  },
)

test('any other failure of the reload is reported', async () => {
  const { api, client, onError } = setUp(500)
  read(client, '/todos/1')
  await loaded(api)
  await step(() => mutate(client, removal))
  await pass(2 * TRIP)
  expect(onError.mock.calls.map(([error]) => error.status)).toEqual([500])
})

test('a later visit to the deleted page is reported and thrown', async () => {
  expectErrorReports()
  const { api, client, onError } = setUp()
  const detail = read(client, '/todos/1')
  await loaded(api)
  await step(() => mutate(client, removal))
  await pass(2 * TRIP)
  await detail.unmount()
  const Detail = () => useFetch('/todos/1', { throwOnError: true }).data
  const page = renderWith(
    client,
    <FetchBoundary renderError={(error) => `caught ${error.status}`}>
      <Detail />
    </FetchBoundary>,
  )
  await pass(TRIP)
  expect([page.text(), onError.mock.calls.length]).toEqual(['caught 404', 1])
})

test.each([
  ['no callback', () => undefined],
  ['a callback', () => () => {}],
  ['a callback that throws', () => () => Promise.reject(new Error('Bug'))],
  ['a callback that awaits the reload', (client) => () => client.invalidate('/cart')],
])('DELETE /cart with %s reloads the empty cart, once', async (_, callbackFor) => {
  let cart = ['milk']
  const api = createApi({ 'GET /cart': () => cart, 'DELETE /cart': () => void (cart = []) })
  const client = connect(api, { onError() {} })
  const hook = read(client, '/cart')
  await loaded(api)
  const request = () => ({ url: '/cart', method: 'DELETE' })
  await step(() => mutate(client, { request, onSuccess: callbackFor(client) }))
  await pass(3 * TRIP)
  expect(hook.now()).toMatchObject({ data: [], stale: false })
  expect(api.sent('GET /cart')).toHaveLength(1)
})

test('the rule holds for a reload that an optimistic update had held back', async () => {
  const { api, client } = setUp()
  const detail = read(client, '/todos/1')
  await loaded(api)
  const optimistic = (_, update) => update('/todos/1', () => 'deleting')
  const onSuccess = () => wait(500)
  await step(() => mutate(client, { ...removal, optimistic, invalidates: [], onSuccess }))
  await step(() => client.invalidate())
  await pass(TRIP)
  await detail.unmount()
  await pass(1000)
  expect(api.sent('GET /todos/1')).toEqual([])
})

test('a poll under way is dropped, and does not start over before the page has left', async () => {
  const { api, client, onError } = setUp()
  const detail = read(client, '/todos/1', { refetchInterval: 200 })
  await loaded(api)
  await step(() => mutate(client, { ...removal, onSuccess: () => wait(20) }))
  await pass(LATENCY + 20)
  await detail.unmount()
  await pass(1000)
  expect(api.sent('GET /todos/1').map(({ signal }) => signal.aborted)).toEqual([true])
  expect(onError).not.toHaveBeenCalled()
})

test('whoever awaits the deleted path meanwhile gets its 404, not the old data', async () => {
  const { api, client } = setUp()
  read(client, '/todos/1')
  await loaded(api)
  await step(() => mutate(client, { ...removal, onSuccess: () => wait(5000) }))
  await pass(100)
  let outcome
  await step(() => client.fetch('/todos/1', { staleTime: 0 }).catch((error) => (outcome = error)))
  await pass(2 * TRIP)
  expect(outcome.status).toBe(404)
})

test('a callback that signs out without a reload leaves the page idle', async () => {
  const { api, client, routes } = setUp()
  read(client, '/todos/1')
  await loaded(api)
  await step(() => mutate(client, { ...removal, onSuccess: () => client.clear({ reload: false }) }))
  await pass(2 * TRIP)
  expect(routes()).toEqual(['DELETE /todos/1'])
})

test('a refused DELETE reloads nothing, and a 404 after another method is reported', async () => {
  const { api, client, onError, routes } = setUp()
  read(client, '/todos/1')
  await loaded(api)
  api.routes['PUT /todos/1'] = api.routes['DELETE /todos/1']
  api.routes['DELETE /todos/1'] = () => answer(null, { status: 403 })
  await step(() => mutate(client, removal).catch(() => {}))
  await pass(TRIP)
  await step(() => mutate(client, { request: () => ({ url: '/todos/1', method: 'PUT' }) }))
  await pass(2 * TRIP)
  expect(routes()).toEqual(['DELETE /todos/1', 'PUT /todos/1', 'GET /todos/1'])
  expect(onError.mock.calls.map(([error]) => error.status)).toEqual([403, 404])
})
