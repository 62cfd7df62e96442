import { Readable } from 'node:stream'
import { expect, test } from 'vitest'
import { carriesFile, keepaliveBytes } from '../../src/http'

function formOf(value) {
  const form = new FormData()
  form.append('field', value)
  return form
}

const LIMIT = 64 * 1024

test.each([
  ['nothing', undefined, false, true],
  ['JSON', { append: 1 }, false, true],
  ['text at the limit', 'é'.repeat(LIMIT / 2), false, true],
  ['JSON past it', ['é'.repeat(LIMIT / 2)], false, false],
  ['params', new URLSearchParams('a=1'), false, true],
  ['a form of text', formOf('a'), false, true],
  ['a form that its boundaries take past it', formOf('a'.repeat(LIMIT - 20)), false, false],
  ['a form with a file', formOf(new Blob(['a'])), true, true],
  ['a large file', new File([new Uint8Array(LIMIT + 1)], 'a'), true, false],
  ['bytes', new Uint8Array(1), true, true],
  ['a stream', new Blob(['a']).stream(), true, false],
  ['a Node stream', Readable.from(['a']), true, false],
  ['what cannot be sent', new Map(), false, false],
])('a body of %s', (_, body, hasFile, fits) => {
  expect([carriesFile(body), keepaliveBytes(body, {}) <= LIMIT]).toEqual([hasFile, fits])
})
