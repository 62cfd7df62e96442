import type { Cache } from '../cache/model'
import { whenSettled } from '../cache/notify'
import { invalidate } from '../cache/transitions'
import { mapSections, type Sections } from './dashboard'
import { Observer } from './observer'
import type { DataOf, Idle, Query } from './query'
import type { FetchResult, UseFetchOptions } from './result'
import { Tracker } from './tracker'
import type { Owner, View } from './view'

/** The options of a dashboard, which apply to each of its sections. */
export type DashboardOptions = Omit<UseFetchOptions, 'select' | 'placeholder' | 'throwOnError'>

/** What `useDashboard` returns. */
export interface DashboardResult<S = Sections> {
  /** A `useFetch` result for each section, in the shape that the sections were given in. */
  sections: { -readonly [Name in keyof S]: FetchResult<DataOf<S[Name]>> }
  /** `'loading'` until all have settled; then whether all, some or none of them succeeded. */
  status: 'loading' | 'success' | 'partial' | 'error'
  /** How many sections have data or an error. Idle ones don't count. */
  progress: { settled: number; total: number }
  /** Loads every section again. Resolves when all have settled, and never rejects. */
  refetch: () => Promise<void>
  /** The same, for the failed sections alone. */
  retryFailed: () => Promise<void>
}

/** One section as one render asked for it. */
interface Slot {
  query: Query | Idle
  view: View
}

/** The sections of one render, in their given shape. */
export type Plan = Record<string, Slot> | Slot[]

/** `Object.values`, without its copy of an array. */
function valuesOf<T>(items: Record<string, T> | T[]): T[] {
  return Array.isArray(items) ? items : Object.values(items)
}

/** How a section counts towards its board. Kept data is on show, but has not settled anything. */
function standingOf(view: View): FetchResult['status'] {
  const { status, isPlaceholder, fetching, paused } = view.values!
  if (!isPlaceholder) return status
  return fetching || paused ? 'loading' : 'idle'
}

/** A section's observer, which remembers what the board last made of it. */
class Section extends Observer {
  shown: FetchResult | undefined = undefined
  standing: FetchResult['status'] | undefined = undefined

  constructor(private readonly board: Board) {
    super()
  }

  /** Costs the same however many sections there are, unless the board has to be read anew. */
  override onChange(): void {
    const view = this.view!
    const result = view.read(view.query, view.options)
    if (result !== this.shown || standingOf(view) !== this.standing) this.board.onChange()
  }
}

/** Whether a slot's view has yet to reach the screen. */
function isNew({ view }: Slot): boolean {
  return view !== (view.owner as Section).view
}

/** The state behind one dashboard hook. */
export class Board extends Tracker<DashboardResult> {
  private plan: Plan = []
  private listener: (() => void) | undefined
  /** The result that React last committed. */
  private committed: DashboardResult | undefined
  /** Whether a commit is coming anyway, so that a change need not be passed on. */
  private isCommitDue = true
  /** What `result` was computed from: React asks for it several times in each render. */
  private seenPlan: Plan | undefined
  private seenClock: number | undefined

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listener = listener
    return () => {
      this.listener = this.seenPlan = undefined
      for (const { view } of valuesOf(this.plan)) view.release()
    }
  }

  private readonly refetch = (): Promise<void> => this.reload(() => true)

  private readonly retryFailed = (): Promise<void> => this.reload((view) => !!view.values?.error)

  private async reload(isWanted: (view: View) => boolean): Promise<void> {
    const views = valuesOf(this.plan).flatMap(({ view }) => (isWanted(view) ? view : []))
    for (const view of views) view.isWaiting = true
    // All at once, so that a section which loads another waits for that one's new data.
    const entries = views.flatMap((view) => view.entry ?? [])
    invalidate(entries, 'refetch')
    await Promise.all(entries.map(whenSettled))
  }

  onChange(): void {
    this.seenPlan = undefined
    this.tellReact()
  }

  private tellReact(): void {
    if (this.isCommitDue) return
    // Only the listener's own read says that a render is on its way. An earlier result may be
    // that of a transition, which can wait for long or be thrown away.
    this.listener?.()
    this.isCommitDue = this.result !== this.committed
  }

  /** The views for a render. */
  planFor(cache: Cache, sections: Sections, options: DashboardOptions | undefined): Plan {
    const plan = mapSections<Query | Idle, Slot>(sections, (query, name) => {
      const observer = (this.plan as Record<string, Slot>)[name]?.view?.owner as Section | undefined
      return { query, view: (observer ?? new Section(this)).viewFor(cache, query, options) }
    })
    if (Array.isArray(plan) && plan.some(isNew)) this.followMoves(plan, cache, options)
    return plan
  }

  /** A query that only changed its place in an array keeps its view, and so does not load again. */
  private followMoves(plan: Slot[], cache: Cache, options: DashboardOptions | undefined): void {
    const staying = new Set(plan.map(({ view }) => view))
    const leaving = new Map<string, View>()
    for (const { view } of valuesOf(this.plan)) {
      if (view.cache === cache && !staying.has(view)) leaving.set(view.id, view)
    }
    const moved = new Set<Owner>()
    for (const slot of plan.filter(isNew)) {
      const view = leaving.get(slot.view.id)
      if (!view) continue
      leaving.delete(view.id)
      moved.add(view.owner)
      slot.view = view
    }
    // The section that held this place has moved, and took its observer along.
    for (const slot of plan.filter(isNew)) {
      if (moved.has(slot.view.owner)) {
        slot.view = new Section(this).viewFor(cache, slot.query, options)
      }
    }
  }

  /** The result now. With `asServed`, as the server rendered it. */
  read(plan: Plan, options: DashboardOptions | undefined, asServed?: boolean): DashboardResult {
    const clock = valuesOf(plan)[0]?.view.cache.clock
    if (!asServed && plan === this.seenPlan && clock === this.seenClock) return this.result!
    this.seenPlan = asServed ? undefined : plan
    this.seenClock = clock

    const last = this.values
    const lastResults = valuesOf<FetchResult>(last?.sections ?? [])
    const count = { idle: 0, loading: 0, success: 0, error: 0 }
    let position = 0
    let isSame = !!last && Array.isArray(plan) === Array.isArray(last.sections)
    const sections = mapSections(plan, ({ query, view }) => {
      const section = view.owner as Section
      const result = (section.shown = view.read(query, options, asServed))
      section.standing = standingOf(view)
      count[section.standing]++
      isSame &&= result === lastResults[position++]
      return result
    })

    const settled = count.success + count.error
    const total = settled + count.loading
    const hasMoved = last?.progress.settled !== settled || last.progress.total !== total
    const failed = count.success ? 'partial' : 'error'
    return this.present({
      sections: isSame && position === lastResults.length ? last!.sections : sections,
      status: count.loading ? 'loading' : count.error ? failed : 'success',
      progress: hasMoved ? { settled, total } : last.progress,
      refetch: this.refetch,
      retryFailed: this.retryFailed,
    })
  }

  /** Takes the sections of a render that reached the screen. */
  commit(plan: Plan, options: DashboardOptions | undefined, result: DashboardResult): void {
    const [before, slots] = [valuesOf(this.plan), valuesOf(plan)]
    this.plan = plan
    this.isCommitDue = true
    for (const { view, query } of slots) (view.owner as Section).commit(view, query, options)
    if (before.some(({ view }, position) => view !== slots[position]?.view)) {
      const staying = new Set(slots.map(({ view }) => view))
      for (const { view } of before) if (!staying.has(view)) view.release()
    }
    // Changes were not passed on since the render was asked for, so look once more.
    this.committed = result
    this.isCommitDue = false
    this.tellReact()
  }
}
