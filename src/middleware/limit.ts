import { abortError } from '../cache'
import type { Middleware } from '../http'
import { isRefresh } from './exchange'
import { checkCount } from './options'
import { createSlots, type Claim } from './slots'
import { watchBody } from './watch-body'

/**
 * Lets at most `concurrency` requests run at once, first in, first out. A slot is held until the
 * reply's body has been read, and waiting for one does not use up the timeout.
 *
 * @example
 * createClient({ middleware: [limit(4)] })
 */
export function limit(concurrency: number): Middleware {
  checkCount('concurrency', concurrency)
  const slots = createSlots(concurrency)

  return async (request, next, context) => {
    if (isRefresh(context)) return next(request)
    const { signal } = request
    if (signal.aborted) throw abortError(signal)

    let claim!: Claim
    const turn = new Promise<void>((start) => (claim = { owner: context, start }))
    const leave = (): void => {
      signal.removeEventListener('abort', leave)
      slots.leave(claim)
      // Wakes a request that was aborted in the queue.
      claim.start()
    }
    signal.addEventListener('abort', leave)
    slots.enter(claim)

    try {
      await turn
      if (signal.aborted) throw abortError(signal)
      const response = await next(request)
      if (context.kind !== 'stream') return watchBody(response, leave)
      // A stream may never end, and whatever queued behind it would wait with no timeout.
      leave()
      return response
    } catch (error) {
      leave()
      throw error
    }
  }
}
