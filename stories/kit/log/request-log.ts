import { matchesPath, type PathPattern } from '../server/paths'
import { createStore, type Store } from '../store'

const MAX_ROWS = 200

/** One request, as the browser saw it. */
export interface LoggedRequest {
  id: number
  method: string
  path: string
  /** `open` is a stream whose headers have come and whose body goes on. */
  state: 'pending' | 'open' | 'done' | 'failed' | 'aborted'
  status?: number
  /** How many times in a row the same request failed just before this one. */
  retry: number
  /** The most subscribers that waited for it at once, where the cache made the request. */
  subscribers?: number
  startedAt: number
  endedAt?: number
}

/** The latest requests of one story, oldest first. */
export interface RequestLog {
  rows: Store<LoggedRequest[]>
  /** Adds a pending row and returns its id. Calls to `fetch` are added without this. */
  start(method: string, path: string): number
  update(id: number, change: Partial<Pick<LoggedRequest, 'state' | 'status'>>): void
  setSubscribers(id: number, subscribers: number): void
  /** The requests to a path, or all of them. */
  requests(pattern?: PathPattern): LoggedRequest[]
  /** The states of those requests: `['failed', 'done']`. */
  states(pattern?: PathPattern): LoggedRequest['state'][]
}

/** Whether a request has yet to end. */
export function isUnderWay({ state }: LoggedRequest): boolean {
  return state === 'pending' || state === 'open'
}

/** Makes an empty log. */
export function createRequestLog(): RequestLog {
  const rows = createStore<LoggedRequest[]>([])
  let lastId = 0

  function requests(pattern: PathPattern = /^/): LoggedRequest[] {
    return rows.get().filter(({ path }) => matchesPath(pattern, path))
  }

  return {
    rows,
    requests,
    states: (pattern) => requests(pattern).map(({ state }) => state),
    start(method, path) {
      const previous = requests(path)
        .filter((row) => row.method === method)
        .at(-1)
      const retry = previous?.state === 'failed' ? previous.retry + 1 : 0
      const id = ++lastId
      rows.set([
        ...rows.get().slice(1 - MAX_ROWS),
        { id, method, path, retry, state: 'pending', startedAt: performance.now() },
      ])
      return id
    },
    setSubscribers(id, subscribers) {
      rows.set(rows.get().map((row) => (row.id === id ? { ...row, subscribers } : row)))
    },
    update(id, change) {
      rows.set(
        rows.get().map((row) => {
          if (row.id !== id || !isUnderWay(row)) return row
          const next = { ...row, ...change }
          return isUnderWay(next) ? next : { ...next, endedAt: performance.now() }
        }),
      )
    },
  }
}
