// Requests stay in proportion.

/** A restart and a follow-up, each with a retry and a replay after a refresh of the token. */
const PER_CAUSE = 8
/** Nothing in the app repeats a request by itself more often than this. */
const SHORTEST_PAUSE = 250

export function countRequest(world, { session, path }) {
  const { causes, loop } = world
  const tally = (session.page.requests[path] ??= { total: 0 })
  if (tally.causes !== causes) Object.assign(tally, { causes, since: loop.now, count: 0 })
  tally.total++
  const elapsed = loop.now - tally.since
  if (++tally.count > PER_CAUSE + elapsed / SHORTEST_PAUSE) {
    world.fail('requests', `${tally.count} requests for ${path} in ${elapsed} ms, for no reason`)
  }
}
