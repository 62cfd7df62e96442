/**
 * The request was not sent, because `circuitBreaker` has seen its origin fail. It is not retried.
 *
 * @example
 * if (error instanceof CircuitOpenError) return <Outage until={error.retryAt} />
 */
export class CircuitOpenError extends Error {
  override readonly name = 'CircuitOpenError'
  /** The origin that is failing. */
  declare readonly origin: string
  /** When the cooldown ends, on the clock of `Date.now()`. In the past while a probe is out. */
  declare readonly retryAt: number

  constructor(message: string, circuit: Pick<CircuitOpenError, 'origin' | 'retryAt'>) {
    super(message)
    Object.assign(this, circuit)
  }
}
