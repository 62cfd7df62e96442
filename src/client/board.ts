import type { Cache } from '../cache/model'
import { mapSections, type Sections } from './dashboard'
import { Observer } from './observer'
import type { DataOf, Idle, Query } from './query'
import type { FetchResult, UseFetchOptions } from './result'
import { Tracker } from './tracker'
import type { View } from './view'

/** The options of a dashboard, which apply to each of its sections. */
export type DashboardOptions = Omit<UseFetchOptions, 'select' | 'placeholder' | 'throwOnError'>

/** What `useDashboard` returns. */
export interface DashboardResult<S extends Sections = Sections> {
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

/** A section's observer, which remembers what the board last made of it. */
class Section extends Observer {
  shown: FetchResult | undefined = undefined
  status: FetchResult['status'] | undefined = undefined

  constructor(private readonly board: Board) {
    super()
  }

  /** Costs the same however many sections there are, unless the board has to be read anew. */
  override onChange(): void {
    const view = this.view!
    const result = view.read(view.query, view.options)
    if (result !== this.shown || view.values!.status !== this.status) this.board.onChange()
  }
}

/** The state behind one dashboard hook. */
export class Board extends Tracker<DashboardResult> {
  private plan: Plan = []
  private listener: (() => void) | undefined
  /** The result that React last committed. While the newest differs, a render is on its way. */
  private committed: DashboardResult | undefined

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listener = listener
    return () => {
      this.listener = undefined
      for (const { view } of Object.values(this.plan)) view.release()
    }
  }

  private readonly refetch = (): Promise<void> => this.reload(() => true)

  private readonly retryFailed = (): Promise<void> => this.reload((view) => !!view.values?.error)

  private async reload(isWanted: (view: View) => boolean): Promise<void> {
    const views = Object.values(this.plan).map(({ view }) => view)
    await Promise.all(views.filter(isWanted).map((view) => view.refetch()))
  }

  onChange(): void {
    if (this.result === this.committed) this.listener?.()
  }

  /** The views for a render. */
  planFor(cache: Cache, sections: Sections, options: DashboardOptions | undefined): Plan {
    return mapSections<Query | Idle, Slot>(sections, (query, name) => {
      const observer = (this.plan as Record<string, Slot>)[name]?.view?.owner as Section | undefined
      return { query, view: (observer ?? new Section(this)).viewFor(cache, query, options) }
    })
  }

  /** The result now. With `asServed`, as the server rendered it. */
  read(plan: Plan, options: DashboardOptions | undefined, asServed?: boolean): DashboardResult {
    const last = this.values
    const lastResults = Object.values<FetchResult>(last?.sections ?? [])
    const count = { idle: 0, loading: 0, success: 0, error: 0 }
    let position = 0
    let isSame = !!last
    const sections = mapSections(plan, ({ query, view }, name) => {
      const section = view.owner as Section
      const result = (section.shown = view.read(query, options, asServed))
      const { status, isPlaceholder, fetching } = view.values!
      section.status = status
      count[isPlaceholder && fetching ? 'loading' : status]++
      isSame &&= result === lastResults[position++] && name in last!.sections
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
    const dropped = new Set(Object.values(this.plan).map(({ view }) => view))
    this.plan = plan
    this.committed = undefined
    for (const { view, query } of Object.values(plan)) {
      dropped.delete(view)
      ;(view.owner as Section).commit(view, query, options)
    }
    for (const view of dropped) view.release()
    // Changes were not passed on since the render was asked for, so look once more.
    this.committed = result
    this.listener?.()
  }
}
