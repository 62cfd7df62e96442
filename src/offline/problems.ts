import { report, type Cache } from '../cache'

/** Reports a problem with stored state, unless one with the same `topic` has been reported. */
export type Complain = (topic: string, message: string, cause?: unknown) => void

/** Makes a `Complain` that has reported nothing yet. */
export function createComplain(cache: Cache): Complain {
  const reported = new Set<string>()
  return (topic, message, cause) => {
    if (reported.has(topic)) return
    reported.add(topic)
    report(cache, new Error(message, { cause }), { kind: 'storage' })
  }
}
