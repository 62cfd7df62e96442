// No accepted write is lost or applied twice: on the server, and on screen after every task.

import { DETAIL, QUERIES, receipt, rowsOf } from '../app/queries'
import { QUERY_OF } from '../app/screens'
import { FIRST_IDS, PINNED } from '../server'
import { checkShown } from './privacy'

/** The writes that an outbox lists, but for those that name no user. */
export const unsentIn = (box) => box?.unsent().filter(({ variables }) => variables) ?? []

/** The writes whose edits a page should be showing as guesses. */
export function openWrites(world, { session, box }) {
  const unsent = unsentIn(box).map(({ variables }) => world.writes[variables.number])
  const own = world.writes.filter((write) => write.session === session && write.state === 'pending')
  return new Set([...unsent, ...own])
}

const errorOf = ({ box }, { number }) =>
  unsentIn(box).find(({ variables }) => variables.number === number)?.error

/** Whether a query may lack a write for now. One that has been refused since its reply shows again. */
function mayLack(world, page, name, write) {
  const { hidden, owed, predated } = page.session
  const error = errorOf(page, write)
  const isHiddenBy = (writes) =>
    writes?.has(write) && !(error?.status === 503 && error !== writes.get(write))
  // An entity is the same in every query.
  const replies = world.has.entityEdits ? Object.values(hidden) : [hidden[name]]
  if (owed[name]?.includes(write) || replies.some(isHiddenBy)) return true
  const isOutdone = world.changes.some((change) => change.write === write && change.wasUndone)
  return write.state === 'ok' && (predated[name]?.includes(write) || isOutdone)
}

/** Notes what a load allows and demands of the rows, once it has landed. */
export function noteLoad(world, session, name, { type, entry, reason }) {
  const { writes, server, has, loop } = world
  const last = session.loads[name]
  if (type === 'success' && !last?.isPage) session.predated[name] = []
  else if (type === 'update' && !(name in session.predated) && entry.data)
    session.predated[name] = [...writes]
  if (type === 'evict') delete session.predated[name]
  if (type === 'evict' || type === 'remove') delete session.floors[name]
  if (last && /^(abort|success|error)$/.test(type)) {
    Object.assign(last, { wasAborted: type === 'abort', endedAt: loop.now })
  }
  if (type === 'load' && session.user) {
    session.loads[name] = {
      isSequel: last?.wasAborted || last?.endedAt === loop.now || reason === 'load',
      doneBefore: new Set(writes.filter(({ state }) => state === 'ok')),
      isPage: reason === 'page',
      bringsNewRows: reason === 'page' || entry.data === undefined,
      votes: server.find(session.user, DETAIL).votes,
      writeCount: openWrites(world, session.page).size ? -1 : writes.length,
    }
  }
  const load = type === 'success' && session.loads[name]
  if (!load) return
  session.loaded.add(name)
  // A load that follows another lands whatever has happened meanwhile. Its rows may lack a write
  // that has never shown on them, until the next load.
  if (!load.isPage) session.owed[name] = []
  if (load.isSequel && load.bringsNewRows) {
    const missed = writes.filter((write) => write.state === 'ok' && !load.doneBefore.has(write))
    session.owed[name] = [...(session.owed[name] ?? []), ...missed]
  }
  // A reply shows as it was sent, without the updates of the writes that it may include.
  const open = openWrites(world, session.page)
  const mayBeIncluded = (write) =>
    open.has(write)
      ? write.wasSent || has.slowHeaders || has.auth || write.session !== session
      : open.size && !load.doneBefore.has(write)
  // An entity that only one more page has brought shows as it was sent, too.
  if (!load.isPage || has.entityEdits)
    session.hidden[load.isPage ? 'page' : name] = new Map(
      writes.filter(mayBeIncluded).map((write) => [write, errorOf(session.page, write)]),
    )
  // The documented limit: one more page that is loaded under a `likes + 1` may include it already.
  const oldest = writes.findIndex((write) => write.state === 'pending')
  for (const write of oldest >= 0 && load.isPage ? writes.slice(oldest) : []) {
    write.mayCountTwice ||= write.timesApplied && !write.wasKnown
  }
  if (load.writeCount !== writes.length || (name !== 'list' && name !== 'detail')) return
  for (const other of has.entities && !has.gc ? ['list', 'detail'] : [name]) {
    session.floors[other] = Math.max(session.floors[other] ?? 0, load.votes)
  }
}

/** What a page's rows are judged by. */
function expectations(world, page) {
  const { session } = page
  const open = openWrites(world, page)
  const writes = world.writes.filter(({ user }) => user === session.user)
  const isDone = (write) => write.session === session && write.state === 'ok'
  // A push, another tab or a copy may bring the new count while the write is pending.
  const { stream, tabs, persist, hydration } = world.has
  const isReported = stream || tabs || persist || hydration
  return {
    writes,
    mustShow: writes.filter((write) => open.has(write) || isDone(write)),
    mayShow: writes.filter((write) => open.has(write) || write.timesApplied),
    mayCountTwice: (write) =>
      write.session &&
      write.timesApplied &&
      (write.mayCountTwice || write.session !== session || isReported),
  }
}

const to = (writes, kind, id) => writes.filter((write) => write.kind === kind && write.id === id)

function faultOfRow({ id, label, likes }, { mustShow, mayShow, mayCountTwice }) {
  if (to(mustShow, 'remove', id).length) return `shows row ${id}, which was removed`
  if (!FIRST_IDS.includes(id) && !to(mayShow, 'add', id).length) {
    return `shows row ${id}, which was never added`
  }
  const last = to(mustShow, 'label', id).at(-1)?.label ?? 0
  const isKnown = !label || to(mayShow, 'label', id).some((write) => write.label === label)
  if (label < last || !isKnown) return `shows label ${label} for row ${id}, not ${last}`
  const possible = to(mayShow, 'like', id)
  const least = to(mustShow, 'like', id).length
  const most = possible.length + possible.filter(mayCountTwice).length
  if (likes < least) return `shows too few likes for row ${id}: ${likes}, not ${least}`
  if (likes > most) return `shows too many likes for row ${id}: ${likes}, not ${most}`
}

/** All rows from the id `downTo` up must be there. */
function faultOfRows(rows, downTo, expected) {
  const ids = rows.map(({ id }) => id)
  if (new Set(ids).size < ids.length) return `shows a row twice: ${ids}`
  const added = expected.mustShow.filter(({ kind }) => kind === 'add').map(({ id }) => id)
  const missing = [...added, ...FIRST_IDS].find(
    (id) => id >= downTo && !ids.includes(id) && !to(expected.mayShow, 'remove', id).length,
  )
  if (missing) return `has lost row ${missing}`
  for (const row of rows) {
    const fault = faultOfRow(row, expected)
    if (fault) return fault
  }
}

function endOfFeed(page, { cursors, pages }) {
  if (page.shown.feed?.hasNext === false) return 0
  return Math.min(DETAIL + 1, cursors.at(-1), ...pages.flat().map(({ id }) => id))
}

function checkVotes(world, { session }, cached) {
  const votesById = {}
  // A pending row's entities catch up when its write ends, or one that lies under it.
  const isPending = (id) => !FIRST_IDS.includes(id) && openWrites(world, session.page).size
  for (const name of ['list', 'feed', 'detail']) {
    for (const { id, votes } of rowsOf(cached[name]) ?? []) {
      if (id === DETAIL && votes < session.floors[name]) {
        world.fail('writes', `The ${name} went back to older votes`)
      }
      if (world.has.entities && !isPending(id) && (votesById[id] ??= votes) !== votes) {
        world.fail('writes', `The ${name} is out of step with the others in row ${id}`)
      }
    }
  }
}

function checkDepth(world, { session, shown: { feed } }) {
  const depth = feed?.data?.cursors.filter((cursor) => cursor !== PINNED).length
  if (depth < session.depth && feed.hasNext) {
    world.fail('writes', `The feed went from ${session.depth} pages to ${depth}`)
  }
  session.depth = depth
}

/** A tab that was there to hear of a kept write's success never takes its edits back. */
export function checkUndo(world, { user, startedAt, isDropped }, { number }) {
  const write = world.writes[number]
  const wasThere = user === write.user && startedAt < write.madeAt && !isDropped
  if (write.state === 'ok' && wasThere) {
    world.fail('writes', `Write ${number} was undone, though it has succeeded`)
  }
}

/** Runs after each of a page's tasks. */
export function checkScreens(world, page) {
  const { client, session, shown, box } = page
  for (const { key, stored, variables } of unsentIn(box)) {
    world.writes[variables.number].key = key
    world.writes[variables.number].wasStored ||= stored
    session.listed.add(world.writes[variables.number])
    checkShown(world, page, 'The outbox', variables.user)
  }
  // Most tasks are the browser's own. What changes unannounced is found after the next event.
  if (!page.hasNews) return
  page.hasNews = false
  const cached = {}
  for (const name in QUERIES) cached[name] = client.get(QUERIES[name])
  for (const name in cached) {
    if (cached[name] === session.checked[name] && !session.isDropped) continue
    checkShown(world, page, `The cached ${name}`, (session.checked[name] = cached[name]))
  }
  checkShown(world, page, 'The cached receipt', client.get(receipt))
  for (const name in shown) {
    const { data, error } = shown[name]
    if (QUERY_OF[name] && data !== cached[QUERY_OF[name]] && !(name === 'suspense' && error)) {
      world.fail('quiet', `The ${name} screen is behind the cache`)
    }
  }
  if (!session.user || session.isDropped) return

  const expected = expectations(world, page)
  for (const name of ['list', 'feed', 'detail', 'shapes']) {
    const data = cached[name]
    if (!data) continue
    const downTo = name === 'feed' ? endOfFeed(page, data) : name === 'detail' ? Infinity : 0
    const mustShow = expected.mustShow.filter((write) => !mayLack(world, page, name, write))
    const fault = faultOfRows(rowsOf(data), downTo, { ...expected, mustShow })
    if (fault) world.fail('writes', `The ${name} ${fault}`)
    if (name === 'shapes' && data.pair.length !== 2)
      world.fail('writes', `The pair is ${data.pair}`)
  }
  checkVotes(world, page, cached)
  checkDepth(world, page)
}

/** A query that is built on others follows them a little later, so it is judged when it rests. */
export function checkSummary(world, page) {
  const { data, fetching, error } = page.shown.summary ?? {}
  // It makes do with a source that fails only if that came from storage, and no server answers.
  if (error && (page.session.loaded.has('profile') || world.has.tabs || error.status)) return
  if (!data || fetching || page.session.isDropped) return
  const mustShow = [...openWrites(world, page)].filter(
    (write) => write.madeAt < world.loop.now && !mayLack(world, page, 'list', write),
  )
  const { writes } = expectations(world, page)
  const lenient = { mustShow, mayShow: writes, mayCountTwice: () => true }
  const fault = faultOfRows(data.rows, 0, lenient)
  if (fault) world.fail('writes', `The summary ${fault}`)
}

/** For the end, when each user has been back for long enough to send all that was kept. */
export function checkDeliveries(world) {
  for (const write of world.writes) {
    const { number, kind, state, fate, session, timesApplied = 0 } = write
    const fail = (fault) => world.fail('writes', `Write ${number}, a ${kind}, ${fault}`)
    if (timesApplied > 1) fail('was applied twice')
    if (state === 'ok' && !timesApplied) fail('succeeded, and was never applied')
    if (write.wasStored && fate !== 'refused' && !timesApplied) fail('was stored, and then lost')
    if (state === 'pending' && !session.page.isClosed) fail('never ended')
  }
  // A page's kept writes, and its queued ones that got their replies, arrive in order.
  const applied = world.changes.map(({ write }) => write).filter((write) => write?.session)
  applied.forEach((write, position) => {
    const overtakes = ({ session, way, number }) =>
      session === write.session && way === write.way && number > write.number
    if (
      write.way !== 'direct' &&
      write.state === 'ok' &&
      applied.slice(0, position).some(overtakes)
    ) {
      world.fail('writes', `Write ${write.number} was overtaken in its queue`)
    }
  })
}
