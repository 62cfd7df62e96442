import { gzipSync } from 'node:zlib'
import { NetworkError, ParseError, ValidationError } from 'react-freshet/core'
import { limit } from 'react-freshet/middleware'
import * as v from 'valibot'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { connect, endless, failureOf, reply, until } from './helpers'

const FORMS = ['json', 'text', 'blob', 'arrayBuffer']

describe('as', () => {
  test('is JSON by default, whatever the Content-Type claims', async () => {
    const { client } = await connect(reply('{"a":1}', { 'content-type': 'text/html' }))
    expect(await client.fetch('/a')).toEqual({ a: 1 })
  })

  test('gives text, a Blob or an ArrayBuffer', async () => {
    const { client } = await connect(reply('[1]', { 'content-type': 'image/png' }))
    expect(await client.fetch({ url: '/a', as: 'text' })).toBe('[1]')
    expect(await client.fetch({ url: '/a', as: 'blob' })).toMatchObject({
      size: 3,
      type: 'image/png',
    })
    expect(Buffer.from(await client.fetch({ url: '/a', as: 'arrayBuffer' })).toString()).toBe('[1]')
  })

  test.each(FORMS)('%s gives null for an empty body', async (as) => {
    for (const status of [200, 204, 205]) {
      const { client } = await connect(reply('', {}, status))
      expect(await client.fetch({ url: '/a', as })).toBeNull()
    }
  })

  test('HEAD gives null, however large the body would be', async () => {
    const { client } = await connect(reply('', { 'content-length': 1e12 }))
    expect(await client.fetch({ url: '/a', method: 'head' })).toBeNull()
  })

  test('a body of many chunks comes out in order', async () => {
    const rows = Array.from({ length: 30_000 }, (_, index) => `é${index}`)
    const { client } = await connect(reply(JSON.stringify(rows)))
    expect(await client.fetch('/a')).toEqual(rows)
  })
})

describe('a reply that is not JSON', () => {
  test.each([
    ['an HTML page', '\n<!doctype html><title>Sign in</title>'],
    ['an HTML page', '<p>Accès refusé</p>'],
    ['binary data', Buffer.from([0x50, 0x4e, 0x47, 0, 0, 0, 13])],
    ['other text (Unexpected', 'OK'],
    ['other text (', '{"a":'],
    ['other text (', '```json\n{"a":1}\n```'],
    ['other text (', '{"a":NaN}'],
    ['other text (', '{"a":1,}'],
    ['other text (', '// exported\n{"a":1}'],
  ])('is a final ParseError that says it is %s', async (found, body) => {
    const { client, requests } = await connect(reply(body), { retry: () => true })
    const error = await failureOf(client.fetch('/a'))
    expect(error).toBeInstanceOf(ParseError)
    expect(error.message).toContain(`GET /a: expected JSON, got ${found}`)
    expect(requests).toHaveLength(1)
  })

  test('is the result of a write, which did succeed', async () => {
    const { client } = await connect(reply('Created', {}, 201))
    expect(await client.request({ url: '/a', body: {} })).toBe('Created')
  })

  test('is an error for a POST that reads', async () => {
    const { client } = await connect(reply('OK'))
    await expect(client.fetch({ url: '/a', body: {} })).rejects.toThrow(ParseError)
  })
})

describe('a body that is cut off', () => {
  const cut = (_, response) => {
    response.writeHead(200, { 'content-length': 10 })
    // What came is valid JSON by itself.
    response.write('123', () => response.destroy())
  }

  test.each(FORMS)('is a NetworkError as %s, and is retried', async (as) => {
    const { client, requests } = await connect(cut, { retry: 1, retryDelay: 0 })
    const error = await failureOf(client.fetch({ url: '/a', as }))
    expect(error).toBeInstanceOf(NetworkError)
    expect(error.message).toBe('GET /a: the reply was cut off')
    expect(requests).toHaveLength(2)
  })
})

describe('maxResponseBytes', () => {
  const TOO_LARGE = 'GET /a: the reply is larger than maxResponseBytes (1000)'
  const limited = { maxResponseBytes: 1000, retry: 2 }

  test.each(['json', 'text'])('stops an endless %s body and closes the socket', async (as) => {
    const handler = endless()
    const { client, requests } = await connect(handler, limited)
    const error = await failureOf(client.fetch({ url: '/a', as }))
    expect(error).toMatchObject({ name: 'ParseError', message: TOO_LARGE })
    await until(() => requests[0].aborted)
    expect(requests).toHaveLength(1)
    // No more than the socket's buffers hold.
    expect(handler.written).toBeLessThan(32 * 2 ** 20)
  })

  test('refuses a declared length before any of the body has come', async () => {
    const { client, requests } = await connect(
      (_, response) => response.writeHead(200, { 'content-length': 1001 }).flushHeaders(),
      limited,
    )
    await expect(client.fetch('/a')).rejects.toThrow(TOO_LARGE)
    await until(() => requests[0].aborted)
  })

  test('counts bytes after decompression, without waiting for the end', async () => {
    const packed = gzipSync('1'.repeat(500_000))
    expect(packed.length).toBeLessThan(1000)
    const { client, requests } = await connect(
      (_, response) => response.writeHead(200, { 'content-encoding': 'gzip' }).write(packed),
      limited,
    )
    await expect(client.fetch('/a')).rejects.toThrow(TOO_LARGE)
    await until(() => requests[0].aborted)
  })

  test('allows exactly the limit, counted in bytes', async () => {
    const handler = ({ url }, response) => {
      response.write('é'.repeat(500))
      response.end(url === '/a' ? '!' : '')
    }
    const { client } = await connect(handler, limited)
    expect(await client.fetch({ url: '/fits', as: 'text' })).toHaveLength(500)
    await expect(client.fetch({ url: '/a', as: 'text' })).rejects.toThrow(TOO_LARGE)
  })

  test('is 128 MiB by default', async () => {
    const { client } = await connect((_, response) =>
      response.writeHead(200, { 'content-length': 2 ** 27 + 1 }).flushHeaders(),
    )
    await expect(client.fetch('/a')).rejects.toThrow('(134217728)')
  })

  test('does not apply to a Blob', async () => {
    const { client } = await connect(reply('1'.repeat(2000)), limited)
    expect((await client.fetch({ url: '/a', as: 'blob' })).size).toBe(2000)
  })
})

describe('parse', () => {
  const parse = (text) => JSON.parse(text.replace(/\d{16,}/g, '"$&"'))

  test('reads data and error bodies', async () => {
    const body = '{"id":12345678901234567890}'
    const good = await connect(reply(body), { parse })
    const bad = await connect(reply(body, {}, 409), { parse })
    expect(await good.client.fetch('/a')).toEqual({ id: '12345678901234567890' })
    expect((await failureOf(bad.client.fetch('/a'))).body).toEqual({ id: '12345678901234567890' })
  })

  test('that throws gives a ParseError with the cause', async () => {
    const cause = new Error('No envelope')
    const { client } = await connect(reply('1'), {
      parse() {
        throw cause
      },
    })
    expect(await failureOf(client.fetch('/a'))).toMatchObject({ name: 'ParseError', cause })
  })
})

describe('schema', () => {
  test('output is what is cached, and may be async', async () => {
    const { client } = await connect(reply('"7"'))
    const query = { url: '/a', schema: z.string().transform(async (text) => +text) }
    expect(await client.fetch(query)).toBe(7)
    expect(client.get('/a')).toBe(7)
    expect(await client.request(query)).toBe(7)
  })

  test.each([
    ['Zod', z.array(z.object({ id: z.number() }))],
    ['Valibot', v.array(v.object({ id: v.number() }))],
  ])('of %s that does not fit is a final ValidationError with the path', async (_, schema) => {
    const { client, requests } = await connect(reply('[{"id":"1"},{}]'), { retry: () => true })
    for (const call of [client.fetch, client.request]) {
      const error = await failureOf(call({ url: '/a', schema }))
      expect(error).toBeInstanceOf(ValidationError)
      expect(error.message).toMatch(/^Invalid data at 0\.id: ./)
      expect(error.issues).toHaveLength(2)
    }
    expect(requests).toHaveLength(2)
  })

  test('does not hide a failed request', async () => {
    const { client } = await connect(reply('', {}, 404))
    expect((await failureOf(client.request({ url: '/a', schema: z.number() }))).status).toBe(404)
  })
})

test('a reason phrase that is not ASCII passes limit', async () => {
  const raw = 'HTTP/1.1 200 Готово\r\ncontent-length: 1\r\nconnection: close\r\n\r\n1'
  const { client } = await connect((_, { socket }) => socket.end(raw), { middleware: [limit(1)] })
  expect(await client.fetch('/a')).toBe(1)
})
