import { createClient } from 'react-freshet/core'
import { expect, test, vi } from 'vitest'
import { failureOf } from './helpers'

const baseUrl = 'http://127.0.0.1'

test('the global fetch is looked up at each call, and given a URL and options', async () => {
  const client = createClient({ baseUrl })
  for (const value of [1, 2]) {
    const fetch = vi.fn(async () => Response.json(value))
    vi.stubGlobal('fetch', fetch)
    expect(await client.request('/a')).toBe(value)
    expect(fetch).toHaveBeenCalledWith(`${baseUrl}/a`, expect.objectContaining({ method: 'GET' }))
  }
})

test("the client's fetch wins, and is not called as a method, which browsers refuse", async () => {
  const fetch = vi.fn(async () => Response.json(1))
  expect(await createClient({ baseUrl, fetch }).fetch('/a')).toBe(1)
  expect(fetch.mock.contexts).toEqual([undefined])
})

test.each([
  ['ok and json', { ok: true, json: async () => [1] }, [1]],
  ['status and json', { status: 200, json: () => [1] }, [1]],
  ['json alone', { json: async () => [1] }, [1]],
  ['ok and text', { ok: true, text: async () => '[1]' }, [1]],
  ['ok alone', { ok: true }, null],
])('a mock with %s is enough', async (_, response, data) => {
  vi.stubGlobal('fetch', async () => response)
  expect(await createClient({ baseUrl }).fetch('/a')).toEqual(data)
})

test.each([
  [{ ok: false, status: 404, json: async () => ({ message: 'Gone' }) }, 'answered 404: Gone'],
  [{ status: 404 }, 'answered 404'],
  [{ ok: false }, 'answered'],
])('the thin failure %j is an HttpError', async (response, message) => {
  vi.stubGlobal('fetch', async () => response)
  const error = await failureOf(createClient({ baseUrl }).fetch('/a'))
  expect(error.name).toBe('HttpError')
  expect(error.message).toContain(message)
})

test('a mock that returns nothing is an error that says so', async () => {
  vi.stubGlobal('fetch', vi.fn())
  await expect(createClient({ baseUrl }).fetch('/a')).rejects.toThrow('returned no Response')
})

test('a hand-written mock may give its blob with no promise', async () => {
  const client = createClient({ baseUrl, fetch: async () => ({ blob: () => new Blob(['x']) }) })
  expect((await client.fetch({ url: '/a', as: 'blob' })).size).toBe(1)
})

test('a body that was read already is no network error, and is not asked for again', async () => {
  const used = Response.json(1)
  await used.json()
  const fetch = vi.fn(async () => used)
  const error = await failureOf(createClient({ baseUrl, fetch, retryDelay: 0 }).fetch('/a'))
  expect([error.name, fetch.mock.calls.length]).toEqual(['TypeError', 1])
})

test.each([
  ['a text that returns nothing', { text: vi.fn() }],
  ['a text that is empty', { text: async () => '' }],
  ['headers as a plain object', { headers: { 'Content-Type': 'application/json' } }],
  ['a get that returns nothing', { headers: { get: vi.fn() } }],
])('a mock with %s is read by its json', async (_, more) => {
  const client = createClient({
    baseUrl,
    fetch: async () => ({ ok: true, json: async () => [1], ...more }),
  })
  expect(await client.fetch('/a')).toEqual([1])
  expect(await client.request({ url: '/a', body: {} })).toEqual([1])
})

test("a mock's plain headers answer withHeaders, and its empty body is null", async () => {
  const fetch = async () => ({
    headers: { 'X-Total': 3 },
    text: async () => '',
    json: () => JSON.parse(''),
  })
  expect(
    await createClient({ baseUrl, fetch }).fetch({ url: '/a', withHeaders: ['x-total'] }),
  ).toEqual({ body: null, status: 200, headers: { 'x-total': '3' } })
})
