import { attach, detach, open } from '../cache/lifetime'
import { startLoad } from '../cache/loading'
import type { Cache, Entry, Subscriber } from '../cache/model'
import { whenSettled } from '../cache/notify'
import { announceUse } from '../cache/plugins'
import {
  isBusy,
  isFetching,
  isHeld,
  isOutdated,
  isStale,
  loadsOnMount,
  restOf,
  setting,
} from '../cache/policy'
import type { Session } from '../cache/session'
import { cancel } from '../cache/transitions'
import { toObject, type Identity, type QueryObject } from '../client/identity'
import type { Idle, Query } from '../client/query'
import { wallTime } from '../shared/clock'
import { isRenderSignal } from '../shared/framework-signals'
import { after } from '../shared/timer'
import { Previous } from './previous'
import type { FetchResult, ResultBase, UseFetchOptions } from './result'
import { reselect, type Selection } from './selection'
import { servedOf, type Rendered } from './served'
import { Tracker } from './tracker'
import { addMiss, carryMisses, type Misses } from './unstable'

/** Whom a view works for: an `Observer`. */
export interface Owner extends Pick<ResultBase, 'refetch' | 'cancel'> {
  /** The view on screen. */
  view: View | undefined
  /** Told when that view may have changed. */
  listener: (() => void) | undefined
  viewFor(cache: Cache, query: Query | Idle, options: UseFetchOptions | undefined): View
  commit(view: View, query: Query | Idle, options: UseFetchOptions | undefined): void
}

/** The query and options of one render. */
interface Wish {
  query: QueryObject
  options: UseFetchOptions | undefined
}

/**
 * One hook's view of one entry. Making one and reading it leave the cache alone, so React may
 * throw a render away; it becomes a subscriber when it is committed.
 */
export class View extends Tracker<FetchResult> implements Subscriber, Identity {
  /** The committed query and options. */
  query!: QueryObject
  options: UseFetchOptions | undefined = undefined
  /** The committed query as the component wrote it. */
  private written: Query | undefined = undefined
  /** Set while this view is a subscriber. */
  entry: Entry | undefined = undefined
  /** What `keepPrevious` carried over from the hook's last query. */
  private previous: Previous | undefined = undefined
  /** Whether the query has just changed, so that `debounce` applies. */
  private isChange = false
  /** Whether the hook's result has changed since its last render. */
  hasNews = false
  private misses: Misses | undefined = undefined
  /** The session that `result` belongs to. */
  private session: Session | undefined = undefined
  isAsking = false
  /** Whether a reload is owed that optimistic updates have held back. */
  private isHeldBack = false
  /** Whether the committed query and options let it load. */
  isEnabled = true
  /**
   * Whether this view has asked for a load and waits for its outcome. If so, an earlier load's
   * error is not its own, while other subscribers go on showing it.
   */
  isWaiting = true
  /** What its load threw for the framework, which the next render must throw in turn. */
  signal: Error | undefined = undefined
  private selection: Selection | undefined = undefined
  /** Set while `debounce` delays the load. */
  stopDebounce: (() => void) | undefined = undefined
  /** Set while its load on mount waits for a failing entry's rest to end. */
  private stopRestTimer: (() => void) | undefined = undefined
  /** Set while a component waits to show that the data has gone stale. */
  private stopStaleTimer: (() => void) | undefined = undefined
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

  /** `stale` changes with time alone, so a view looks at the clock only once somebody reads it. */
  override get(values: FetchResult, field: string): unknown {
    // A view that has suspended knows its entry before it has a committed query.
    if (field === 'stale' && this.entry && this.written && !this.isUsed(field)) {
      values.stale = isStale(this.entry, this)
      // Later, as this may be a render.
      void Promise.resolve().then(() => this.watchAge())
    }
    return super.get(values, field)
  }

  /** For a render that names another query: carries over what the view on screen passes on. */
  succeed(last: View, query: Query | Idle, options: UseFetchOptions | undefined): void {
    this.isChange = true
    if (!query || !last.query) return
    const { id, cache } = this
    const { misses, previous } = last
    this.misses = last.hasNews
      ? addMiss(misses, last, { id, query: toObject(query) })
      : misses && carryMisses(misses)

    if (!options?.keepPrevious || last.session !== cache.session) return
    const entry = last.entry ?? cache.entries.get(last.id)
    // A view that has had no data of its own passes on what it was given.
    if (entry?.data !== undefined) this.previous = new Previous(entry, last.options?.select)
    else if (previous?.hasData()) this.previous = new Previous(previous.entry, previous.select)
    if (this.previous) this.selection = last.selection
  }

  /** A render is about to show the result. */
  noteRender(): void {
    this.hasNews = false
    const entry = this.misses && this.cache.entries.get(this.id)
    if (entry && (entry.data !== undefined || entry.error)) this.misses = undefined
  }

  /** The result now. With `asServed`, as the server rendered it. */
  read(query: Query | Idle, options: UseFetchOptions | undefined, asServed?: boolean): FetchResult {
    if (this.signal) throw this.signal
    const { session, entries } = this.cache
    const entry = this.entry ?? entries.get(this.id)
    if (query && entry && !this.entry) announceUse(entry, toObject(query))
    const revision = asServed
      ? -2
      : Math.max(entry?.revision ?? 0, this.previous?.entry.revision ?? 0)
    const isUnchanged = revision === this.seenRevision && options === this.seenOptions
    // Any render's query may be the one that enables the view.
    if (isUnchanged && this.session === session && this.isEnabled) return this.result!

    this.seenRevision = revision
    this.seenOptions = options
    this.session = session
    const isCommitted = this.written && this.isEnabled && options === this.options
    const subscriber = isCommitted ? this : query ? { query: toObject(query), options } : undefined
    if (!asServed)
      return this.resultOf(entry, entry, subscriber, this.expectsLoad(entry, subscriber))

    // A server has no window, and renders whatever its cache holds.
    const served = entry && typeof window !== 'undefined' ? servedOf(entry).rendered : entry
    const willLoad =
      served?.data === undefined && !!subscriber && loadsOnMount(this.cache, undefined, subscriber)
    return this.resultOf(served, undefined, subscriber, willLoad)
  }

  /** Whether this view is about to begin a load. Showing that now saves a render. */
  private expectsLoad(entry: Entry | undefined, subscriber: Wish | undefined): boolean {
    if (this.entry && this.isEnabled) return !!this.stopDebounce
    return !!subscriber && !this.misses?.isStopped && loadsOnMount(this.cache, entry, subscriber)
  }

  /** The result for the data that is `known`, and for the load and error of the `live` entry. */
  private resultOf(
    known: Rendered | undefined,
    live: Entry | undefined,
    subscriber: Wish | undefined,
    willLoad: boolean,
  ): FetchResult {
    const hasData = known?.data !== undefined
    const fetching = willLoad || (!!live && isFetching(live))
    const paused = !fetching && !!live?.pauses
    const hidesError =
      this.isWaiting && (fetching || paused) && (!hasData || subscriber?.options?.throwOnError)
    const failure =
      (hidesError ? undefined : live?.error) ?? (hasData ? undefined : this.misses?.error)

    const options = subscriber?.options
    const standsIn = !hasData && !failure && !!subscriber
    const kept = standsIn && options?.keepPrevious && this.previous?.hasData() && this.previous
    const source = kept ? kept.entry : known
    const shown =
      standsIn && !kept
        ? this.selected(options?.placeholder, options?.select, true)
        : this.selected(source?.data, (kept || options)?.select)
    const error = failure ?? shown?.error
    const status = error ? 'error' : shown ? 'success' : fetching || paused ? 'loading' : 'idle'
    const before = this.result
    const result = this.present({
      status,
      data: shown?.data,
      error,
      loading: status === 'loading',
      fetching,
      paused,
      stale: live && subscriber ? isStale(live, subscriber) : !hasData,
      failures: live?.failures.attempts ?? 0,
      isPlaceholder: status === 'success' && !hasData,
      updatedAt: source?.updatedAt,
      refetch: this.owner.refetch,
      cancel: this.owner.cancel,
    } as FetchResult)
    if (before) this.hasNews ||= result !== before
    else this.noteRender()
    return result
  }

  /** Data through `select`. An inline placeholder is new in each render, and is made stable too. */
  private selected(
    data: unknown,
    select: UseFetchOptions['select'],
    isPlaceholder?: boolean,
  ): Pick<Selection, 'data' | 'error'> | undefined {
    if (data === undefined) return undefined
    if (!select && !isPlaceholder) return { data }
    return (this.selection = reselect(this.selection, data, select))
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
    const { cache, isEnabled: wasEnabled } = this
    // Opening an entry that is known only adds the query's tags.
    if (isArriving || this.query.tags) this.entry = open(cache, this.id, this.query)
    const entry = this.entry!
    attach(entry, this)
    if (isArriving) this.previous?.follow(() => this.notify())
    this.isEnabled = setting(cache, this, 'enabled') ?? true
    // A new `staleTime` changes `stale` with no change to the entry.
    if (this.isUsed('stale') && this.values!.stale !== isStale(entry, this)) this.recheck(true)
    else this.watchAge()
    if (!isArriving && wasEnabled === this.isEnabled) return

    if (this.misses?.isStopped) this.recheck()
    else if (this.isChange && options?.debounce && loadsOnMount(cache, entry, this)) {
      this.stopDebounce = after(options.debounce, () => this.load(entry))
      this.recheck()
    } else this.load(entry)
  }

  /** Loads now, if need be. */
  load(entry: Entry): void {
    this.endDelay()
    if (loadsOnMount(this.cache, entry, this)) return startLoad(entry, this, 'mount')
    const rest = this.isEnabled && !isBusy(entry) && restOf(entry)
    if (rest) this.stopRestTimer = after(rest, () => this.load(entry), true)
    this.recheck()
  }

  /** Has the component render again when the data goes stale, if it shows that. */
  private watchAge(): void {
    const { entry } = this
    if (!this.isUsed('stale')) return
    this.stopStaleTimer?.()
    if (!entry || isStale(entry, this)) return
    const left = entry.updatedAt! + setting(this.cache, this, 'staleTime')! - wallTime()
    this.stopStaleTimer = after(left, () => this.recheck(true), true)
  }

  /** Calls off a load that is waiting for its time. */
  private endDelay(): void {
    this.stopDebounce?.()
    this.stopRestTimer?.()
    this.stopDebounce = this.stopRestTimer = undefined
    this.isChange = false
  }

  /** Stops being a subscriber. `<Activity>` and StrictMode may commit the view again afterwards. */
  release(): void {
    this.endDelay()
    if (this.entry) detach(this.entry, this)
    this.previous?.release()
    this.entry = this.written = this.signal = undefined
    this.isWaiting = true
    this.isAsking = false
    this.seenRevision = -1
    this.watchAge()
  }

  notify(failure?: Error): void {
    const { entry } = this
    if (!entry) return
    if (failure && isRenderSignal(failure)) this.signal = failure
    // Another load, fresh data or a cancellation leaves nothing to wait for.
    const isDelayed = this.stopDebounce ?? this.stopRestTimer
    if (isDelayed && (entry.load || failure || !isStale(entry, this))) this.endDelay()
    if (this.previous && (entry.data !== undefined || !this.previous.hasData())) {
      this.previous.release()
      this.previous = undefined
      this.seenRevision = -1
    }
    this.isWaiting &&= isBusy(entry) || !!this.stopDebounce
    this.isHeldBack = isOutdated(entry) && !isBusy(entry) && (this.isHeldBack || isHeld(entry))
    // A `refetch()` outlasts a pending write, but not a sign-out.
    this.isAsking &&= (isBusy(entry) || this.isHeldBack) && entry.queued?.reason !== 'reset'
    this.watchAge()
    this.owner.listener?.()
  }

  /** Corrects a result that expected a load which is not coming, or that missed a change. */
  private recheck(hasAged?: boolean): void {
    if (hasAged || this.values?.fetching || this.stopDebounce) this.seenRevision = -1
    this.notify()
  }

  /** Loads again, in place of any load under way. */
  refetch(): Promise<void> | undefined {
    const { entry } = this
    if (!entry) return
    this.isWaiting = this.isAsking = true
    startLoad(entry, this, 'refetch')
    return whenSettled(entry)
  }

  /** Aborts the load, or calls off one that `debounce` still delays. */
  cancel(): void {
    this.endDelay()
    if (this.entry) cancel(this.entry)
    this.recheck()
  }
}
