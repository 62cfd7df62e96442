// The one way by which the panel looks inside a value, and so the one place that hides headers.

import { kindOf } from '../../cache'

/** Stands for a value that is not shown, and says why. */
export class Withheld {
  constructor(readonly text: string) {}
}

/** What is inside a value. A field is read only when it is asked for, however many there are. */
export interface Fields {
  size: number
  at(index: number): [name: string, value: unknown]
}

/** A longer string is cut short on its line, and opens into pieces of this length. */
export const LINE_LENGTH = 120

const HEADER_LIST = /headers$|^_header$/i
const CREDENTIAL = /^((proxy-)?authorization|(set-)?cookie|x-api-key)$/i

/** The fields of a value. No getter of the value's own runs, and nothing throws. */
export function fieldsOf(value: unknown): Fields {
  try {
    const { size, at } = rawFields(value)
    const isHeaders = kindOf(value) === 'Headers'
    return { size, at: (index) => screen(readField(at, index), isHeaders) }
  } catch {
    // A revoked proxy, such as an Immer draft, throws at any touch.
    return listOf([])
  }
}

function readField(at: Fields['at'], index: number): [string, unknown] {
  try {
    return at(index)
  } catch {
    return [`${index}`, new Withheld('unreadable')]
  }
}

function screen([name, value]: [string, unknown], isHeader: boolean): [string, unknown] {
  if (value == null) return [name, value]
  if (isHeader || CREDENTIAL.test(name)) return [name, new Withheld('hidden')]
  return [name, HEADER_LIST.test(name) ? new Withheld('values hidden') : value]
}

function rawFields(value: unknown): Fields {
  if (typeof value === 'string' && value.length > LINE_LENGTH) {
    return {
      size: Math.ceil(value.length / LINE_LENGTH),
      at: (index) => {
        const start = index * LINE_LENGTH
        return [`${start}`, value.slice(start, start + LINE_LENGTH)]
      },
    }
  }
  if (!value || typeof value !== 'object' || value instanceof Withheld) return listOf([])

  const kind = kindOf(value)
  if (kind.endsWith('Array')) {
    const { length } = value as unknown[]
    return { size: length, at: (index) => [`${index}`, ownValue(value, `${index}`)] }
  }
  if (kind === 'Set') return rawFields([...(value as Set<unknown>)])
  if (/^(Map|Headers|URLSearchParams|FormData)$/.test(kind)) {
    const pairs = [...(value as Map<unknown, unknown>)]
    // A key that is an object cannot be a name, so such a map is a list of pairs.
    return pairs.some(([key]) => Object(key) === key)
      ? rawFields(pairs.map(([key, value]) => ({ key, value })))
      : listOf(pairs.map(([key, item]) => [String(key), item]))
  }

  const names = Object.keys(value)
  if (value instanceof Error && 'cause' in value && !names.includes('cause')) names.push('cause')
  return { size: names.length, at: (index) => [names[index]!, ownValue(value, names[index]!)] }
}

function ownValue(object: object, name: string): unknown {
  const property = Object.getOwnPropertyDescriptor(object, name)
  return property?.get ? new Withheld('getter') : property?.value
}

function listOf(pairs: [string, unknown][]): Fields {
  return { size: pairs.length, at: (index) => pairs[index]! }
}
