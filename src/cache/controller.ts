/**
 * Aborts a load. An `AbortController` costs more than all the rest of a load, so one is made only
 * when somebody asks for `signal`.
 */
export class LoadController {
  aborted = false
  /** Ends the attempt under way, which has a signal of its own. */
  onAbort: (() => void) | undefined = undefined
  private native: AbortController | undefined = undefined

  get signal(): AbortSignal {
    this.native ??= new AbortController()
    if (this.aborted) this.native.abort()
    return this.native.signal
  }

  abort(): void {
    this.aborted = true
    this.native?.abort()
    this.onAbort?.()
  }
}
