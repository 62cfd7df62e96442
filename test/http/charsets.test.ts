import { describe, expect, test } from 'vitest'
import { connect, reply } from './helpers'

const VALUE = { name: 'Zoë', price: '€5' }
const TEXT = JSON.stringify(VALUE)

const utf8 = (text) => Buffer.from(text)
const utf16le = (text) => Buffer.from(text, 'utf16le')
const utf16be = (text) => utf16le(text).swap16()
const utf32le = (text) => Buffer.from(Uint32Array.from(text, (c) => c.codePointAt(0)).buffer)
const windows1252 = (text) => Buffer.from(text.replace('€', '\x80'), 'latin1')

async function read(bytes, charset, as) {
  const type = `application/json${charset ? `; charset=${charset}` : ''}`
  const { client } = await connect(reply(bytes, { 'content-type': type }))
  return client.fetch({ url: '/a', as })
}

describe.each(['json', 'text'])('as %s', (as) => {
  test.each([
    ['UTF-8 is the default', utf8(TEXT), undefined],
    ['an unknown charset means UTF-8', utf8(TEXT), 'utf8mb4'],
    ['a UTF-8 mark is dropped', utf8(`\ufeff${TEXT}`), undefined],
    ['a UTF-8 mark beats the charset', utf8(`\ufeff${TEXT}`), 'utf-16'],
    ['a UTF-16LE mark beats the charset', utf16le(`\ufeff${TEXT}`), 'utf-8'],
    ['a UTF-16BE mark beats the charset', utf16be(`\ufeff${TEXT}`), 'utf-16'],
    ['declared UTF-16LE needs no mark', utf16le(TEXT), 'utf-16le'],
    ['declared UTF-16BE needs no mark', utf16be(TEXT), 'UTF-16BE'],
    ['a declared code page is used', windows1252(TEXT), 'windows-1252'],
    ['Latin-1 means windows-1252, quoted or not', windows1252(TEXT), '"ISO-8859-1"'],
  ])('%s', async (_, bytes, charset) => {
    expect(await read(bytes, charset, as)).toEqual(as === 'json' ? VALUE : TEXT)
  })

  test('a mark alone is an empty body', async () => {
    expect(await read(utf8('\ufeff'), undefined, as)).toBeNull()
  })
})

test('valid UTF-8 beats a single-byte charset in JSON, but not in text', async () => {
  expect(await read(utf8('"é"'), 'iso-8859-1')).toBe('é')
  expect(await read(utf8('é'), 'iso-8859-1', 'text')).toBe('Ã©')
})

test.each([
  ['gbk', [0x22, 0xc3, 0xa9, 0x22], '茅'],
  ['euc-kr', [0x22, 0xc3, 0xa9, 0x22], '챕'],
  ['big5', [0x22, 0xc3, 0xa9, 0x22], '矇'],
  ['shift_jis', [0x22, 0xc3, 0xa9, 0x22], 'ﾃｩ'],
  ['utf-16le', [0x22, 0, 0x61, 0, 0x22, 0], 'a'],
])('the multi-byte charset %s is believed even for valid UTF-8', async (charset, bytes, text) => {
  expect(await read(Buffer.from(bytes), charset)).toBe(text)
})

test.each([
  ['an undeclared code page', windows1252(TEXT), undefined, 'not valid utf-8; check its charset'],
  ['a wrong charset', windows1252(TEXT), 'utf-8', 'not valid utf-8'],
  ['half a surrogate pair', utf16le('\ufeff"\ud83d"'), undefined, 'not valid utf-16le'],
  ['unmarked UTF-16', utf16le(TEXT), undefined, 'UTF-16'],
  ['UTF-32', utf32le(`\ufeff${TEXT}`), undefined, 'UTF-32'],
])('JSON in %s is an error that names the cause', async (_, bytes, charset, cause) => {
  await expect(read(bytes, charset)).rejects.toMatchObject({
    name: 'ParseError',
    message: expect.stringContaining(cause),
  })
})

test('invalid bytes in text become U+FFFD, which is also fine to send in JSON', async () => {
  expect(await read(windows1252('Zoë'), undefined, 'text')).toBe('Zo\ufffd')
  expect(await read(utf8('"\ufffd"'))).toBe('\ufffd')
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
  ['text/plain; note="charset=gbk"', 'é'],
  ['text/plain; note="a\\"; charset=gbk"; charset=utf-8', 'é'],
  ['text/plain; x-charset=gbk', 'é'],
  ['text/plain; note=charset=gbk', 'é'],
  ['text/plain; charset =gbk', 'é'],
  ['text/plain; charset=utf-8; charset=gbk', 'é'],
  ['text/plain; flag; charset=; CHARSET="g\\bk"', '茅'],
  ['text/plain; charset=gbk, text/plain; charset=gbk', '茅'],
])('the parameters of %s are read by the MIME standard', async (type, text) => {
  const { client } = await connect(reply(utf8('é'), { 'content-type': type }))
  expect(await client.fetch({ url: '/a', as: 'text' })).toBe(text)
})
