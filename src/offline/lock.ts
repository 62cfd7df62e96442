/** A Web Lock that is held, or waited for. */
export interface Lock {
  /** Never settles if the lock is released first. */
  readonly granted: Promise<void>
  release(): void
}

/** Asks for a lock. Where there are none (plain HTTP, a sandboxed frame), every tab gets it. */
export function requestLock(name: string): Lock {
  const controller = new AbortController()
  const { signal } = controller
  const released = new Promise((resolve) => signal.addEventListener('abort', resolve))
  const granted = new Promise<void>((resolve) => {
    const grant = (): Promise<unknown> => {
      if (!signal.aborted) resolve()
      return released
    }
    void (globalThis.navigator?.locks?.request(name, { signal }, grant).catch(grant) ?? grant())
  })
  return { granted, release: () => controller.abort() }
}
