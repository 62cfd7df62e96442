import type { Span } from './history'

/** Spans that ran close together, and so share a time axis. The quiet between bursts is left out. */
export interface Burst {
  start: number
  end: number
  spans: Span[]
}

/** A pause longer than this starts a new burst. */
const QUIET = 400
/** So does any span this long after its start: one endless load must not squeeze all later ones. */
const LONGEST = 10_000

/** Groups spans, given oldest first, into bursts, newest first. */
export function burstsOf(spans: Span[], now: number): Burst[] {
  const bursts: Burst[] = []
  let burst: Burst | undefined
  for (const span of spans) {
    const { start, end = now, depth } = span
    if (!burst || (!depth && start > Math.min(burst.end + QUIET, burst.start + LONGEST))) {
      bursts.push((burst = { start, end, spans: [] }))
    }
    burst.end = Math.max(burst.end, end)
    burst.spans.push(span)
  }
  return bursts.reverse()
}
