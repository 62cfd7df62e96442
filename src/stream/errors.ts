/**
 * A WebSocket closed with a code other than 1000, or never opened (1006).
 *
 * @example
 * if (error instanceof SocketClosedError && error.code === 4401) return <SignIn />
 */
export class SocketClosedError extends Error {
  override readonly name = 'SocketClosedError'
  declare readonly code: number
  /** What the server gave as the reason, or `''`. */
  declare readonly reason: string

  constructor(message: string, { code, reason }: Pick<SocketClosedError, 'code' | 'reason'>) {
    super(message)
    Object.assign(this, { code, reason })
  }
}
