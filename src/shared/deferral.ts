// A debounced call is made for one user and one record, and may run when there is another. The
// timing hooks know no client, so they meet the sessions and the writes here.

/** Counts the times that a user has left any client, or may have, and dates the code that is running. */
export const departures = {
  count: 0,
  /** What `count` was when the running code was called, if that was earlier than now. */
  atCall: Infinity,
}

/** A point in time. It leads only to later ones, so it goes with the last job that holds it. */
export interface Moment {
  /** What was replaced between this moment and the next, by its owner. */
  readonly replaced: WeakMap<object, unknown>
  next?: Moment
}

let latest: Moment | undefined
let running: Moment | undefined

/** The present, for a job to go back to. */
export function thisMoment(): Moment {
  const moment: Moment = { replaced: new WeakMap() }
  if (latest) latest.next = moment
  return (latest = moment)
}

/** Keeps a value that `owner` is about to replace, for the jobs that are waiting. */
export function noteReplaced(owner: object, value: unknown): void {
  if (!latest?.replaced.has(owner)) latest?.replaced.set(owner, value)
}

/** What `owner` held at the moment of the running job, given what it holds now. */
export function asOfCall<T>(owner: object, current: T): T {
  for (let moment = running; moment; moment = moment.next) {
    if (moment.replaced.has(owner)) return moment.replaced.get(owner) as T
  }
  return current
}

/** Wraps a job that will run later, so that it still belongs to whoever is signed in now. */
export function deferred(job: () => void): (moment: Moment | undefined) => void {
  const { count } = departures
  return (moment) => {
    const [outerCount, outerMoment] = [departures.atCall, running]
    departures.atCall = Math.min(outerCount, count)
    running = moment
    try {
      job()
    } finally {
      departures.atCall = outerCount
      running = outerMoment
    }
  }
}
