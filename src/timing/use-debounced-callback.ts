import * as React from 'react'
import { deferred, thisMoment, type Moment } from '../shared/deferral'
import { checkDuration, createDebouncer } from './debouncer'
import { onPageExit } from './page-exit'

/** Options of {@link useDebouncedCallback}. */
export interface DebouncedCallbackOptions {
  /** Make the first call of a burst without waiting. Off by default. */
  leading?: boolean
  /** Make the last call of a burst when the burst ends. On by default. */
  trailing?: boolean
  /** The longest a call may wait while more keep coming, in ms. No limit by default. */
  maxWait?: number
  /** Make the waiting call when the component unmounts or the page is hidden. On by default. */
  flushOnExit?: boolean
}

/** What {@link useDebouncedCallback} returns. It keeps its identity across renders. */
export interface DebouncedCallback<Args extends unknown[]> {
  (...args: Args): void
  /** Drops the waiting call. */
  cancel: () => void
  /** Makes the waiting call now, if there is one. */
  flush: () => void
  /** Whether a call is waiting. A change in this causes no render. */
  isPending: () => boolean
}

/**
 * Returns a function that calls `fn` once it has not been called for `ms` milliseconds. A call with
 * arguments runs the `fn` of the render that it was made in; one with none, that of the next render.
 *
 * @example
 * const save = useDebouncedCallback(saveDraft, 500)
 * return <textarea onChange={(event) => save(event.target.value)} />
 */
export function useDebouncedCallback<Args extends unknown[]>(
  fn: (...args: Args) => unknown,
  ms: number,
  {
    leading,
    trailing = true,
    maxWait = Infinity,
    flushOnExit = true,
  }: DebouncedCallbackOptions = {},
): DebouncedCallback<Args> {
  if (typeof fn !== 'function') throw new TypeError(`fn must be a function, not ${typeof fn}`)
  if (!leading && !trailing) throw new TypeError('leading and trailing cannot both be off')
  checkDuration('ms', ms)
  checkDuration('maxWait', maxWait)

  const settings = { fn, ms, leading, trailing, maxWait, flushOnExit }
  const [{ debounced, update, mount, connect }] = React.useState(() => createCallback(settings))

  // An insertion effect runs before any child's effect can call us, and neither StrictMode nor
  // <Activity> replays it. React 17 has none of the three.
  const useCommitEffect = React.useInsertionEffect ?? React.useEffect
  useCommitEffect(() => update(settings))
  useCommitEffect(mount, [mount])
  React.useEffect(() => connect(), [connect])
  React.useEffect(
    () => (flushOnExit ? onPageExit(debounced.flush) : undefined),
    [flushOnExit, debounced],
  )

  return debounced
}

interface Settings<Args extends unknown[]> extends DebouncedCallbackOptions {
  fn: (...args: Args) => unknown
  ms: number
  maxWait: number
}

/** What a call is to run, and the moment whose definitions any `mutate` in that is to use. */
interface Target<Args extends unknown[]> extends Pick<Settings<Args>, 'fn'> {
  moment: Moment | undefined
}

/** The debounced function, and the effects that tie it to a component's life. */
interface Callback<Args extends unknown[]> {
  debounced: DebouncedCallback<Args>
  update: (settings: Settings<Args>) => void
  mount: () => () => void
  connect: () => () => void
}

function createCallback<Args extends unknown[]>(settings: Settings<Args>): Callback<Args> {
  const { push, cancel, flush, isPending } = createDebouncer()
  let unmounted = false
  let connected = false
  /** The latest call, while it waits for the next commit's function. */
  let awaitingCommit: Target<Args> | undefined

  const call = (...args: Args): void => {
    // Arguments belong with this render's function: a later one may be about another record.
    // A call with none reads state, which the handler that made it has only just set.
    const target: Target<Args> = { fn: settings.fn, moment: thisMoment() }
    awaitingCommit = args.length ? undefined : target
    const runAsOf = deferred(() => {
      const { fn } = target
      if (!unmounted || settings.flushOnExit) fn(...args)
    })
    const job = (): void => runAsOf(target.moment)
    if (unmounted) job()
    else push(job, settings.ms, settings.maxWait, settings.leading, settings.trailing)
  }

  const exit = (): void => {
    if (connected) return
    if (settings.flushOnExit) flush()
    else cancel()
  }

  return {
    debounced: Object.assign(call, { cancel, flush, isPending }),
    update(next) {
      settings = next
      const target = awaitingCommit
      if (!target) return
      awaitingCommit = target.moment = undefined
      target.fn = next.fn
      // Once the other hooks of this commit have had their turn.
      void Promise.resolve().then(() => (target.moment = thisMoment()))
    },
    mount() {
      unmounted = false
      return () => {
        unmounted = true
      }
    },
    connect() {
      connected = true
      return () => {
        connected = false
        if (unmounted) exit()
        // StrictMode connects again before this runs. A hidden <Activity> does not.
        else void Promise.resolve().then(exit)
      }
    },
  }
}
