/**
 * A data source whose replies wait for fast-check's scheduler, which picks their order. It ignores
 * abort signals, so an aborted request's reply still arrives, late.
 */
export function createServer(scheduler) {
  const requests = []
  let status = 200

  return {
    requests,
    /** The requests that are neither answered nor aborted. */
    live: (name) =>
      requests.filter((sent) => sent.name === name && !sent.status && !sent.signal.aborted),

    /** Resolves with `value`, or rejects with an error that has its fields and a `status`. */
    async request(value, signal, onAbort) {
      const sent = { ...value, signal, status: 0 }
      requests.push(sent)
      signal.addEventListener('abort', () => sent.status || onAbort())
      await scheduler.schedule(Promise.resolve(), `${value.name} ${value.stamp}`)
      sent.status = status
      if (status === 200) return value
      throw Object.assign(new Error(`${value.name} failed`), { origin: value, status })
    },

    /** Answers one of the unanswered requests. */
    async reply(withStatus) {
      status = withStatus
      if (scheduler.count()) await scheduler.waitNext(1)
    },
  }
}
