import { ignore } from '../cache/errors'
import type { Entry } from '../cache/model'
import { whenSettled } from '../cache/notify'
import { cacheOf, type Client } from '../client/client'
import { select, type Match } from '../client/match'
import { isPrivate, snapshotOf } from '../client/snapshot'
import { servedOf } from '../reading/served'
import { wallTime } from '../shared/clock'
import { isRenderSignal } from '../shared/framework-signals'
import { isPlainObject, kindOf } from '../shared/values'
import { ledgerOf } from './ledger'
import {
  VERSION,
  type DehydratedEntry,
  type DehydratedState,
  type EntryName,
  type PendingEntry,
} from './state'

/** The options of `dehydrate`. */
export interface DehydrateOptions {
  /** Which entries go to the browser. Default: all that have no headers of their own. */
  include?: Match
  /** For a call during a streaming render: gives only what has arrived since the last call. */
  streamed?: boolean
}

/** A key with its value classes (URL, Temporal, decimals) as JSON. The id still tells them apart. */
function plainKey(part: unknown): unknown {
  const kind = kindOf(part)
  if (!part || typeof part !== 'object' || kind === 'Date') return part
  if (Array.isArray(part)) return part.map(plainKey)
  if (kind === 'Set') return new Set(Array.from(part as Set<unknown>, plainKey))
  if (kind === 'Map') return new Map(Array.from(part as Set<unknown>, plainKey) as [][] as never)
  if (!isPlainObject(part)) return plainKey((part as Partial<Date>).toJSON?.() ?? `${part}`)
  return Object.fromEntries(Object.entries(part).map(([name, value]) => [name, plainKey(value)]))
}

// Absent fields are left out, since some serialisers refuse `undefined`.
function nameOf({ id, key, tags, terms }: Entry): EntryName {
  return {
    id,
    ...(key && { key: plainKey(key) as unknown[] }),
    ...(tags && { tags }),
    ...(terms && { terms: [...terms] }),
  }
}

function dehydrateEntry(entry: Entry): DehydratedEntry | null {
  const snapshot = snapshotOf(entry)
  if (!snapshot) return null
  const { data, updatedAt, invalid } = snapshot
  const sources = [...(entry.origin.builtOn ?? entry.sources ?? [])]
  return {
    ...nameOf(entry),
    data,
    updatedAt,
    ...((invalid || entry.error) && { invalid: true }),
    ...(sources.length > 0 && { sources: sources.map(({ id }) => id) }),
  }
}

/** How a first load will end. It rejects with Next.js's redirect or the like, for a hook to throw. */
function resultOf(entry: Entry): Promise<DehydratedEntry | null> | undefined {
  const settled =
    whenSettled(entry) ?? (isRenderSignal(entry.error) ? Promise.resolve() : undefined)
  const result = settled?.then(() =>
    isRenderSignal(entry.error) ? Promise.reject(entry.error) : dehydrateEntry(entry),
  )
  result?.catch(ignore)
  return result
}

/**
 * A client's data, to be given to `hydrate` or `<Hydrate>` in the browser. A first load that is
 * still under way goes along as a promise. Errors and entries with headers of their own stay behind.
 *
 * @example
 * await client.prefetch('/me')
 * const state = dehydrate(client)
 */
export function dehydrate(
  client: Client,
  { include, streamed }: DehydrateOptions = {},
): DehydratedState {
  const cache = cacheOf(client)
  const { user } = cache.session
  const { sent } = ledgerOf(cache)
  const entries: DehydratedEntry[] = []
  const pending: PendingEntry[] = []
  const failed: string[] = []

  for (const entry of new Set(select(cache, include))) {
    const outcome = entry.base === undefined ? entry.error : entry.base
    if (isPrivate(entry) || (streamed && sent.has(entry) && sent.get(entry) === outcome)) continue
    sent.set(entry, outcome)
    const dehydrated = dehydrateEntry(entry)
    if (dehydrated) {
      entries.push(dehydrated)
      // A server render shows only this where there is a `window`, as in a jsdom test.
      if (!streamed)
        servedOf(entry).rendered = { data: dehydrated.data, updatedAt: dehydrated.updatedAt }
      continue
    }
    const result = resultOf(entry)
    if (result) pending.push({ ...nameOf(entry), result })
    else if (entry.error) failed.push(entry.id)
  }
  return {
    version: VERSION,
    ...(user !== undefined && { user }),
    createdAt: wallTime(),
    entries,
    ...(streamed && { streamed }),
    ...(pending.length > 0 && { pending }),
    ...(failed.length > 0 && { failed }),
  }
}
