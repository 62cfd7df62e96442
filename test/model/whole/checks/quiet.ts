// When all is quiet, every screen equals the server, in all that its page has had a way to know.

import { isDeepStrictEqual } from 'node:util'
import { getUser } from 'react-freshet'
import { whoAmI } from '../app/cookie'
import { RESEND_DELAY } from '../app/mutations'
import { DETAIL, rowsOf } from '../app/queries'
import { QUERY_OF } from '../app/screens'
import { MESSAGE_TIME } from '../browser/messaging'
import { brief, markOf, newestFirst, shapesOf } from '../server'
import { excuses } from './knowledge'
import { checkSignOutsWereHeard } from './privacy'
import { checkSummary, openWrites, unsentIn } from './writes'

/** Longer than any wait between two requests that belong together. */
const LULL = 200
const PATIENCE = 5000
/** The longest that the refetch of a guess waits after the last edit. */
const GUESS_TIME = 2000
/** A paused load probes at least this often. */
const LONGEST_BACKOFF = 30_000
/** How long an optimistic update may hold back a refetch. */
const LONGEST_HOLD = 30_000

/** The pages that have a user to load for. */
export const activePages = (world) =>
  Object.values(world.pages).filter((page) => page.user && !page.session.isDropped)

const someScreen = (world, test) =>
  activePages(world).some((page) => Object.values(page.shown).some(test))

async function untilQuiet(world) {
  const { loop, network } = world
  const isBusy = () =>
    network.underWay.size ||
    loop.now - network.answeredAt < LULL ||
    someScreen(world, ({ fetching }) => fetching) ||
    activePages(world).some(({ screens, shown }) => screens.get('suspense') && !shown.suspense)
  const isPaused = () => someScreen(world, ({ paused }) => paused)

  // Long enough for a kept write to be sent again, and a stream to reconnect.
  await loop.advance(500)
  // Until a kept write's next attempt has been answered, its entries may not reload.
  const kept = Math.max(0, ...activePages(world).map(({ box }) => unsentIn(box).length))
  if (kept) await loop.advance((kept + 1) * RESEND_DELAY)
  const start = loop.now
  while (isPaused() && loop.now - start < LONGEST_BACKOFF + PATIENCE) await loop.advance(500)
  if (isPaused()) world.fail('landing', 'A load stays paused, though the network works')
  const resumed = loop.now
  while (loop.now - world.editedAt < GUESS_TIME + LULL && loop.now - resumed < PATIENCE)
    await loop.advance(200)
  const rested = loop.now
  while (isBusy() && loop.now - rested < PATIENCE && !world.fault) await loop.advance(50)
  if (isBusy()) world.fail('landing', 'Something is stuck loading, or loads for ever')
}

export async function setOnline(world, saysOnline) {
  if (world.saysOnline === saysOnline) return
  world.saysOnline = saysOnline
  for (const page of Object.values(world.pages)) {
    if (saysOnline) page.doubtedAt = world.loop.now
    await world.loop.run(page, () => page.online.set(saysOnline))
  }
}

/** A page that another tab has emptied loads again only when the app asks. */
async function wakeIdlePages(world) {
  await world.loop.advance(MESSAGE_TIME)
  for (const page of activePages(world).filter(({ session }) => session.isIdle)) {
    page.session.isIdle = false
    world.causes++
    world.log(page, '> loads all again')
    await world.loop.run(page, () => {
      void page.client.invalidate()
      page.shown.live?.reconnect()
    })
  }
}

/** Any request tells a page that its cookie has changed, and a guest's page asks. */
async function learnUsers(world) {
  const isBehind = ({ client }) =>
    !isDeepStrictEqual(getUser(client), { id: world.storedUser, status: 'known' })
  await untilQuiet(world)
  for (const page of Object.values(world.pages).filter(isBehind)) {
    world.causes++
    const ask = () =>
      page.user && getUser(page.client).status === 'known'
        ? page.client.request('/me')
        : page.client.fetch(whoAmI, { staleTime: 0 })
    await world.loop.run(page, () => void ask().catch(() => {}))
  }
  await untilQuiet(world)
  if (Object.values(world.pages).some(isBehind))
    world.fail('privacy', 'A tab has not learnt its user')
}

/** Whether a page shows a write that may have been applied, and that it may not send to find out. */
function isFrozen(world, { box }) {
  return unsentIn(box).some(
    ({ variables, error }, position) =>
      /^Another user/.test(error?.message) || (position && world.writes[variables.number].wasSent),
  )
}

/** Mends the network, and does what a user would: asks again for what shows an error. */
export async function settle(world) {
  const { speed } = world.network
  Object.assign(world.network, { isDown: false, isFlaky: false, speed: 'fast' })
  // A hidden page puts off the refetch of a guess.
  for (const page of Object.values(world.pages).filter(({ focus }) => !focus.get())) {
    world.causes++
    await world.loop.run(page, () => page.focus.set(true))
  }
  await wakeIdlePages(world)
  if (world.has.cookie) {
    await learnUsers(world)
    await wakeIdlePages(world)
  }
  if (!world.saysOnline) await untilQuiet(world)
  await setOnline(world, true)
  await untilQuiet(world)
  if (activePages(world).some((page) => isFrozen(world, page))) {
    await world.loop.advance(LONGEST_HOLD)
    await untilQuiet(world)
  }
  for (const page of activePages(world)) {
    const { failed } = page.session
    // Rather than go on showing an edit that has ended, the summary makes do with an old source.
    if (failed.has('list') || failed.has('profile')) failed.add('summary')
    const broken = Object.entries(page.shown).filter(
      ([name, { error }]) => error || failed.has(QUERY_OF[name]),
    )
    if (!broken.length) continue
    world.causes++
    world.log(page, `> asks again for ${broken.map(([name]) => name)}`)
    await world.loop.run(page, () => broken.forEach(([, { refetch }]) => void refetch()))
    await untilQuiet(world)
  }
  checkSignOutsWereHeard(world)
  for (const page of activePages(world)) compare(world, page)
  world.network.speed = speed
}

function differenceOf(shown, served, excused) {
  for (const id of new Set([...shown, ...served].map((row) => row.id))) {
    const [mine, theirs] = [shown, served].map((rows) => rows.find((row) => row.id === id))
    if (!mine || !theirs) {
      if (!excused.has(`${id} row`)) return mine ? `still has row ${id}` : `lacks row ${id}`
      continue
    }
    const field = Object.keys({ ...mine, ...theirs }).find(
      (field) => mine[field] !== theirs[field] && !excused.has(`${id} ${field}`),
    )
    if (field) return `has ${field} ${mine[field]} for row ${id}, not ${theirs[field]}`
  }
}

/** A merge puts an edit's new row beyond the reply's, which is right if rows arrive in order. */
function isOutOfOrder({ changes, has }, user, rows) {
  const isSorted = (rows) => newestFirst(rows).every((row, at) => row === rows[at])
  const added = changes.filter((each) => each.user === user && each.field === 'row' && each.value)
  return !isSorted(rows) && (isSorted(added.reverse()) || !(has.stream || has.tabs))
}

function servedRows({ server }, user, query, { data, hasNext }) {
  const rows = server.tables[user]
  if (query === 'detail') return [server.find(user, DETAIL)]
  if (query !== 'feed') return rows
  const end = hasNext ? Math.min(DETAIL + 1, ...rowsOf(data).map(({ id }) => id)) : 0
  return rows.filter(({ id }) => id >= end).map(brief)
}

function compare(world, page) {
  for (const [name, isVisible] of page.screens) {
    if (!isVisible || !QUERY_OF[name]) continue
    const shown = page.shown[name]
    const fail = (fault) => world.fail('quiet', `The ${name} in tab ${page.tab} ${fault}`)
    if (!shown?.data) return fail('shows nothing')
    // An entry with a pending edit puts off even the reload that would end its error.
    if (shown.error && !openWrites(world, page).size) fail(`shows ${shown.error}`)
    if (name === 'summary' && shown.data.name !== markOf(page.user)) fail('has no name')
    const served = servedRows(world, page.user, QUERY_OF[name], shown)
    const difference = differenceOf(
      rowsOf(shown.data),
      served,
      excuses(world, page, QUERY_OF[name]),
    )
    if (difference) fail(difference)
    const whole = name === 'shapes' && shapesOf(rowsOf(shown.data))
    if (whole && !isDeepStrictEqual(shown.data, whole)) fail('is at odds with itself')
    if (isOutOfOrder(world, page.user, rowsOf(shown.data))) fail('is out of order')
  }
  checkSummary(world, page)
}
