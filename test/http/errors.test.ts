import * as core from 'react-freshet/core'
import { describe, expect, test } from 'vitest'
import { json } from '../support/server'
import { connect, endless, failureOf, passThrough, reply, until } from './helpers'

const failure = async (handler, options) =>
  failureOf((await connect(handler, options)).client.fetch('/a?key=secret'))

test.each(['HttpError', 'NetworkError', 'TimeoutError', 'ParseError', 'ValidationError'])(
  '%s is an Error with that name',
  (name) => {
    const error = new core[name]('Oops', {})
    expect(error).toBeInstanceOf(Error)
    expect(String(error)).toBe(`${name}: Oops`)
  },
)

describe('HttpError', () => {
  test('has the status, body, headers and URL', async () => {
    const { client, url } = await connect(reply('{"code":7}', { 'x-trace': 't1' }, 404))
    const error = await failureOf(client.fetch('/a?b=1'))
    expect(error).toBeInstanceOf(core.HttpError)
    expect(error).toMatchObject({ status: 404, body: { code: 7 }, url: `${url}/a?b=1` })
    expect(error.message).toBe('GET /a answered 404')
    expect(error.headers.get('x-trace')).toBe('t1')
  })

  test.each([
    [{ title: 'No credit', detail: 'You have 30' }, ': You have 30'],
    [{ title: 'No credit', detail: [] }, ': No credit'],
    [{ message: 'Name is taken' }, ': Name is taken'],
    [{ error: 'Not yours' }, ': Not yours'],
    [{ error: { message: 'Card declined' } }, ': Card declined'],
    ['Name is taken', ': Name is taken'],
    ['<h1>Forbidden</h1>', ''],
    [{ message: { text: 1 } }, ''],
    [null, ''],
  ])('takes its message and its detail from %j', async (body, said) => {
    const error = await failure((_, response) => json(response, body, 403))
    expect(error.message).toBe(`GET /a answered 403${said}`)
    expect(error.detail).toBe(said.slice(2) || undefined)
  })

  test.each([
    ['<h1>Bad gateway</h1>', '<h1>Bad gateway</h1>'],
    ['', null],
  ])('keeps a body that is not JSON as text', async (sent, body) => {
    expect(await failure(reply(sent, {}, 502))).toMatchObject({ status: 502, body })
  })

  test('takes plain text as its detail, whole', async () => {
    const error = await failure(reply('Is it /a?b=1 that you want?\n', {}, 400))
    expect(error.detail).toBe('Is it /a?b=1 that you want?')
  })

  test('is told by one status or by several', async () => {
    const error = await failure(reply('', {}, 422))
    const statuses = [undefined, 422, [400, 422], 400, [400, 409], []]
    expect(statuses.map((status) => core.isHttpError(error, status))).toEqual([
      true,
      true,
      true,
      false,
      false,
      false,
    ])
    expect(core.isHttpError({ status: 422 }, [422])).toBe(false)
  })

  test('reads the body as JSON whatever `as` is', async () => {
    const { client } = await connect(reply('{"code":7}', {}, 400))
    expect((await failureOf(client.fetch({ url: '/a', as: 'blob' }))).body).toEqual({ code: 7 })
  })

  test('is given for a 304 that no cache answers', async () => {
    expect((await failure(reply('', {}, 304))).status).toBe(304)
  })

  test.each([
    ['is cut off', (_, out) => out.writeHead(500).write('{', () => out.destroy()), {}],
    ['is not UTF-8', (_, out) => out.writeHead(500).write(Buffer.from('è!', 'latin1')), {}],
    ['never ends', endless(500), { maxResponseBytes: 1000 }],
    ['stalls', (_, out) => out.writeHead(500).write('{'), { timeout: 1000 }],
  ])('wins over a body that %s, and the socket closes', async (_, handler, options) => {
    const { client, requests } = await connect(handler, options)
    const error = await failureOf(client.fetch('/a'))
    expect(error).toMatchObject({ name: 'HttpError', status: 500, body: undefined })
    await until(() => requests[0].aborted)
  })
})

test("a reset is a NetworkError with the platform's error as its cause", async () => {
  const error = await failure((_, response) => response.destroy())
  expect(error).toBeInstanceOf(core.NetworkError)
  expect(error.message).toBe('GET /a got no reply')
  expect(error.cause).toBeInstanceOf(TypeError)
})

describe('no message holds a query string or a header value', () => {
  const KEY = 'secret-0123456789'

  test.each([
    ['a reset', (_, response) => response.destroy()],
    ['a timeout', () => {}, { timeout: 20 }],
    ['a cut', (_, response) => response.write('[', () => response.destroy())],
    ['a page', reply('<p>')],
    ['a limit', reply('12'), { maxResponseBytes: 1 }],
    ['a quoted URL', ({ url }, out) => json(out, { message: `Cannot GET ${url}` }, 404)],
  ])('after %s', async (_, handler, options) => {
    const error = await failure(handler, { headers: { 'x-key': KEY }, ...options })
    expect(error.message).toContain('GET /a')
    expect(error.message).not.toContain('secret')
  })

  const addKey = (request, next) => {
    request.headers.set('x-key', `Bearer ${KEY}`)
    return passThrough(request, next)
  }

  test.each([[{ headers: { 'x-key': `Bearer ${KEY}` } }], [{ middleware: [addKey] }]])(
    'when the server quotes the key that it refused',
    async (options) => {
      const message = `Authentication with ${KEY} failed. Why?`
      const error = await failure((_, response) => json(response, { message }, 401), options)
      expect(error.message).toBe('GET /a answered 401: Authentication with *** failed. Why?')
      expect(error.body).toEqual({ message })
    },
  )
})

describe('a message ends at 1,000 characters', () => {
  const LONG = 'word '.repeat(200_000)
  const refusing = { '~standard': { validate: () => ({ issues: [{ message: LONG }] }) } }

  test.each([
    [
      'a server',
      reply(JSON.stringify({ detail: LONG }), {}, 400),
      { url: '/a' },
      'answered 400: word',
    ],
    ['a schema', undefined, { url: '/a', schema: refusing }, 'Invalid data: word'],
    ['a path', reply('', {}, 404), { url: `/${'a'.repeat(5000)}` }, '… answered 404'],
    ['an fn', undefined, { key: ['a'], fn: () => Promise.reject(LONG) }, 'word'],
  ])('however much %s has to say', async (_, handler, query, cause) => {
    const { message, detail = '' } = await failureOf((await connect(handler)).client.fetch(query))
    expect(message).toContain(cause)
    expect(Math.max(message.length, detail.length)).toBeLessThanOrEqual(1000)
  })
})
