import { attach, detach, open } from '../cache/lifetime'
import { startLoad } from '../cache/loading'
import type { Cache, Entry, Reader } from '../cache/model'
import { whenSettled } from '../cache/notify'
import { isBusy, isPending, isStale, needsLoad } from '../cache/policy'
import { after } from '../cache/timers'
import { cancel } from '../cache/transitions'
import { toObject, type Identity, type QueryObject } from './identity'
import type { Idle, Query } from './query'
import type { FetchResult, ResultBase, UseFetchOptions } from './result'
import { reselect, type Selection } from './selection'
import { Tracker } from './tracker'

/** Whom a view works for: an `Observer`. */
export interface Owner extends Pick<ResultBase, 'refetch' | 'cancel'> {
  /** The view on screen. */
  view: View | undefined
  /** Told when that view may have changed. */
  listener: (() => void) | undefined
  viewFor(cache: Cache, query: Query | Idle, options: UseFetchOptions | undefined): View
  commit(view: View, query: Query | Idle, options: UseFetchOptions | undefined): void
}

/**
 * One hook's view of one entry. Making one and reading it leave the cache alone, so React may
 * throw a render away; it becomes a reader when it is committed.
 */
export class View extends Tracker<FetchResult> implements Reader, Identity {
  /** The committed query and options. */
  query!: QueryObject
  options: UseFetchOptions | undefined = undefined
  /** The committed query as the component wrote it. */
  private written: Query | undefined = undefined
  /** Set while this view is a reader. */
  entry: Entry | undefined = undefined
  /** The data that `keepPrevious` carried over from the hook's last query. */
  previous: unknown = undefined
  /** Whether the query has just changed, so that `debounce` applies. */
  isChange = false
  /** The cache's `clearedAt` as of `previous`. */
  clearedAt = 0
  /**
   * Whether this view has asked for a load and waits for its outcome. If so, an earlier load's
   * error is not its own, while other readers go on showing it.
   */
  isWaiting = true
  private selection: Selection | undefined = undefined
  /** Set while `debounce` delays the load. */
  stopDebounce: (() => void) | undefined = undefined
  /** What `result` was computed from. */
  private seenRevision = -1
  private seenOptions: UseFetchOptions | undefined = undefined

  constructor(
    readonly owner: Owner,
    readonly cache: Cache,
    /** The entry's id, or `''` when idle. */
    readonly id: string,
    readonly key: Identity['key'],
  ) {
    super()
  }

  /** The result now. With `asServed`, as the server rendered it. */
  read(query: Query | Idle, options: UseFetchOptions | undefined, asServed?: boolean): FetchResult {
    const { cache, owner } = this
    const entry = this.entry ?? cache.entries.get(this.id)
    const revision = asServed ? -2 : (entry?.revision ?? cache.clearedAt)
    if (revision === this.seenRevision && options === this.seenOptions) return this.result!
    this.seenRevision = revision
    this.seenOptions = options

    // A server has no window, and renders whatever its cache holds.
    const known = asServed && typeof window !== 'undefined' ? entry?.served : entry
    const live = asServed ? undefined : entry
    let data = known?.data
    const hasData = data !== undefined
    // Before it is a reader, a view foretells the load that it will begin, and saves a render.
    const fetching =
      (!!live && isPending(live)) ||
      (this.entry && live
        ? !!this.stopDebounce
        : !!query && (!hasData || (!!live && isStale(live, { query: toObject(query), options }))))
    const paused = !fetching && !!live?.paused
    const hidesError = this.isWaiting && (fetching || paused) && (!hasData || options?.throwOnError)
    let error = hidesError ? undefined : live?.error

    if (hasData || !query || this.clearedAt !== cache.clearedAt) this.previous = undefined
    this.clearedAt = cache.clearedAt
    const needsStandIn = !hasData && !error && query
    // What was kept has been through `select` already.
    const isKept = needsStandIn && options?.keepPrevious && this.previous !== undefined
    if (needsStandIn) data = isKept ? this.previous : options?.placeholder
    const hasAny = data !== undefined
    if (hasAny && !isKept && (options?.select || !hasData)) {
      const selection = (this.selection = reselect(this.selection, data, options?.select))
      data = selection.data
      error ??= selection.error
    }

    const status = error ? 'error' : hasAny ? 'success' : fetching || paused ? 'loading' : 'idle'
    return this.present({
      status,
      data,
      error,
      loading: status === 'loading',
      fetching,
      paused,
      isPlaceholder: status === 'success' && !hasData,
      updatedAt: known?.updatedAt,
      refetch: owner.refetch,
      cancel: owner.cancel,
    } as FetchResult)
  }

  /** Takes the query and options of a render that reached the screen, and loads if need be. */
  commit(query: Query | Idle, options: UseFetchOptions | undefined): void {
    if (!query) return
    const isArriving = !this.entry
    // A dashboard commits every section in every render.
    if (!isArriving && query === this.written && options === this.options) return
    this.written = query
    this.query = toObject(query)
    this.options = options
    const entry = (this.entry = open(this.cache, this.id, this.query))
    attach(entry, this)
    if (!isArriving) return

    if (this.isChange && options?.debounce && needsLoad(entry, this)) {
      this.stopDebounce = after(options.debounce, () => this.load(entry))
      this.recheck()
    } else this.load(entry)
  }

  /** Loads now, if need be. */
  load(entry: Entry): void {
    this.endDebounce()
    if (needsLoad(entry, this)) startLoad(entry, this, 'mount')
    else this.recheck()
  }

  private endDebounce(): void {
    this.stopDebounce?.()
    this.stopDebounce = undefined
    this.isChange = false
  }

  /** Stops being a reader. `<Activity>` and StrictMode may commit the view again afterwards. */
  release(): void {
    this.endDebounce()
    if (this.entry) detach(this.entry, this)
    this.entry = this.written = undefined
    this.isWaiting = true
    this.seenRevision = -1
  }

  notify(failure?: Error): void {
    const { entry } = this
    if (!entry) return
    // Another load, fresh data or a cancellation leaves nothing to wait for.
    if (this.stopDebounce && (entry.load || failure || !isStale(entry, this))) this.endDebounce()
    this.isWaiting &&= isBusy(entry) || !!this.stopDebounce
    this.owner.listener?.()
  }

  /** Corrects a result that foretold a load which is not coming, or that missed a change. */
  private recheck(): void {
    if (this.values?.fetching || this.stopDebounce) this.seenRevision = -1
    this.notify()
  }

  /** Loads again, in place of any load under way. */
  refetch(): Promise<void> | undefined {
    const { entry } = this
    if (!entry) return
    this.isWaiting = true
    startLoad(entry, this, 'refetch')
    return whenSettled(entry)
  }

  /** Aborts the load, or calls off one that `debounce` still delays. */
  cancel(): void {
    this.endDebounce()
    if (this.entry) cancel(this.entry)
    this.recheck()
  }
}
