import { setUser } from '../cache/forget'
import type { Cache } from '../cache/model'
import type { User } from '../cache/session'
import type { ReloadOptions } from '../cache/settings'
import { wallTime } from '../shared/clock'

/** What `userFrom` returns. */
export interface UserSource {
  /** For the client's own use. */
  readonly '~attach': (client: object) => void
}

/** A user's id as it is stored and compared, or `null` for a guest. Throws for anything else. */
export function toUser(id: unknown): string | null {
  if (id === null || (id && typeof id === 'string')) return id
  if (Number.isFinite(id)) return `${id}`
  throw new TypeError(
    `A user must be a string, a number or null (got ${id === '' ? "''" : typeof id})`,
  )
}

/**
 * Makes a `setUser` for one client. It ends the loop of an app that takes its user from a query:
 *
 *     reply ── setUser(id) ── the query is emptied ── setUser(null) ── reply ── ...
 */
export function createSetUser(cache: Cache): (id: unknown, options?: ReloadOptions) => void {
  const BRIEF = 500
  const MOST_FLIPS = 8
  let previous: User
  let changedAt = 0
  let flips = 0
  let wasBrief = false
  return (id, options) => {
    const { user: option } = cache.config as { user?: unknown }
    const { user: current, isAsked } = cache.session
    if (option === false || isAsked) {
      throw new TypeError(`setUser cannot be used with ${isAsked ? 'userFrom' : 'user: false'}`)
    }
    const user = toUser(id)
    if (user !== current) {
      // Every other session of such a loop lasts as long as a request, and the rest a render.
      const isBrief = wallTime() - changedAt < BRIEF
      flips = user === previous && (isBrief || wasBrief) ? flips + 1 : 0
      previous = current
      changedAt = wallTime()
      wasBrief = isBrief
    }
    const isLoop = user !== current && flips > MOST_FLIPS
    setUser(cache, user, isLoop ? { reload: false } : options)
    if (isLoop)
      throw new Error('setUser flips back and forth: to take the user from a query, use userFrom')
  }
}
