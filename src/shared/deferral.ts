// A debounced call is made by one user and may run for the next. The timing hooks know no client,
// so they and the sessions meet here.

/** Counts the departures of signed-in users, in any client, and dates the code that is running. */
export const departures = {
  count: 0,
  /** What `count` was when the running code was called, if that was earlier than now. */
  atCall: Infinity,
}

/** Wraps a job that will run later, so that it still belongs to whoever is signed in now. */
export function deferred(job: () => void): () => void {
  const { count } = departures
  return () => {
    const outer = departures.atCall
    departures.atCall = Math.min(outer, count)
    try {
      job()
    } finally {
      departures.atCall = outer
    }
  }
}
