// render ── load ── reply ── render, with another `new Date()` ── load ── reply ...
// A query that changes on each render never shows its data. Typing differs: there the query changes
// while a load is under way, not in the very render that was to show its outcome.

import { isEqual } from '../cache/share'
import type { QueryObject } from '../client/identity'
import { hasEnv, warn } from '../shared/dev'
import { isPlainObject, type Fields } from '../shared/values'

/** The outcomes in a row that a hook has not shown, since its query had changed by then. */
export interface Misses {
  readonly count: number
  /** Shown in place of `'loading'` once there are too many. */
  readonly error?: Error | undefined
  /** Whether the query goes unloaded. */
  readonly isStopped?: boolean
}

/** A query, with the id of its entry. */
export interface Asked {
  id: string
  query: QueryObject
}

const LIMIT = 5

/**
 * For a query that has changed in any other render. It is tried, so that a hook can recover, but
 * only a few times: two such hooks in one component would keep starting each other.
 */
export function carryMisses(misses: Misses): Misses {
  return { ...misses, isStopped: misses.count >= 2 * LIMIT }
}

/** Counts one more miss, by which `before` gave way to `after`. */
export function addMiss(misses: Misses | undefined, before: Asked, after: Asked): Misses {
  const count = (misses?.count ?? 0) + 1
  if (count < LIMIT) return { count }
  return { count, error: misses!.error ?? unstableError(before, after), isStopped: true }
}

/** The error for a query that was `before` in one render, and `after` in the next. */
export function unstableError(before: Asked, after: Asked): Error {
  if (hasEnv && process.env.NODE_ENV !== 'production') {
    const message = `A query's ${changedPart(before, after)} changes on each render`
    warn(`${message}, so its data never shows. Keep that value in state, or make it in fn.`)
    return new TypeError(message)
  }
  return new TypeError('A query changes on each render')
}

/** The name of what differs, such as `params.until` or `key.1`. Its value may be a secret. */
function changedPart(before: Asked, after: Asked): string {
  const [old, parts] = [before, after].map(({ id }) => id.split('#')[0]!.split(/[?&]/))
  const at = parts!.findIndex((part, at) => part !== old![at])
  if (at > 0) return `params.${parts![at]!.split('=')[0]}`
  return pathTo(before.query, after.query, ['url', 'key', 'body', 'headers']).join('.') || 'params'
}

function pathTo(before: unknown, after: unknown, names: string[]): string[] {
  const [old, fields] = [Object(before), after] as [Fields, Fields]
  const name = names.find((name) => !isEqual(old[name], fields[name]))
  if (!name) return []
  const value = fields[name]
  const hasParts = Array.isArray(value) || isPlainObject(value)
  return [name, ...pathTo(old[name], value, hasParts ? Object.keys(value) : [])]
}
