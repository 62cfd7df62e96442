import type { LoggedRequest } from './request-log'

/** A quiet spell this long starts a new stretch of the timeline. */
const GAP = 1500
const SHORTEST_STRETCH = 1000

/** A request with its place on a timeline, as fractions of the timeline's width. */
export interface Bar {
  request: LoggedRequest
  duration: number
  offset: number
  width: number
}

/** Lays requests out in time. Each burst has its own scale, so that old ones stay readable. */
export function layOut(requests: LoggedRequest[], now: number): Bar[] {
  const endOf = (request: LoggedRequest): number =>
    request.endedAt ?? Math.max(now, request.startedAt)

  const bursts: { start: number; end: number; requests: LoggedRequest[] }[] = []
  for (const request of requests) {
    const burst = bursts.at(-1)
    if (burst && request.startedAt < burst.end + GAP) {
      burst.requests.push(request)
      burst.end = Math.max(burst.end, endOf(request))
    } else {
      bursts.push({ start: request.startedAt, end: endOf(request), requests: [request] })
    }
  }

  return bursts.flatMap(({ start, end, requests }) => {
    const span = Math.max(end - start, SHORTEST_STRETCH)
    return requests.map((request) => {
      const duration = endOf(request) - request.startedAt
      return {
        request,
        duration,
        offset: (request.startedAt - start) / span,
        width: duration / span,
      }
    })
  })
}
