import { expected } from '../cache/errors'
import type { Cache } from '../cache/model'
import { expectReset } from '../cache/transitions'

/** For a render with `throwOnError`: throws a hook's error, if it has one, to the nearest boundary. */
export function throwToBoundary(cache: Cache, error: Error | undefined): void {
  if (!error || expected.has(error)) return
  void expectReset(cache)
  throw error
}
