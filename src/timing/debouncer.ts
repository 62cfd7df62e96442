import { after } from '../shared/timer'

type Job = () => void

/** Thins out bursts of jobs. A burst ends once `ms` pass with no new job. */
export interface Debouncer {
  /** Runs `job` now if it leads a burst. Otherwise queues it, in place of the one before. */
  push(job: Job, ms: number, maxWait: number, leading?: boolean, trailing?: boolean): void
  /** Ends the burst and drops the queued job. */
  cancel(): void
  /** Ends the burst and runs the queued job. */
  flush(): void
  isPending(): boolean
}

/** Creates a debouncer. It never reads the clock, so a change of system time cannot upset it. */
export function createDebouncer(): Debouncer {
  let queued: Job | undefined
  let stopWait: (() => void) | undefined
  let stopMaxWait: (() => void) | undefined

  const cancel = (): void => {
    stopWait?.()
    stopMaxWait?.()
    queued = stopWait = stopMaxWait = undefined
  }

  // A job runs last, here and below, because it may throw or push another.
  const flush = (): void => {
    const job = queued
    cancel()
    job?.()
  }

  // Running a job leaves the burst open, or the next would lead a new one right on its heels.
  const onMaxWait = (): void => {
    const job = queued
    queued = stopMaxWait = undefined
    if (job) job()
    else cancel()
  }

  return {
    push(job, ms, maxWait, leading, trailing = true) {
      const leads = leading && !stopWait
      stopWait?.()
      stopWait = after(ms, flush)
      stopMaxWait ??= after(maxWait, onMaxWait)
      if (leads) job()
      else if (trailing) queued = job
    },
    cancel,
    flush,
    isPending: () => !!queued,
  }
}

/** Throws an error that names the option, unless `ms` is a duration. */
export function checkDuration(name: string, ms: number): void {
  if (typeof ms === 'number' && ms >= 0) return
  throw new TypeError(`${name} must be a number, 0 or more (got ${ms})`)
}
