import { ParseError } from 'react-freshet'
import { ndjson } from 'react-freshet/stream'
import { expect, test } from 'vitest'
import { serve } from '../support/server'
import { chopping, collect, read, serveStream, until } from './support'

const serveBody = (body, type = 'application/x-ndjson') =>
  serve((_, response) => response.writeHead(200, type ? { 'content-type': type } : {}).end(body))

test.each([Infinity, 1, 2, 3])('reads a value a line in chunks of %d bytes', async (size) => {
  const api = await serveBody('\ufeff{"a":"é🌊"}\r\n\n  \n[1,\r2]\nnull\n"\u2028"\n12')
  const reader = read(ndjson(api.url), collect, { fetch: chopping(() => size) })
  await reader.reaches('done')
  expect(reader.now.data).toEqual([{ a: 'é🌊' }, [1, 2], null, '\u2028', 12])
  expect(api.requests).toHaveLength(1)
})

test.each([
  'application/json',
  'application/jsonl',
  'text/plain; charset=gbk',
  'binary/octet-stream',
  '',
])('takes the content type "%s"', async (type) => {
  const reader = read(ndjson((await serveBody('1\n', type)).url))
  await reader.reaches('done')
  expect(reader.now.data).toBe(1)
})

test.each([
  ['an HTML page', '<html>', 'text/html', /expected application\/x-ndjson, got text\/html/],
  ['a line that is not JSON', '{"a":\n', undefined, /a message is not JSON/],
  ['invalid bytes', Buffer.from([0x22, 0xff, 0x22, 0x0a]), undefined, /not valid utf-8/],
  ['a line past the limit', '"ééééé"\n', undefined, /maxMessageBytes \(10\)/],
])('stops at %s', async (_, body, type, message) => {
  const reader = read(ndjson({ url: (await serveBody(body, type)).url, maxMessageBytes: 10 }))
  await reader.reaches('error')
  expect(reader.now.error).toBeInstanceOf(ParseError)
  expect(reader.now.error.message).toMatch(message)
})

test('drops the half line of a broken reply, and counts messages afresh', async () => {
  const api = await serveStream('application/x-ndjson')
  const reader = read(ndjson({ url: api.url, retry: 1, retryDelay: 0 }), {
    reduce: (list, row, { index }) => [...list, [index, row]],
    initial: [],
  })
  const first = await api.connection(0)
  first.write('10\n20\n3')
  await until(() => expect(reader.now.data).toHaveLength(2))
  first.destroy()
  ;(await api.connection(1)).end('30\n')
  await reader.reaches('done')
  expect(reader.now.data).toEqual([
    [0, 10],
    [1, 20],
    [0, 30],
  ])
})

test('does not reconnect without a retry, since its rows may come again', async () => {
  const api = await serveStream('application/x-ndjson')
  const reader = read(ndjson({ url: api.url, retryDelay: 0 }), collect)
  const first = await api.connection(0)
  first.write('10\n')
  await until(() => expect(reader.now.data).toEqual([10]))
  first.destroy()
  await reader.reaches('error')
  expect([reader.now.error.name, reader.now.data]).toEqual(['NetworkError', [10]])
  expect(api.requests).toHaveLength(1)

  reader.now.reconnect()
  ;(await api.connection(1)).end('10\n20\n')
  await reader.reaches('done')
  expect(reader.now.data).toEqual([10, 20])
})

test('gives the number of a line that is not JSON, and keeps what came before', async () => {
  const reader = read(ndjson((await serveBody('1\n\n{oops}\n2\n')).url), collect)
  await reader.reaches('error')
  expect(reader.now.error.message).toContain('on line 3')
  expect(reader.now.data).toEqual([1])
})

test('keeps the digits of a long integer', async () => {
  const reader = read(ndjson((await serveBody('{"id":1234567890123456789}\n')).url))
  await reader.reaches('done')
  expect(reader.now.data).toEqual({ id: '1234567890123456789' })
})
