import { isPlainObject } from '../../cache'
import { checkMutation, type Mutation } from '../../writes'
import type { OutboxOptions } from './types'

/** The writes that an outbox keeps. */
export interface Definitions {
  readonly byName: Map<string, Mutation<unknown>>
  /** The name of a definition, or of a copy that was spread from it. */
  nameOf(definition: Mutation<unknown>): string | undefined
}

/** Checks `mutations`, and indexes them by the function that sends each. */
export function readDefinitions(mutations: OutboxOptions['mutations'] | undefined): Definitions {
  if (!isPlainObject(mutations)) {
    throw new TypeError('outbox needs mutations: an object of definitions by name')
  }
  const byName = new Map(Object.entries(mutations as Record<string, Mutation<unknown>>))
  const names = new Map<unknown, string>()
  for (const [name, definition] of byName) {
    checkMutation(definition)
    const send = definition.request ?? definition.fn
    if (names.has(send)) {
      throw new TypeError(
        `The mutations "${names.get(send)}" and "${name}" share one function: give each its own`,
      )
    }
    names.set(send, name)
  }
  return { byName, nameOf: ({ request, fn }) => names.get(request ?? fn) }
}
