import { isDeepStrictEqual } from 'node:util'
import fc from 'fast-check'
import { createClient } from 'react-freshet/core'
import { expect, test } from 'vitest'
import { batch, patient } from './run'

// Few atoms, and ones that look like the id's own punctuation, so that near misses are common.
const text = fc.constantFrom(
  '',
  'a',
  '1',
  '1n',
  'null',
  ',',
  '"',
  '\n',
  '#',
  ':',
  '[]',
  '__proto__',
)
const atom = fc.oneof(text, fc.constantFrom(0, 1, 1n, NaN, true, null, new Date(0), new Date(1)))
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    atom,
    fc.array(tie('value'), { maxLength: 2 }),
    fc.dictionary(text, tie('value'), { maxKeys: 2, noNullPrototype: true }),
    fc.array(atom, { maxLength: 2 }).map((items) => new Set(items)),
    fc.array(fc.tuple(text, tie('value')), { maxLength: 2 }).map((pairs) => new Map(pairs)),
  ),
}))
const key = fc.array(value, { maxLength: 3 })

/** An equal value, written otherwise: fields and members reversed, and an undefined field added. */
function respell(value) {
  if (Array.isArray(value)) return value.map(respell)
  if (value instanceof Date) return new Date(value)
  if (value instanceof Set) return new Set(respell([...value]).reverse())
  if (value instanceof Map) return new Map(respell([...value]).reverse())
  if (!value || typeof value !== 'object') return value
  return Object.fromEntries([['absent', undefined], ...respell(Object.entries(value)).reverse()])
}

function isOneEntry(first, second) {
  const client = createClient()
  client.set(first, 'data')
  return client.get(second) === 'data'
}

test('equal keys are one entry, however they are written', patient, () => {
  const property = fc.property(key, (key) => isOneEntry({ key }, { key: respell(key) }))
  fc.assert(property, batch(300))
})

test('keys that share an entry are equal', patient, () => {
  const property = fc.property(fc.array(key, { size: 'max', maxLength: 60 }), (keys) => {
    const client = createClient()
    for (const key of keys) client.set({ key }, { key })
    return keys.every((key) => isDeepStrictEqual(client.get({ key }).key, key))
  })
  fc.assert(property, batch(100))
})

test('an array matches exactly the keys that start with it', patient, () => {
  const property = fc.property(key, key, fc.boolean(), (prefix, rest, isJoined) => {
    const key = isJoined ? [...prefix, ...rest] : rest
    const client = createClient()
    client.set({ key }, 'data')
    client.remove(prefix)
    expect(!client.get({ key })).toBe(isDeepStrictEqual(key.slice(0, prefix.length), prefix))
  })
  fc.assert(property, batch(300))
})

const part = fc.string({ unit: fc.constantFrom(...'ab &=+%#?/é😀'), minLength: 1, maxLength: 3 })
const params = fc.dictionary(part, part, { maxKeys: 3, noNullPrototype: true })

test('params are one entry with the URL that spells them, in any order', patient, () => {
  const property = fc.property(params, (params) => {
    const search = new URLSearchParams(Object.entries(params).reverse())
    return isOneEntry({ url: '/u', params }, `/u?${search}`)
  })
  fc.assert(property, batch(300))
})

test('params that share an entry are equal', patient, () => {
  const property = fc.property(fc.array(params, { size: 'max', maxLength: 60 }), (list) => {
    const client = createClient()
    for (const params of list) client.set({ url: '/u', params }, params)
    return list.every((params) => isDeepStrictEqual(client.get({ url: '/u', params }), params))
  })
  fc.assert(property, batch(100))
})
