import { describe, expect, test } from 'vitest'
import { connect, reply } from './helpers'

const VALUE = { name: 'Zoë', price: '€5' }
const TEXT = JSON.stringify(VALUE)

const utf8 = (text) => Buffer.from(text)
const utf16le = (text) => Buffer.from(text, 'utf16le')
const utf16be = (text) => utf16le(text).swap16()
const windows1252 = (text) => Buffer.from(text.replace('€', '\x80'), 'latin1')

async function read(bytes, charset, as) {
  const type = `application/json${charset ? `; charset=${charset}` : ''}`
  const { client } = await connect(reply(bytes, { 'content-type': type }))
  return client.fetch({ url: '/a', as })
}

describe.each(['json', 'text'])('as %s', (as) => {
  test.each([
    ['UTF-8 is the default', utf8(TEXT)],
    ['a UTF-8 mark is dropped', utf8(`\ufeff${TEXT}`)],
  ])('%s', async (_, bytes) => {
    expect(await read(bytes, undefined, as)).toEqual(as === 'json' ? VALUE : TEXT)
  })

  test('a mark alone is an empty body', async () => {
    expect(await read(utf8('\ufeff'), undefined, as)).toBeNull()
  })

  test.each([
    ['an undeclared code page', windows1252(TEXT), undefined],
    ['a wrong charset', windows1252(TEXT), 'utf-8'],
    ['undeclared UTF-16', utf16le(`\ufeff${TEXT}`), undefined],
    ['a character that is cut short', utf8('"€').subarray(0, -1), undefined],
  ])('%s is an error that names the cause', async (_, bytes, charset) => {
    await expect(read(bytes, charset, as)).rejects.toMatchObject({
      name: 'ParseError',
      message: 'GET /a: the reply is not valid utf-8; check its charset',
    })
  })

  test('U+FFFD itself is valid', async () => {
    expect(await read(utf8('"\ufffd"'), undefined, as)).toContain('\ufffd')
  })
})

test.each([
  [utf16le(`\ufeff${TEXT}`), 'utf-16le'],
  [utf16be(TEXT), 'UTF-16BE'],
  [windows1252(TEXT), 'windows-1252'],
  [windows1252(TEXT), '"ISO-8859-1"'],
])('text is read in its declared charset (%#)', async (bytes, charset) => {
  expect(await read(bytes, charset, 'text')).toBe(TEXT)
})

test('text in a charset that nobody knows is an error that names it', async () => {
  await expect(read(utf8(TEXT), 'klingon', 'text')).rejects.toThrow('not valid klingon')
})

test.each(['iso-8859-1', 'gbk', 'utf8mb4'])('JSON is UTF-8, though it says %s', async (charset) => {
  expect(await read(utf8(TEXT), charset)).toEqual(VALUE)
  await expect(read(windows1252(TEXT), charset)).rejects.toThrow('not valid utf-8')
})

test.each([
  ['CRLF', JSON.stringify(VALUE, null, '\t').replaceAll('\n', '\r\n')],
  ['CR', JSON.stringify(VALUE, null, 2).replaceAll('\n', '\r')],
  ['blank lines around it', `\n\n${TEXT}  \n\n`],
  ['escapes', TEXT.replace('ë', '\\u00eb')],
])('JSON with %s reads the same', async (_, text) => {
  expect(await read(utf8(text))).toEqual(VALUE)
})

test('a character split between chunks is whole', async () => {
  const { client } = await connect(undefined, {
    fetch: async () =>
      new Response(ReadableStream.from([...utf8(TEXT)].map((byte) => Uint8Array.of(byte)))),
  })
  expect(await client.fetch('/a')).toEqual(VALUE)
})

test.each([
  ['text/plain; x-charset=gbk', 'é'],
  ['text/csv;header=present;CHARSET="gbk"', '茅'],
  ['text/plain; charset=gbk, text/plain; charset=gbk', '茅'],
])('the charset is found among the parameters of %s', async (type, text) => {
  const { client } = await connect(reply(utf8('é'), { 'content-type': type }))
  expect(await client.fetch({ url: '/a', as: 'text' })).toBe(text)
})
