import { lazyWeakMap } from '../shared/lazy-weak-map'
import type { Cache, Entry } from '../cache/model'
import type { Session } from '../cache/session'

/** Data as a server rendered it. */
export interface Rendered {
  data: unknown
  updatedAt: number | undefined
}

/** What a hydrating render must repeat of an entry. */
export interface Served {
  /** What every hook rendered. */
  rendered?: Rendered
  /** What arrived during the server's render, so that only a hook that waits has shown it. */
  streamed?: Rendered
  /** Set until the outcome of the server's load has arrived. */
  incoming?: Promise<void>
}

const records = /* @__PURE__ */ new WeakMap<Entry, Served & Pick<Entry, 'wipedTick'>>()

/** What the server rendered of an entry. It is forgotten when the entry is. */
export function servedOf(entry: Entry): Served {
  const { wipedTick } = entry
  const record = records.get(entry)
  return record && record.wipedTick === wipedTick
    ? record
    : records.set(entry, { wipedTick }).get(entry)!
}

const failures = /* @__PURE__ */ lazyWeakMap<Session, Set<string>>(() => new Set())

/** The ids of the entries that the server failed to load for this session. */
export function failedOnServer(cache: Cache): Set<string> {
  return failures(cache.session)
}

/**
 * For the hydrating render of a hook that waits: the server waited too, and so rendered data even
 * if its state held none. Suspends while that data is on its way.
 */
export function markServed(entry: Entry): void {
  const { data, updatedAt } = entry
  const served = servedOf(entry)
  if (served.rendered) return
  if (served.incoming) throw served.incoming
  if (data !== undefined) served.rendered = served.streamed ?? { data, updatedAt }
}
