import { HttpError, ParseError, ValidationError } from 'react-freshet'
import { sse } from 'react-freshet/stream'
import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { json, serve } from '../support/server'
import { chopping, collect, createReader, mount, read, serveStream, until } from './support'

const EVENTS = { 'content-type': 'text/event-stream' }
const withInfo = {
  reduce: (list, data, { event, id }) => [...list, [event, id, data]],
  initial: [],
}

/** Reads a reply to its end. The request is a POST, so that it is made once. */
async function readReply(body, options = {}, hookOptions = collect, clientOptions = {}) {
  const api = await serve((_, response) => response.writeHead(200, EVENTS).end(body))
  const reader = read(sse({ url: api.url, method: 'POST', ...options }), hookOptions, clientOptions)
  await until(() => expect(['done', 'error']).toContain(reader.now.status))
  reader.unmount()
  return reader.now
}

describe('the format', () => {
  const BODY = Buffer.from(
    '\ufeffdata: é🌊\r\ndata:  two\r\n\r\n' +
      ': a comment\nevent: tide\rid: 水\rdata\r\r' +
      'id: 7\n\nid: no\0\nother: x\nData: x\ndata:a:b\n\n' +
      'event: unsent\n\nid\n\ufeffdata: not a field\ndata: \ufeffkept\n\n' +
      'id: 9\ndata: incomplete\n',
  )
  const EXPECTED = [
    ['message', '', 'é🌊\n two'],
    ['tide', '水', ''],
    ['message', '7', 'a:b'],
    ['message', '', '\ufeffkept'],
  ]

  test.each([Infinity, 1, 2, 3])('follows the standard in chunks of %d bytes', async (size) => {
    const fetch = chopping(() => size)
    expect((await readReply(BODY, { as: 'text' }, withInfo, { fetch })).data).toEqual(EXPECTED)
  })

  test('reads the same wherever a reply is cut in two', async () => {
    const fetch = async (_, { body: cut }) =>
      new Response(ReadableStream.from([BODY.subarray(0, +cut), BODY.subarray(+cut)]), {
        headers: EVENTS,
      })
    const readers = Array.from(BODY, createReader)
    const views = readers.map(({ View }, cut) => (
      <View key={cut} stream={sse({ url: '/', body: cut, as: 'text' })} options={withInfo} />
    ))
    mount(views, { fetch })
    for (const reader of readers) {
      await reader.reaches('done')
      expect(reader.now.data).toEqual(EXPECTED)
    }
  })

  test('invalid bytes stop the stream, and the error says so', async () => {
    const { error } = await readReply(Buffer.from('data: è\n\n', 'latin1'), { as: 'text' })
    expect(error).toEqual(
      new ParseError('POST /: the reply is not valid utf-8; check its charset', {
        cause: error.cause,
      }),
    )
  })

  test('an event that ends in CR comes without waiting for more', async () => {
    const api = await serveStream()
    const reader = read(sse(api.url))
    ;(await api.connection()).write('data: 1\r\r')
    await until(() => expect(reader.now.data).toBe(1))
  })
})

describe('payloads', () => {
  test('are JSON, read by the client’s parse', async () => {
    const parse = (text) => ({ parsed: JSON.parse(text) })
    const { data } = await readReply('data: [1,\ndata: 2]\n\n', {}, collect, { parse })
    expect(data).toEqual([{ parsed: [1, 2] }])
  })

  test('keep the digits of a long integer', async () => {
    expect((await readReply('data: 1234567890123456789\n\n')).data).toEqual(['1234567890123456789'])
  })

  test('that are empty are null under a name, and a heartbeat without one', async () => {
    const { data } = await readReply('data:\n\nevent: refresh\ndata:\n\n', {}, withInfo)
    expect(data).toEqual([['refresh', '', null]])
  })

  test('that are not JSON stop the stream, keep what came before and name the remedy', async () => {
    const { data, error } = await readReply('data: 1\n\ndata: hello\n\ndata: 2\n\n')
    expect(data).toEqual([1])
    expect(error).toBeInstanceOf(ParseError)
    expect(error.message).toMatch(/^POST \/: a message is not JSON .*as: 'text'/)
  })

  test('of other events are not parsed when `events` is given', async () => {
    const body = 'event: ping\ndata: hello\n\nevent: price\ndata: 1\n\ndata: 2\n\n'
    expect((await readReply(body, { events: ['price'] })).data).toEqual([1])
    expect((await readReply(body, { events: ['message'] })).data).toEqual([2])
  })

  test('go through an asynchronous schema in order, and stop at one that does not fit', async () => {
    const schema = z.number().transform(async (wait) => {
      await new Promise((resolve) => setTimeout(resolve, wait))
      return `${wait} ms`
    })
    const { data, error } = await readReply('data: 9\n\ndata: 0\n\ndata: "x"\n\n', { schema })
    expect(data).toEqual(['9 ms', '0 ms'])
    expect(error).toBeInstanceOf(ValidationError)
  })

  test('[DONE] ends a JSON stream and closes its connection, and is text otherwise', async () => {
    const api = await serveStream()
    const reader = read(sse(api.url), collect)
    ;(await api.connection()).write('data: 1\n\ndata: [DONE]\n\ndata: 2\n\n')
    await reader.reaches('done')
    expect(reader.now.data).toEqual([1])
    await until(() => expect(api.requests[0].aborted).toBe(true))
    expect((await readReply('data: [DONE]\n\n', { as: 'text' })).data).toEqual(['[DONE]'])
  })
})

describe('the size limit', () => {
  test('refuses an endless line at 16 MiB, and hangs up', async () => {
    const api = await serveStream()
    const reader = read(sse(api.url))
    ;(await api.connection()).write(`data: ${'x'.repeat(16 * 2 ** 20)}`)
    await reader.reaches('error')
    expect(reader.now.error).toBeInstanceOf(ParseError)
    expect(reader.now.error.message).toContain('maxMessageBytes (16777216)')
    await until(() => expect(api.requests[0].aborted).toBe(true))
  })

  test('counts the bytes of one event’s lines, and no comments', async () => {
    const options = { as: 'text', maxMessageBytes: 20 }
    const event = 'data:éé\ndata:ééé\n'
    expect((await readReply(`${': beat\n'.repeat(9)}${event}\n${event}\n`, options)).data).toEqual([
      'éé\nééé',
      'éé\nééé',
    ])
    expect((await readReply('data:xéé\ndata:ééé\n\n', options)).error).toBeInstanceOf(ParseError)
  })
})

describe('the request', () => {
  test('goes through baseUrl, headers and middleware, and may be a POST', async () => {
    const api = await serveStream('Text/Event-Stream; charset=utf-8')
    const middleware = vi.fn((request, next) => next(request))
    const reader = read(sse({ url: '/reply', params: { n: 1 }, body: { prompt: 'hi' } }), collect, {
      baseUrl: `${api.url}/v1`,
      headers: { authorization: 'Bearer a', accept: 'application/json' },
      middleware: [middleware],
    })
    await reader.reaches('open')
    expect(api.requests).toMatchObject([
      {
        method: 'POST',
        url: '/v1/reply?n=1',
        body: '{"prompt":"hi"}',
        headers: { authorization: 'Bearer a', accept: 'text/event-stream' },
      },
    ])
    expect(api.requests[0].headers['cache-control']).toBe('no-cache')
    expect(middleware.mock.calls[0][2].kind).toBe('stream')
    reader.unmount()
    await until(() => expect(api.requests[0].aborted).toBe(true))
  })

  test('stops at a 4xx with an HttpError, told once to onError', async () => {
    const api = await serve((_, response) => json(response, { message: 'No entry' }, 403))
    const reader = read(sse(`${api.url}/feed`))
    await reader.reaches('error')
    expect(reader.now.error).toBeInstanceOf(HttpError)
    expect(reader.now.error.message).toBe('GET /feed answered 403: No entry')
    expect(reader.onError.mock.calls).toEqual([[reader.now.error, { kind: 'read' }]])
  })

  test('stops at a wrong content type, and hangs up', async () => {
    const api = await serveStream('text/html')
    const reader = read(sse(api.url))
    await reader.reaches('error')
    expect(reader.now.error.message).toBe('GET /: expected text/event-stream, got text/html')
    await until(() => expect(api.requests[0].aborted).toBe(true))
  })

  test('is done at a 204', async () => {
    const api = await serve((_, response) => response.writeHead(204).end())
    await read(sse(api.url)).reaches('done')
    expect(api.requests).toHaveLength(1)
  })

  test('says so when fetch gives no body to read', async () => {
    const fetch = async () => ({ ok: true, status: 200, headers: new Headers(EVENTS) })
    const reader = read(sse('/feed'), undefined, { fetch })
    await reader.reaches('error')
    expect(reader.now.error.message).toMatch(/cannot stream a reply.*React Native/)
  })
})

describe('resuming', () => {
  test.each([
    ['the last id', 'id: 1\ndata: 1\n\nid: 2\ndata: 2\n\ndata: 3\n\n', '2'],
    ['the id of an event with no data', 'id: 1\ndata: 1\n\nid: 2\n\n', '2'],
    ['no id of an incomplete event', 'id: 1\ndata: 1\n\nid: 2\ndata: 2\n', '1'],
    ['nothing after an empty id', 'id: 1\ndata: 1\n\nid:\ndata: 2\n\n', undefined],
    ['the given header until there is an id', 'data: 1\n\n', 'given'],
    ['a non-ASCII id as UTF-8', 'id: é水🌊\ndata: 1\n\n', Buffer.from('é水🌊').toString('latin1')],
  ])('sends %s', async (_, body, expected) => {
    const api = await serveStream()
    read(sse({ url: api.url, retryDelay: 0, headers: { 'Last-Event-ID': 'given' } }))
    ;(await api.connection(0)).end(body)
    ;(await api.connection(1)).end(': nothing new\n\n')
    await api.connection(2)
    const ids = api.requests.map(({ headers }) => headers['last-event-id'])
    expect(ids).toEqual(['given', expected, expected])
  })

  test('loses and repeats nothing when the connection breaks inside an event', async () => {
    const api = await serve(({ headers }, response) => {
      const id = Number(headers['last-event-id'] ?? 0) + 1
      if (id > 5) return response.writeHead(204).end()
      response.writeHead(200, EVENTS)
      response.write(`id: ${id}\ndata: ${id}\n\nid: ${id + 1}\nda`, () => response.destroy())
    })
    const reader = read(sse({ url: api.url, retryDelay: 0 }), collect)
    await reader.reaches('done')
    expect(reader.now.data).toEqual([1, 2, 3, 4, 5])
  })
})
