import type { Cache } from '../cache/model'
import { whenSettled } from '../cache/notify'
import { share } from '../cache/share'
import { invalidate } from '../cache/transitions'
import { mapSections, type Sections } from './dashboard'
import { Observer } from './observer'
import type { DataOf, Idle, Query } from '../client/query'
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

/** A section's observer. It calls `onChange` only when the board has to be read anew. */
function createSection(onChange: () => void): Owner {
  const section = new Observer()
  section.listener = () => {
    const view = section.view!
    if (view.signal) return onChange()
    const { result } = view
    const standing = standingOf(view)
    if (view.read(view.query, view.options) !== result || standingOf(view) !== standing) onChange()
  }
  return section
}

/** The state behind one dashboard hook. */
export interface Board {
  subscribe(listener: () => void): () => void
  /** The views for a render. */
  planFor(cache: Cache, sections: Sections, options: DashboardOptions | undefined): Plan
  /** The result now. With `asServed`, as the server rendered it. */
  read(plan: Plan, options: DashboardOptions | undefined, asServed?: boolean): DashboardResult
  /** Takes the sections of a render that reached the screen. */
  commit(plan: Plan, options: DashboardOptions | undefined, result: DashboardResult): void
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

  const tellReact = (): void => {
    if (isCommitDue) return
    // Only the listener's own read says that a render is on its way. An earlier result may be
    // that of a transition, which can wait for long or be thrown away.
    listener?.()
    isCommitDue = tracker.result !== committed
  }
  const onChange = (): void => {
    seenPlan = undefined
    tellReact()
  }
  const refetch = (): Promise<void> => reload(viewsOf(shown))
  const retryFailed = (): Promise<void> =>
    reload(viewsOf(shown).filter((view) => view.values?.error))

  return {
    subscribe(next) {
      listener = next
      return () => {
        listener = seenPlan = undefined
        for (const view of viewsOf(shown)) view.release()
      }
    },

    planFor(cache, sections, options) {
      const viewFor = (query: Query | Idle, section = createSection(onChange)): View =>
        section.viewFor(cache, query, options)
      const plan = mapSections<Query | Idle, Slot>(sections, (query, name) => ({
        query,
        view: viewFor(query, (shown as Record<string, Slot>)[name]?.view?.owner),
      }))
      if (Array.isArray(plan) && plan.some(isNew)) followMoves(cache, shown, plan, viewFor)
      return plan
    },

    read(plan, options, asServed) {
      const clock = valuesOf(plan)[0]?.view.cache.clock
      if (!asServed && plan === seenPlan && clock === seenClock) return tracker.result!
      seenPlan = asServed ? undefined : plan
      seenClock = clock
      const summary = summarize(plan, options, asServed, tracker.values)
      return tracker.present({ ...summary, refetch, retryFailed })
    },

    commit(plan, options, result) {
      const before = valuesOf(shown)
      const slots = valuesOf((shown = plan))
      isCommitDue = true
      for (const { view, query } of slots) view.owner.commit(view, query, options)
      if (before.some(({ view }, position) => view !== slots[position]?.view)) {
        const staying = new Set(viewsOf(plan))
        for (const { view } of before) if (!staying.has(view)) view.release()
      }
      // Changes were not passed on since the render was asked for, so look once more.
      committed = result
      isCommitDue = false
      tellReact()
    },
  }
}

/** Loads all at once, so that a section which loads another waits for that one's new data. */
async function reload(views: View[]): Promise<void> {
  for (const view of views) view.isWaiting = view.isAsking = true
  const entries = views.flatMap((view) => view.entry ?? [])
  invalidate(entries, { reason: 'refetch' })
  await Promise.all(entries.map(whenSettled))
}

/** A query that only changed its place in an array keeps its view, and so does not load again. */
function followMoves(
  cache: Cache,
  shown: Plan,
  plan: Slot[],
  newView: (query: Query | Idle) => View,
): void {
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
    if (staying.has(slot.view.owner.view)) slot.view = newView(slot.query)
  }
}

/** Reads every section and sums them up. What equals its part of `last` keeps that identity. */
function summarize(
  plan: Plan,
  options: DashboardOptions | undefined,
  asServed: boolean | undefined,
  last: DashboardResult | undefined,
): Pick<DashboardResult, 'sections' | 'status' | 'progress'> {
  const lastResults = valuesOf<FetchResult>(last?.sections ?? [])
  const count = { idle: 0, loading: 0, success: 0, error: 0 }
  let position = 0
  let isSame = !!last && Array.isArray(plan) === Array.isArray(last.sections)
  const sections = mapSections(plan, ({ query, view }) => {
    const result = view.read(query, options, asServed)
    count[standingOf(view)]++
    isSame &&= result === lastResults[position++]
    return result
  })

  const settled = count.success + count.error
  const total = settled + count.loading
  const failed = count.success ? 'partial' : 'error'
  return {
    sections: isSame && position === lastResults.length ? last!.sections : sections,
    status: count.loading ? 'loading' : count.error ? failed : 'success',
    progress: share(last?.progress, { settled, total }),
  }
}
