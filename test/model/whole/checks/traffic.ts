// Loads land within their bound while traffic continues, and it costs no more requests than it must.

import { isDeepStrictEqual } from 'node:util'
import {
  applyChange,
  detail,
  DETAIL,
  feed,
  list,
  POLL_INTERVAL,
  rowsOf,
  shapes,
} from '../app/queries'
import { QUERY_OF } from '../app/screens'
import { SPEEDS } from '../network'
import { writeElsewhere } from '../writes'
import { noteInvalidation } from './knowledge'
import { activePages, settle } from './quiet'
import { openWrites } from './writes'

const TICK = 100
const EAGER_REFETCHES = 3
/** With the time that slow headers take. */
const REQUEST_TIME = 2 * SPEEDS.steady[0] + 30

const depthOf = (page) => page.shown.feed?.data?.pages.length ?? 1

function totalsOf(page) {
  return Object.fromEntries(Object.entries(page.requests).map(([path, { total }]) => [path, total]))
}

/** Whether two tabs hold different data for a query. Of a list, only the pages that both have count. */
function differ(pages, query) {
  const [one, other] = pages.map(({ client }) => client.get(query))
  if (!one || !other || !one.pages) return !!one && !!other && !isDeepStrictEqual(one, other)
  const rowsFrom = ({ pages, cursors }, cursor) => pages[cursors.indexOf(cursor)]
  const common = one.cursors.filter((cursor) => other.cursors.includes(cursor))
  return common.some((cursor) => !isDeepStrictEqual(rowsFrom(one, cursor), rowsFrom(other, cursor)))
}

/** Votes are never pushed, so a screen can have them only from a load. */
function createProbe({ server, loop }, user) {
  const top = server.tables[user][0].id
  const rounds = []
  return {
    vote: () => rounds.push({ at: loop.now, votes: server.vote(user) }),
    /** Whether a screen lacks votes that are more than `bound` old. */
    isBehind(name, { data }, bound) {
      const due = rounds.findLast(({ at }) => loop.now - at > bound)
      const id = QUERY_OF[name] === 'detail' ? DETAIL : top
      return due && !(rowsOf(data)?.find((row) => row.id === id)?.votes >= due.votes)
    },
  }
}

/**
 * From a quiet start, something happens every tick for longer than any bound.
 * `kind` is what: `invalidations`, `pushes`, or `edits` that each tab makes with `client.set`.
 * `load` is what is asked for as that begins: `nothing`, a `reload`, or the feed's next `page`.
 */
export async function runTraffic(world, page, kind, load) {
  const { loop, network, server, has } = world
  await settle(world)
  const pages = activePages(world).filter(({ user }) => user === page.user)
  const isClean = (page) =>
    !page.isRevoked && !openWrites(world, page).size && page.shown.live?.status !== 'reconnecting'
  if (world.fault || !pages.includes(page) || !pages.every(isClean)) return
  for (const page of pages) page.token = server.issueToken(page.user)
  network.speed = 'steady'

  const isInvalidating = kind === 'invalidations'
  const isPolling = has.poll && page.shown.list && page.focus.get()
  const wantsPage = load === 'page' && page.shown.feed?.hasNext
  const depth = depthOf(page)
  const loadTime = (name) =>
    REQUEST_TIME * (name === 'feed' ? depth + 1 : name === 'summary' ? 2 : 1)
  // The load under way is too early, and so may be the one that replaces it.
  const boundOf = (name) => {
    if (isInvalidating || load === 'reload') return 3 * loadTime(name)
    return name === 'list' && isPolling ? POLL_INTERVAL + 2 * loadTime(name) : Infinity
  }
  const screens = Object.keys(page.shown).filter((name) => QUERY_OF[name])
  const pageBound = isInvalidating ? 3 * loadTime('feed') : REQUEST_TIME
  const bounds = [...screens.map(boundOf), wantsPage ? pageBound : 0].filter(Number.isFinite)
  const duration = Math.max(3 * TICK, ...bounds) + 2 * TICK

  /** What has differed between the tabs as an edit was made. */
  const differing = new Set()
  const probe = createProbe(world, page.user)
  const before = pages.map(totalsOf)
  const start = loop.now
  probe.vote()
  await loop.run(page, () => {
    if (wantsPage) void page.shown.feed.fetchNext()
    if (load === 'reload') invalidate()
  })

  function invalidate() {
    noteInvalidation(world, page)
    void page.client.invalidate()
  }

  async function makeTraffic() {
    if (isInvalidating) return (probe.vote(), loop.run(page, invalidate))
    for (const query of [feed, list, detail, shapes])
      if (differ(pages, query)) differing.add(query.url ?? 'feed')
    writeElsewhere(world, page.user, 'like', DETAIL)
    const change = world.changes.at(-1)
    for (const each of kind === 'edits' ? pages : []) {
      each.session.heard.add(change)
      await loop.run(each, () => applyChange(each.client, change))
    }
  }

  while (loop.now - start < duration && !world.fault) {
    await loop.advance(TICK)
    const late = screens.find((name) => probe.isBehind(name, page.shown[name] ?? {}, boundOf(name)))
    if (late) world.fail('landing', `No load of the ${late} lands amid ${kind}`)
    const hasPage = depthOf(page) > depth || !page.shown.feed?.hasNext
    if (wantsPage && !hasPage && loop.now - start > pageBound) {
      world.fail('landing', `The next page does not come amid ${kind}`)
    }
    world.causes++
    await makeTraffic()
  }

  function allowance(path) {
    const polls = has.poll && path === '/rows' ? Math.ceil(duration / POLL_INTERVAL) : 0
    if (isInvalidating) return polls + 2 + duration / (2 * SPEEDS.steady[0])
    const asked = load === 'reload' || (wantsPage && path.startsWith('/feed')) ? 1 : 0
    // A tab takes another's edit only if both had the same data.
    const isApart = has.tabs && differing.has(path.startsWith('/feed') ? 'feed' : path)
    // Each load ends in a guess, but only so many refetches follow while the edits go on.
    return polls + asked + (polls + asked || isApart ? EAGER_REFETCHES : 0)
  }
  pages.forEach((each, position) => {
    for (const [path, total] of Object.entries(totalsOf(each))) {
      const count = total - (before[position][path] ?? 0)
      if (count > allowance(path)) {
        world.fail('requests', `${count} requests for ${path} in ${duration} ms of ${kind}`)
      }
    }
  })
}
