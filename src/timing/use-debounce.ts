import * as React from 'react'
import { createDebouncer } from './debouncer'
import { sameContent } from './same-content'
import { checkDuration } from './timer'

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

  // The reducer takes the value of the very render that it causes. A value that is new on every
  // render, such as an inline function, therefore settles instead of chasing itself for ever.
  const [settled, settle] = React.useReducer(
    (last: { value: T }) => ({ value: equals(last.value, value) ? last.value : value }),
    { value },
  )
  const [debouncer] = React.useState(createDebouncer)
  const seen = React.useRef(value)

  /* eslint-disable react-hooks/exhaustive-deps -- each marks one moment, not every new value */
  React.useEffect(() => {
    seen.current = value
  }, [settled])

  // A wait that <Activity> or a new `ms` cut short starts again from what is on show.
  React.useEffect(() => {
    seen.current = settled.value
    return debouncer.cancel
  }, [ms])
  /* eslint-enable react-hooks/exhaustive-deps */

  React.useEffect(() => {
    if (equals(seen.current, value)) return
    seen.current = value
    debouncer.push(settle, ms, maxWait, leading)
  })

  return settled.value
}
