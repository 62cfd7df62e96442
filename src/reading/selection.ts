import { toError } from '../cache/errors'
import { share } from '../cache/share'
import type { UseFetchOptions } from './result'

/** The outcome of `select`, with what it was computed from. */
export interface Selection {
  input: unknown
  select: unknown
  data: unknown
  error?: Error
}

/** Runs `select` if need be. An inline selector or placeholder still gives stable data. */
export function reselect(
  last: Selection | undefined,
  input: unknown,
  select: UseFetchOptions['select'],
): Selection {
  if (last && last.input === input && last.select === select) return last
  let data, error
  try {
    data = share(last?.data, select ? select(input) : input)
  } catch (thrown) {
    error = toError(thrown)
    // An inline selector throws anew in each render, which must not look like a change.
    if (error.message === last?.error?.message) error = last.error
  }
  return { input, select, data, error }
}
