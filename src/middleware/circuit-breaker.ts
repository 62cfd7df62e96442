import { checkAmount, isNetworkFailure } from '../cache'
import { wallTime } from '../shared/clock'
import { resolve, type Middleware, type MiddlewareContext } from '../http'
import { CircuitOpenError } from './errors'
import { configOf, hasTimedOut, isRefresh } from './exchange'
import { checkCount } from './options'

/** The options of `circuitBreaker`. */
export interface CircuitBreakerOptions {
  /** How many failed attempts in a row open an origin's circuit. Retries count. Default 5. */
  threshold?: number
  /** How long it stays open before one request may probe the origin, in ms. Default 10,000. */
  cooldown?: number
}

/** One origin's record. It is replaced when the circuit opens or closes. */
interface Circuit {
  failures: number
  /** How many of the requests that it let through are still out. */
  active: number
  /** Set while the circuit is open or half-open. */
  openedAt?: number
}

/** What an attempt says about its origin. A 4xx is `refused`: not a success, but a sign of life. */
type Verdict = 'up' | 'refused' | 'down' | 'unknown'

/**
 * Stops asking an origin that keeps failing. Requests then fail at once with a `CircuitOpenError`,
 * until a single probe after the cooldown gets an answer.
 *
 * @example
 * createClient({ middleware: [circuitBreaker({ threshold: 3, cooldown: 5000 })] })
 */
export function circuitBreaker(options: CircuitBreakerOptions = {}): Middleware {
  const { threshold = 5, cooldown = 10_000 } = options
  checkCount('threshold', threshold)
  checkAmount('cooldown', cooldown)
  const circuits = new Map<string, Circuit>()

  /** The circuit that lets a request through, or an error. */
  function admit(origin: string): Circuit {
    const circuit = circuits.get(origin) ?? { failures: 0, active: 0 }
    if (circuit.openedAt !== undefined) {
      const now = wallTime()
      // A clock that was set back must not lengthen the cooldown.
      circuit.openedAt = Math.min(circuit.openedAt, now)
      const retryAt = circuit.openedAt + cooldown
      if (now < retryAt || circuit.active) {
        const message = `${origin} keeps failing, so requests to it are on hold`
        throw new CircuitOpenError(message, { origin, retryAt })
      }
    }
    circuit.active++
    circuits.set(origin, circuit)
    return circuit
  }

  function record(origin: string, circuit: Circuit, verdict: Verdict): void {
    // slow request ─────────────── 200     What began before the circuit opened is not its probe.
    //      failures ── open
    if (circuits.get(origin) !== circuit) return
    circuit.active--
    const isProbe = circuit.openedAt !== undefined
    if (verdict === 'up' || (verdict === 'refused' && isProbe)) circuit.failures = 0
    if (verdict === 'down' && ++circuit.failures >= threshold) {
      circuits.set(origin, { failures: threshold, active: 0, openedAt: wallTime() })
    } else if (!circuit.failures && !circuit.active) {
      circuits.delete(origin)
    }
  }

  return async (request, next, context) => {
    if (isRefresh(context)) return next(request)
    const { signal } = request
    const { origin } = resolve(request.url)
    if (signal.aborted) return next(request)
    const circuit = admit(origin)

    let isJudged = false
    const judge = (verdict: Verdict): void => {
      if (isJudged) return
      isJudged = true
      signal.removeEventListener('abort', onAbort)
      record(origin, circuit, verdict === 'down' && isOffline(context) ? 'unknown' : verdict)
    }
    // Not left to `next`, which may ignore the signal and keep the probe out for good.
    const onAbort = (): void => judge(hasTimedOut(context) ? 'down' : 'unknown')
    signal.addEventListener('abort', onAbort)
    try {
      const response = await next(request)
      judge(response.status >= 500 ? 'down' : response.status >= 400 ? 'refused' : 'up')
      return response
    } catch (error) {
      judge(isNetworkFailure(error) ? 'down' : 'unknown')
      throw error
    }
  }
}

/** While the device is offline, a failure says nothing about the server. */
function isOffline(context: MiddlewareContext): boolean {
  return configOf(context).onlineSource?.get() === false
}
