import { act, waitFor } from '@testing-library/react'
import { StrictMode } from 'react'
import { createClient, useFetch } from 'react-freshet'
import { auth } from 'react-freshet/middleware'
import { useTransfer } from 'react-freshet/transfer'
import { expect, test, vi } from 'vitest'
import { expectErrorReports } from '../react/helpers'
import { asRendered, mount } from '../support/mount'
import { json, serve } from '../support/server'

const CORS = { 'access-control-allow-origin': '*' }
const until = (check) => waitFor(check, { timeout: 10_000 })
const direct = { request: (request) => request }

/** A transfer beside a reader of `/files`. Requests under `/files/held` wait in `held`. */
async function setUp(definition, options) {
  const held = []
  const { url, requests } = await serve((request, response) => {
    if (request.method === 'OPTIONS') response.writeHead(204, CORS).end()
    else if (request.url.startsWith('/files/held')) held.push(response)
    else json(response, 'ok', 200, { ...CORS, 'content-length': 4 })
  })
  const client = createClient({ baseUrl: url, staleTime: Infinity, ...options })
  const useBoth = () => ({
    ...useTransfer({ ...direct, ...definition }),
    files: useFetch('/files').data,
  })
  const hook = asRendered(mount(client, useBoth, { wrapper: StrictMode }))
  await until(() => expect(hook.result.current.files).toBe('ok'))
  const reloads = []
  client.subscribe(({ type }) => type === 'invalidate' && reloads.push(type))
  return { ...hook, client, held, requests, reloads }
}

test('an upload works in jsdom, runs its callbacks and invalidates as a write does', async () => {
  const onSuccess = vi.fn()
  const { result, requests, reloads } = await setUp()
  const { mutate, cancel } = result.current
  await act(() => mutate({ url: '/files', body: 'hello' }, { onSuccess }))

  expect(requests.find(({ method }) => method === 'POST').body).toBe('hello')
  expect(result.current).toMatchObject({ status: 'success', upload: { loaded: 5, total: 5 } })
  expect(result.current).toMatchObject({ mutate, cancel })
  expect(onSuccess).toHaveBeenCalledWith('ok', { url: '/files', body: 'hello' })
  expect(reloads).toHaveLength(1)
})

test('a GET invalidates nothing, whether it succeeds, breaks or is cancelled', async () => {
  const { result, held, reloads } = await setUp()
  await act(() => result.current.mutateAsync('/files/1'))
  for (const end of [() => held.pop().destroy(), () => result.current.cancel()]) {
    let call
    act(() => void (call = result.current.mutate('/files/held')))
    await until(() => expect(held).toHaveLength(1))
    await act(() => (end(), call))
  }
  expect(reloads).toEqual([])
})

test('a GET invalidates what it names', async () => {
  const { result, reloads } = await setUp({ invalidates: ['/files'] })
  await act(() => result.current.mutateAsync('/export'))
  expect(reloads).toHaveLength(1)
})

test("a download is a read to middleware, and goes by the client's own fetch", async () => {
  const kinds = []
  const own = vi.fn((...args) => fetch(...args))
  const middleware = [(request, next, { kind }) => (kinds.push(kind), next(request))]
  const { result } = await setUp({}, { fetch: own, middleware })
  await act(() => result.current.mutateAsync('/files/1'))
  expect(kinds).toEqual(['read', 'read'])
  expect(own).toHaveBeenCalledTimes(2)
  expect(result.current).toMatchObject({ upload: undefined, download: { loaded: 4, total: 4 } })
})

test("an upload warns that it passes the client's fetch by", async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const { result } = await setUp({}, { fetch })
  await act(() => result.current.mutateAsync({ url: '/other', body: 'a' }))
  expect(warn.mock.calls).toEqual([[expect.stringContaining("not by the client's fetch")]])
})

test('without XMLHttpRequest an upload still goes', async () => {
  vi.stubGlobal('XMLHttpRequest', undefined)
  const { result, requests } = await setUp()
  await act(() => result.current.mutateAsync({ url: '/other', body: 'a' }))
  expect(requests.at(-1).body).toBe('a')
  expect(result.current).toMatchObject({ data: 'ok', upload: undefined })
})

test('the progress is that of the latest call, even of the same variables', async () => {
  const { result, held } = await setUp()
  const request = { url: '/files/held', as: 'text' }
  const calls = []
  for (const count of [1, 2]) {
    act(() => void calls.push(result.current.mutate(request)))
    expect(result.current.download).toBeUndefined()
    await until(() => expect(held).toHaveLength(count))
    held.at(-1).write('x'.repeat(count))
    await until(() => expect(result.current.download?.loaded).toBe(count))
  }
  held[0].end('more')
  await act(() => calls[0])
  expect(result.current).toMatchObject({ pending: true, download: { loaded: 2 } })
})

test.each([
  ['reset', ({ result }) => result.current.reset()],
  ['a change of user', ({ client }) => client.setUser('other')],
])('%s forgets the progress', async (_, forget) => {
  const mounted = await setUp()
  await act(() => mounted.result.current.mutateAsync('/files/1'))
  expect(mounted.result.current.download).toBeDefined()
  await act(async () => forget(mounted))
  expect(mounted.result.current).toMatchObject({ status: 'idle', download: undefined })
})

test('a sign-out ends a download, as it does any read', async () => {
  const [onError, onSuccess, warn] = [vi.fn(), vi.fn(), vi.spyOn(console, 'warn')]
  const { result, client, held, requests } = await setUp({ onSuccess }, { onError })
  await act(async () => client.setUser('first'))
  act(() => void result.current.mutate({ url: '/files/held', as: 'text' }))
  await until(() => expect(held).toHaveLength(1))
  held[0].write('x')
  await until(() => expect(result.current.download?.loaded).toBe(1))
  await act(async () => client.setUser(null))

  await until(() => expect(requests.find(({ url }) => url === '/files/held').aborted).toBe(true))
  expect(result.current).toMatchObject({ status: 'idle', download: undefined })
  for (const spy of [onError, onSuccess, warn]) expect(spy).not.toHaveBeenCalled()
})

test('a download starts again after a token refresh, and the 401 is no progress', async () => {
  let token = 'old'
  const middleware = [auth({ token: () => token, refresh: () => (token = 'new') })]
  const { result, held, requests } = await setUp({}, { middleware })
  act(() => void result.current.mutate('/files/held'))
  await until(() => expect(held).toHaveLength(1))
  json(held[0], 'Expired', 401)
  await until(() => expect(held).toHaveLength(2))
  expect(requests.at(-1).headers.authorization).toBe('Bearer new')
  expect(result.current).toMatchObject({ status: 'pending', download: undefined })

  json(held[1], 'ok', 200, { 'content-length': 4 })
  await until(() => expect(result.current.data).toBe('ok'))
  expect(result.current.download).toEqual({ loaded: 4, total: 4 })
})

test('a slow download outlasts the default timeout, and a stalled one does not', async () => {
  vi.useFakeTimers()
  let body
  const reply = new Response(new ReadableStream({ start: (controller) => (body = controller) }))
  const client = createClient({
    baseUrl: 'http://127.0.0.1',
    fetch: async () => reply,
    onError() {},
  })
  const { result } = asRendered(mount(client, () => useTransfer(direct), { read: () => {} }))
  act(() => void result.current.mutate({ url: '/files/1', as: 'blob' }))
  for (let count = 0; count < 3; count++) {
    body.enqueue(new Uint8Array(1))
    await act(() => vi.advanceTimersByTimeAsync(20_000))
  }
  expect(result.current).toMatchObject({ status: 'pending', download: { loaded: 3 } })
  await act(() => vi.advanceTimersByTimeAsync(10_000))
  expect(result.current.error?.name).toBe('TimeoutError')
})

test('an fn is refused, with the reason', () => {
  expectErrorReports()
  expect(() => mount(null, () => useTransfer({ fn() {} }))).toThrow('needs a request function')
})
