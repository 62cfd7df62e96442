import * as React from 'react'
import { checkDuration, createDebouncer } from './debouncer'

type Fields = Record<string, unknown>

function isPlain(value: unknown): value is Fields {
  return (
    Array.isArray(value) ||
    (!!value && (Object.getPrototypeOf(value) ?? Object.prototype) === Object.prototype)
  )
}

/**
 * Compares plain objects, arrays and Dates by content, and anything else by identity.
 * Data nested beyond `depth` counts as different, which also ends a cycle.
 */
function sameContent(a: unknown, b: unknown, depth = 100): boolean {
  if (Object.is(a, b)) return true
  if (a instanceof Date && b instanceof Date) return Object.is(+a, +b)
  return (
    depth > 0 &&
    isPlain(a) &&
    isPlain(b) &&
    // Tells an array from an object, and sees an added `undefined`.
    a.length === b.length &&
    Object.keys({ ...a, ...b }).every((name) => sameContent(a[name], b[name], depth - 1))
  )
}

/** Options of {@link useDebounce}. */
export interface DebounceOptions<T> {
  /** Show the first change of a burst without waiting. Off by default. */
  leading?: boolean
  /** The longest a change may wait while more keep coming, in ms. No limit by default. */
  maxWait?: number
  /** What counts as no change. By default, plain objects, arrays and Dates compare by content. */
  equals?: (previous: T, next: T) => boolean
}

/**
 * Returns `value` once it has stopped changing for `ms` milliseconds.
 *
 * @example
 * const [text, setText] = useState('')
 * const settled = useDebounce(text, 300)
 */
export function useDebounce<T>(
  value: T,
  ms: number,
  { leading, maxWait = Infinity, equals = sameContent }: DebounceOptions<T> = {},
): T {
  checkDuration('ms', ms)
  checkDuration('maxWait', maxWait)

  const [pause, onPause] = React.useState<Pause<T>>({ value })
  const [follower] = React.useState(() => createFollower(pause, onPause))
  const [settled, onCommit, restart] = follower(pause, value, ms, maxWait, equals, leading)
  React.useEffect(restart, [restart, ms])
  React.useEffect(onCommit)
  return settled
}

/** A value that has stopped changing. */
interface Pause<T> {
  value: T
  /** Whether the render that it caused had yet another value, as with an inline function. */
  isVolatile?: boolean
}

/** Each render calls this, for the value to show and its two effects. */
type Follower<T> = (
  pause: Pause<T>,
  value: T,
  ms: number,
  maxWait: number,
  equals: (previous: T, next: T) => boolean,
  leading?: boolean,
) => [settled: T, onCommit: () => void, restart: () => () => void]

function createFollower<T>(committed: Pause<T>, onPause: (pause: Pause<T>) => void): Follower<T> {
  const { push, cancel } = createDebouncer()
  let shown = committed.value
  let seen = shown

  /** A wait that <Activity> or a new `ms` cut short starts again from what is on show. */
  const restart = (): (() => void) => {
    seen = shown
    return cancel
  }

  return (pause, value, ms, maxWait, equals, leading) => {
    const follow = (leads?: boolean): void => {
      if (equals(seen, value)) return
      seen = value
      push(() => onPause({ value }), ms, maxWait, leads)
    }
    const isNew = pause !== committed
    // The first try at a pause's render judges this. If that suspends, later tries bring keystrokes.
    const isVolatile = isNew && (pause.isVolatile ??= !equals(pause.value, value))
    // A value that is new on every render is taken from this one, or it would chase itself for ever.
    const next = isVolatile ? value : pause.value
    const settled = isNew && !equals(shown, next) ? next : shown
    // No effect runs while this render is suspended, so the wait for the next pause starts here.
    if (isNew && !isVolatile) follow()
    const onCommit = (): void => {
      if (isVolatile) seen = value
      committed = pause
      shown = settled
      follow(leading)
    }
    return [settled, onCommit, restart]
  }
}
