// Data from storage or from another tab may have been loaded by another deployment, with another
// shape. It is held against the schema of the query that uses it: on its way in if that is known,
// and otherwise when such a query first comes.

import type { StandardSchemaV1 } from '@standard-schema/spec'
import {
  addPlugin,
  admit,
  attach,
  detach,
  ignore,
  isEqual,
  markStale,
  remove,
  type Cache,
  type Entry,
  type Source,
} from '../cache'
import { toObject, type Query, type RequestQuery } from '../client'
import type { InfiniteData } from '../lists'
import { lazyWeakMap } from '../shared/lazy-weak-map'

const REFUSED = Symbol()
const UNKNOWN = Symbol()

/** What a query's schemas make of data; `REFUSED`; or `UNKNOWN` if they cannot say at once. */
function outputOf(query: Source, data: unknown): unknown {
  try {
    return query.page
      ? outputOfList(query.page as (cursor: unknown) => Query, data)
      : outputOfReply(query, data)
  } catch {
    return REFUSED // A transform has met what it does not expect.
  }
}

function outputOfList(page: (cursor: unknown) => Query, data: unknown): unknown {
  const list = data as InfiniteData
  const pages = list.pages.map((one, at) => outputOfReply(toObject(page(list.cursors[at])), one))
  return [REFUSED, UNKNOWN].find((outcome) => pages.includes(outcome)) ?? { ...list, pages }
}

function outputOfReply(query: Source, data: unknown): unknown {
  const { schema, withHeaders } = query as RequestQuery
  if (!schema) return data
  const reply = data as { body: unknown }
  const result = schema['~standard'].validate(withHeaders ? reply.body : data)
  if ('then' in result) {
    result.catch(ignore)
    return UNKNOWN
  }
  if (result.issues) return REFUSED
  const value = (result as StandardSchemaV1.SuccessResult<unknown>).value ?? null
  return withHeaders ? { ...reply, body: value } : value
}

/** Data from elsewhere that may be shown. */
export interface Admitted {
  data: unknown
  /** Whether the schema has not vouched for it as it came. */
  stale: boolean
}

function judge(query: Source, data: unknown, isCheckable: boolean): Admitted | undefined {
  const output = outputOf(query, data)
  if (isEqual(data, output)) return { data, stale: false }
  // A schema that turns text into a Date refuses its own output, which proves nothing.
  if (!isCheckable || output === UNKNOWN) return { data, stale: true }
  return output === REFUSED ? undefined : { data: output, stale: true }
}

/** What is known of one entry. */
interface Facts {
  /** The last query with a schema to have used it. */
  query?: Source
  /** Set while it holds data from elsewhere that no schema has seen: whether one can judge it. */
  isCheckable?: boolean
  /** Whether all its loads were seen, and so any schema that they had. */
  isWatched: boolean
  /** The last answer of `isCheckable`, and the data that it was about. */
  verdict?: { base: unknown; isCheckable: boolean }
}

/** The schema checks of one cache. */
export interface Schemas {
  /** Whether an entry's data is fit to be a schema's input, as no schema has transformed it. */
  isCheckable(entry: Entry): boolean
  /** For data on its way into an entry: what may enter, or `undefined` if a schema refuses it. */
  check(entry: Entry, data: unknown, isCheckable: boolean | undefined): Admitted | undefined
}

/** The schema checks of a cache, which begin with the first call. */
export const schemasOf = /* @__PURE__ */ lazyWeakMap((cache: Cache): Schemas => {
  const factsOf = lazyWeakMap<Entry, Facts>(() => ({ isWatched: true }))
  const isForeign = ({ origin: { source } }: Entry): boolean =>
    source === 'storage' || source === 'tab'

  function beforeUse(entry: Entry, query: Source): void {
    const facts = factsOf(entry)
    const { isCheckable } = facts
    facts.query = query
    facts.isCheckable = undefined
    if (isCheckable === undefined || !isForeign(entry)) return
    const { base, updatedAt, origin, subscribers } = entry
    const admitted = judge(query, base, isCheckable)
    if (admitted?.stale === false) return
    // A hook with no schema shows the data already, and a render must not update that hook.
    if (admitted?.data === base || subscribers.size) return markStale(entry)

    // The entry must outlast its data, as the caller is about to use it.
    const keeper = { query: { enabled: false, gcTime: 0 }, notify: ignore }
    attach(entry, keeper)
    const how = { source: origin.source!, session: cache.session, updatedAt, silent: true }
    if (admitted) admit(entry, admitted.data, { kind: 'copy', stale: true, ...how })
    else remove([entry])
    detach(entry, keeper)
  }

  for (const entry of cache.entries.values()) {
    const queries = Array.from(entry.subscribers, ({ query }) => query)
    const query = queries.find(({ schema, page }) => schema ?? page)
    Object.assign(factsOf(entry), { query, isWatched: false })
  }
  addPlugin(cache, { beforeUse })

  return {
    isCheckable(entry) {
      const facts = factsOf(entry)
      const { query, verdict, isWatched } = facts
      const { base, origin } = entry
      if (!query)
        return isForeign(entry) ? !!facts.isCheckable : isWatched && origin.source === 'load'
      if (verdict && verdict.base === base) return verdict.isCheckable
      // Dropping unknown fields is no transform: the schema gives such output back as it is.
      facts.verdict = { base, isCheckable: isEqual(base, outputOf(query, base)) }
      return facts.verdict.isCheckable
    },

    check(entry, data, isCheckable) {
      const facts = factsOf(entry)
      if (facts.query) return judge(facts.query, data, isCheckable === true)
      facts.isCheckable = isCheckable === true
      return { data, stale: false }
    },
  }
})
