/**
 * A data source whose replies wait for fast-check's scheduler, which picks their order. It ignores
 * abort signals, so an aborted request's reply still arrives, late.
 */
export function createServer(scheduler) {
  const requests = []
  let status = 200
  let answering
  let onAnswer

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
      sent.status = status || 'silence'
      onAnswer()
      if (status === 200) return value
      const error = status ? new Error(`${value.name} failed`) : new TypeError('fetch failed')
      throw Object.assign(error, { origin: value, status })
    },

    /** Answers one of the unanswered requests. Resolves while the reply is still on its way up. */
    async reply(withStatus) {
      await answering
      if (!scheduler.count()) return
      status = withStatus
      await new Promise((resolve) => {
        onAnswer = resolve
        answering = scheduler.waitNext(1)
      })
    },
  }
}
