import fc from 'fast-check'
import { useLocalStorage } from 'react-freshet'
import * as v from 'valibot'
import { beforeEach, describe, expect, test } from 'vitest'
import { z } from 'zod'
import stored from './fixtures/format-1.json'
import { fromAnotherTab, mountStorage, newKey } from './helpers'

let key
beforeEach(() => {
  key = newKey()
})

function read(text, initial, options) {
  localStorage.setItem(key, text)
  const hook = mountStorage(() => useLocalStorage(key, initial, options))
  expect(localStorage.getItem(key)).toBe(text)
  return hook
}

const fail = () => {
  throw new Error('no good')
}

describe('stored text', () => {
  test.each(['\uFEFF{"a":"é"}', ' \t{"a":"é"}\r\n', '\uFEFF{\r\n  "a": "\\u00e9"\r\n}\n'])(
    '%j reads as the clean JSON does',
    (text) => expect(read(text, null).state()).toEqual({ value: { a: 'é' }, persisted: true }),
  )

  test.each(['light', null, undefined])('non-JSON is that text when initial is %j', (initial) => {
    expect(read(' dark ', initial).state()).toEqual({ value: ' dark ', persisted: true })
    expect(read('', initial).state().value).toBe('')
  })

  test.each([[0], [false], [[]], [{}]])('non-JSON is an error when initial is %j', (initial) => {
    const hook = read('{"cut":', initial)
    expect(hook.state().value).toBe(initial)
    expect(hook.state().error).toContain(`localStorage "${key}": SyntaxError`)
    expect(hook.result[2].error.cause).toBeInstanceOf(SyntaxError)
  })

  test('the error keeps its identity, and goes once the key is readable', () => {
    const hook = read('{', 0)
    const { error } = hook.result[2]
    hook.updateNow()
    expect(hook.result[2].error).toBe(error)
    fromAnotherTab(key, '1')
    expect(hook.state()).toEqual({ value: 1, persisted: true })
  })

  test.each([null, 0])('the word undefined, as other hooks store it, gives %j', (initial) => {
    expect(read('undefined', initial).state()).toEqual({ value: initial, persisted: true })
  })
})

describe('text that looks like a number', () => {
  test.each(['1.10', '1e3', '-0', '12345678901234567890'])('%s is text if initial is', (text) => {
    expect(read(text, '').state().value).toBe(text)
    expect(read(text, 0).state().value).toBe(Number(text))
  })

  test('a number that the hook stored is still a number', () => {
    expect(read('1.1', 'auto').state().value).toBe(1.1)
  })
})

describe('what JSON cannot hold', () => {
  const VALUES = {
    date: new Date(5),
    invalidDate: new Date(NaN),
    nested: { byId: new Map([[1n, new Set([NaN, -Infinity])]]), at: [new Date(0)] },
    lookalike: { price: { $: 'Date', value: 1 }, at: new Date(5) },
  }

  test.each(Object.keys(stored))('format 1 is read and written: %s', (name) => {
    expect(read(stored[name], null).state()).toEqual({ value: VALUES[name], persisted: true })
    read('null', null).set(VALUES[name])
    expect(localStorage.getItem(key)).toBe(stored[name])
  })

  test('any plain data comes back as it was', () => {
    const anything = fc.anything({
      key: fc.oneof(fc.string(), fc.constantFrom('$', 'value', 'id', 'constructor', '__proto__')),
      values: [fc.integer(), fc.string(), fc.constantFrom(null, true, NaN, 'freshet:1:0')],
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
    })
    const hook = read('null', null)
    const comesBack = (value) => {
      hook.set(value)
      expect(hook.state()).toEqual({ value, persisted: true })
    }
    fc.assert(fc.property(anything, comesBack), { seed: 7, numRuns: 200 })
  })

  test.each([[{ $: 'Date', value: 1 }], [{ a: undefined, b: [undefined] }], [new URL('a:b')]])(
    '%j stays plain JSON',
    (value) => {
      read('null', null).set(value)
      expect(localStorage.getItem(key)).toBe(JSON.stringify(value))
    },
  )

  test("the rest of a tagged value follows JSON's rules", () => {
    const hook = read('null', null)
    hook.set({ at: new Date(5), link: new URL('a:b'), none: undefined })
    expect(hook.state().value).toStrictEqual({ at: new Date(5), link: 'a:b' })
  })

  test.each(['freshet:2:"a"', 'freshet:1:{"$":"Regex"}', 'freshet:1:{"$":"Da'])(
    '%s gives initial and an error, even where text is expected',
    (text) =>
      expect(read(text, '').state()).toMatchObject({ value: '', error: expect.any(String) }),
  )

  test('a schema gets a Date as text, and a Map whole', () => {
    read('null', null, { schema: z.any() }).set(new Date(0))
    expect(localStorage.getItem(key)).toBe('"1970-01-01T00:00:00.000Z"')
    const hook = read('null', null, { schema: z.map(z.string(), z.number()).nullable() })
    hook.set(new Map([['a', 1]]))
    expect(hook.state()).toEqual({ value: new Map([['a', 1]]), persisted: true })
  })
})

describe('schema', () => {
  test('its output is the value', () => {
    const schema = z.object({ at: z.coerce.date(), size: z.number().default(20) })
    const hook = read('{"at":0}', null, { schema })
    expect(hook.state().value).toEqual({ at: new Date(0), size: 20 })
    hook.set({ at: new Date(5), size: 1 })
    expect(hook.state()).toEqual({ value: { at: new Date(5), size: 1 }, persisted: true })
  })

  test.each([
    ['Zod', z.object({ sizes: z.array(z.number()) })],
    ['Valibot', v.object({ sizes: v.array(v.number()) })],
  ])('a %s failure gives initial and names the field', (_, schema) => {
    const { value, error } = read('{"sizes":[1,"2"]}', null, { schema }).state()
    expect(value).toBeNull()
    expect(error).toMatch(/sizes\.1: .*number/)
  })

  test('it checks non-JSON text too', () => {
    const schema = z.enum(['light', 'dark'])
    expect(read('blue', 'light', { schema }).state().value).toBe('light')
  })

  test.each([
    ['is asynchronous', z.number().refine(async () => true), 'asynchronous'],
    ['rejects', z.number().refine(fail), 'threw'],
    ['throws', v.pipe(v.number(), v.check(fail)), 'no good'],
  ])('one that %s gives initial and an error', (_, schema, message) => {
    const { value, error } = read('1', 0, { schema }).state()
    expect(value).toBe(0)
    expect(error).toContain(message)
  })

  test('a value that it refuses is shown, but does not replace the stored one', () => {
    const hook = read('"abc"', '', { schema: z.string().min(3) })
    hook.set('ab')
    expect(hook.state()).toMatchObject({ value: 'ab', persisted: false })
    expect(localStorage.getItem(key)).toBe('"abc"')
    hook.set('abd')
    expect(hook.state()).toEqual({ value: 'abd', persisted: true })
  })
})

describe('migrate', () => {
  test('runs before the schema, and writes nothing back', () => {
    const migrate = (old) => (typeof old === 'string' ? { theme: old } : old)
    const hook = read('"dark"', null, { migrate, schema: z.object({ theme: z.string() }) })
    expect(hook.state()).toEqual({ value: { theme: 'dark' }, persisted: true })
  })

  test('one that throws gives initial and an error', () => {
    const { value, error } = read('1', 0, { migrate: fail }).state()
    expect([value, error]).toEqual([0, expect.stringContaining('no good')])
  })

  test('is not called when nothing is stored', () => {
    const hook = mountStorage(() => useLocalStorage(key, 0, { migrate: fail }))
    expect(hook.state()).toEqual({ value: 0, persisted: true })
  })
})

describe('serializer', () => {
  test('replaces JSON both ways', () => {
    const serializer = { parse: (text) => new Set(text), stringify: (set) => [...set].join('') }
    const hook = read('a ', new Set(), { serializer })
    hook.set((letters) => new Set([...letters, 'c']))
    expect(localStorage.getItem(key)).toBe('a c')
    expect(hook.state()).toEqual({ value: new Set('a c'), persisted: true })
  })

  test('a cycle that it gives is kept whole', () => {
    const parse = (name) => ((node) => Object.assign(node, { self: node }))({ name })
    const hook = read('a', null, { serializer: { parse, stringify: ({ name }) => name } })
    hook.set({ name: 'b' })
    const { value, error } = hook.state()
    expect([value.name, value.self === value, error]).toEqual(['b', true, undefined])
  })

  test('text that it cannot parse is an error, even when initial is a string', () => {
    const { value, error } = read('x', '', {
      serializer: { parse: fail, stringify: String },
    }).state()
    expect([value, error]).toEqual(['', expect.stringContaining('no good')])
  })
})

const cycle = {}
cycle.self = cycle

test.each([
  ['a cycle', cycle, 'circular'],
  ['a symbol', Symbol(), 'symbol'],
  ['a function', () => {}, 'function'],
])('%s stays in memory with an error, and the stored value is kept', (_, value, cause) => {
  const hook = read('"before"', null)
  hook.set(() => value)
  expect(hook.state()).toEqual({ value, persisted: false, error: expect.stringContaining(cause) })
  expect(localStorage.getItem(key)).toBe('"before"')
})
