import type { Cache } from '../cache/model'
import { whenSettled } from '../cache/notify'
import { isEnabled } from '../cache/policy'
import { share } from '../cache/share'
import { invalidate } from '../cache/transitions'
import { toObject } from '../client/identity'
import {
  mapSections,
  resolveSection,
  type MixedSections,
  type Section,
  type SectionData,
  type Sections,
} from './dashboard'
import { commitSoon, Observer } from './observer'
import type { Idle, Query } from '../client/query'
import type { FetchResult, UseFetchOptions } from './result'
import { Tracker } from './tracker'
import type { Owner, View } from './view'

/** A `useFetch` result for each section, in the shape that the sections were given in. */
type SectionResults<S> = { -readonly [Name in keyof S]: FetchResult<SectionData<S[Name]>> }

/** The options of a dashboard. Those of loading apply to each section that has none of its own. */
export interface DashboardOptions<S = Sections, Combined = unknown> extends Omit<
  UseFetchOptions,
  'select' | 'placeholder' | 'throwOnError'
> {
  /** Derives `combined` from the sections' results. It runs before they have data, too. */
  combine?(sections: SectionResults<S>): Combined
}

/** What `useDashboard` returns. */
export interface DashboardResult<S = Sections, Combined = unknown> {
  /** A `useFetch` result for each section, in the shape that the sections were given in. */
  sections: SectionResults<S>
  /** What `combine` makes of them. It keeps its identity while it is equal. */
  combined: Combined
  /**
   * `'loading'` until all have settled; then whether all, some or none of them succeeded. `'idle'`
   * if data is missing that nothing is loading, as after a sign-out with `reload: false`.
   */
  status: 'idle' | 'loading' | 'success' | 'partial' | 'error'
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
  options: UseFetchOptions | undefined
  view: View
}

/** The sections of one render, in their given shape. */
export type Plan = Record<string, Slot> | Slot[]

/** `Object.values`, without its copy of an array. */
function valuesOf<T>(items: Record<string, T> | T[]): T[] {
  return Array.isArray(items) ? items : Object.values(items)
}

function viewsOf(plan: Plan): View[] {
  return valuesOf(plan).map(({ view }) => view)
}

/** How a section counts towards its board. Kept data is on show, but has not settled anything. */
function standingOf(view: View): FetchResult['status'] {
  const { status, isPlaceholder, fetching, paused } = view.values!
  if (!isPlaceholder) return status
  return fetching || paused ? 'loading' : 'idle'
}

/** Whether a slot's view has yet to reach the screen. */
function isNew({ view }: Slot): boolean {
  return view !== view.owner.view
}

/**
 * A section's observer. It calls `onChange` only when the board has to be read anew, which says
 * whether a render will follow.
 */
function createSection(onChange: () => boolean): Owner {
  const section = new Observer()
  section.listener = () => {
    const view = section.view!
    if (view.signal) return void onChange()
    const { result } = view
    const standing = standingOf(view)
    if (view.read(view.query, view.options) !== result || standingOf(view) !== standing) {
      view.hasNews = onChange()
    }
  }
  return section
}

/** The state behind one dashboard hook. */
export interface Board {
  subscribe(listener: () => void): () => void
  /** The views for a render. */
  planFor(cache: Cache, sections: MixedSections, options: DashboardOptions | undefined): Plan
  /** The result now. With `asServed`, as the server rendered it. */
  read(plan: Plan, options: DashboardOptions | undefined, asServed?: boolean): DashboardResult
  /** Takes the sections of a render that reached the screen. */
  commit(plan: Plan, result: DashboardResult): void
  /** The same for a first render, before the paint, unless `commit` comes sooner. */
  commitEarly(plan: Plan, result: DashboardResult): void
}

/** Makes the state for one dashboard hook. */
export function createBoard(): Board {
  const tracker = new Tracker<DashboardResult>()
  /** The plan and the result that React last committed. */
  let shown: Plan = []
  let committed: DashboardResult | undefined
  let listener: (() => void) | undefined
  /** Whether a commit is coming anyway, so that a change need not be passed on. */
  let isCommitDue = true
  /** What the result was computed from: React asks for it several times in each render. */
  let seenPlan: Plan | undefined
  let seenClock: number | undefined
  let seenCombine: unknown

  const tellReact = (): void => {
    if (isCommitDue) return
    // Only the listener's own read says that a render is on its way. An earlier result may be
    // that of a transition, which can wait for long or be thrown away.
    listener?.()
    isCommitDue = tracker.result !== committed
  }
  const onChange = (): boolean => {
    seenPlan = undefined
    tellReact()
    return isCommitDue
  }
  const refetch = (): Promise<void> => reload(viewsOf(shown))
  const retryFailed = (): Promise<void> =>
    reload(viewsOf(shown).filter((view) => view.values?.error))

  const board: Board = {
    subscribe(next) {
      listener = next
      return () => {
        listener = seenPlan = undefined
        for (const view of viewsOf(shown)) view.release()
      }
    },

    planFor(cache, sections, options) {
      const viewFor = (
        { query, options }: Omit<Slot, 'view'>,
        owner = createSection(onChange),
      ): View => owner.viewFor(cache, query, options)
      const plan = mapSections<Section, Slot>(sections, (section, name) => {
        const wish = resolveSection(section, options)
        const view = viewFor(wish, (shown as Record<string, Slot>)[name]?.view?.owner)
        return { query: wish.query, options: wish.options, view }
      })
      if (Array.isArray(plan) && plan.some(isNew)) followMoves(cache, shown, plan, viewFor)
      return plan
    },

    read(plan, options, asServed) {
      const clock = valuesOf(plan)[0]?.view.cache.clock
      if (!asServed && plan === seenPlan && clock === seenClock) return tracker.result!
      const last = tracker.values
      const summary = summarize(plan, asServed, last)
      const combine = options?.combine
      const isSame = summary.sections === last?.sections && combine === seenCombine
      const combined = isSame ? last.combined : share(last?.combined, combine?.(summary.sections))
      // Only now, as `combine` may have thrown.
      seenPlan = asServed ? undefined : plan
      seenClock = clock
      seenCombine = combine
      return tracker.present({ ...summary, combined, refetch, retryFailed })
    },

    commit(plan, result) {
      const before = valuesOf(shown)
      const slots = valuesOf((shown = plan))
      isCommitDue = true
      for (const { view, query, options } of slots) view.owner.commit(view, query, options)
      if (before.some(({ view }, position) => view !== slots[position]?.view)) {
        const staying = new Set(viewsOf(plan))
        for (const { view } of before) if (!staying.has(view)) view.release()
      }
      // Changes were not passed on since the render was asked for, so look once more.
      committed = result
      isCommitDue = false
      tellReact()
    },

    commitEarly(plan, result) {
      if (!committed) commitSoon({ commitFirst: () => committed ?? board.commit(plan, result) })
    },
  }
  return board
}

/** Loads all at once, so that a section which loads another waits for that one's new data. */
async function reload(views: View[]): Promise<void> {
  for (const view of views) view.isWaiting = view.isAsking = true
  const entries = views.flatMap((view) => view.entry ?? [])
  invalidate(entries, { reason: 'refetch' })
  await Promise.all(entries.map(whenSettled))
}

/** A query that only changed its place in an array keeps its view, and so does not load again. */
function followMoves(cache: Cache, shown: Plan, plan: Slot[], newView: (slot: Slot) => View): void {
  const staying = new Set<View | undefined>(viewsOf(plan))
  const leaving = new Map<string, View>()
  for (const view of viewsOf(shown)) {
    if (view.cache === cache && !staying.has(view)) leaving.set(view.id, view)
  }
  for (const slot of plan.filter(isNew)) {
    staying.add((slot.view = leaving.get(slot.view.id) ?? slot.view))
    leaving.delete(slot.view.id)
  }
  // The section that held this place has moved, and took its observer along.
  for (const slot of plan.filter(isNew)) {
    if (staying.has(slot.view.owner.view)) slot.view = newView(slot)
  }
}

/** Reads every section and sums them up. What equals its part of `last` keeps that identity. */
function summarize(
  plan: Plan,
  asServed: boolean | undefined,
  last: DashboardResult | undefined,
): Pick<DashboardResult, 'sections' | 'status' | 'progress'> {
  const lastResults = valuesOf<FetchResult>(last?.sections ?? [])
  const count = { idle: 0, loading: 0, success: 0, error: 0 }
  let position = 0
  let hasQuery = false
  let isStalled = false
  let isSame = !!last && Array.isArray(plan) === Array.isArray(last.sections)
  const sections = mapSections(plan, ({ query, options, view }) => {
    const result = view.read(query, options, asServed)
    const standing = standingOf(view)
    count[standing]++
    hasQuery ||= !!query
    isStalled ||=
      standing === 'idle' && !!query && isEnabled(view.cache, { query: toObject(query), options })
    isSame &&= result === lastResults[position++]
    return result
  })

  const settled = count.success + count.error
  const total = settled + count.loading
  const failed = count.success ? 'partial' : 'error'
  const isIdle = isStalled || (hasQuery && !total)
  return {
    sections: isSame && position === lastResults.length ? last!.sections : sections,
    status: count.loading ? 'loading' : count.error ? failed : isIdle ? 'idle' : 'success',
    progress: share(last?.progress, { settled, total }),
  }
}
