/** How many records are read or written at a time. */
export const SLICE = 25

/** How long to keep the main thread before others get a turn. */
const BUDGET = 8

/** Makes a function to await between slices. It lets other tasks run when time is up. */
export function createPacer(): () => Promise<void> {
  let since = Date.now()
  return async () => {
    if (Math.abs(Date.now() - since) < BUDGET) return
    await nextTask()
    since = Date.now()
  }
}

function nextTask(): Promise<unknown> {
  // A hidden tab's timers fire once a second at best. React Native has nothing else.
  if (typeof MessageChannel !== 'function') return new Promise((resolve) => setTimeout(resolve))
  const { port1, port2 } = new MessageChannel()
  port2.postMessage(null)
  return new Promise((resolve) => (port1.onmessage = resolve)).then(() => port1.close())
}
