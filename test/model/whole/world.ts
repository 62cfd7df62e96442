import { openBrowser } from './browser/globals'
import { followUser, userOfPage } from './app/cookie'
import { nameOf, rowsOf } from './app/queries'
import { checkData, checkDrop, checkRequest, checkShown } from './checks/privacy'
import { notePush } from './checks/knowledge'
import { countRequest } from './checks/requests'
import { checkScreens, checkUndo, noteLoad } from './checks/writes'
import { createNetwork } from './network'
import { createServer, USERS } from './server'

/** A server, a network and a browser, with a record of all that happens in them. */
export function createWorld({ seed, features }, trace?) {
  const has = Object.fromEntries(features.map((feature) => [feature, true]))
  const browser = openBrowser({
    seed,
    afterTask(page) {
      if (has.cookie && page.client) followUser(world, page)
      checkScreens(world, page)
    },
    onData: (what, data) => checkData(world, what, data),
  })
  const { loop } = browser

  const world = {
    seed,
    has,
    browser,
    loop,
    /** The first fault, as `{ check, message }`. */
    fault: undefined,
    /** The open pages, by tab. */
    pages: {},
    /** Who signed in last, as the app keeps it in localStorage or in a cookie. */
    storedUser: USERS[0],
    /** When the cookie has changed. */
    cookieChanges: [],
    saysOnline: true,
    /** Every write so far, those from other devices included. */
    writes: [],
    /** Every change that the server has made. */
    changes: [],
    /** Every time that a page has told the others of a change of user. */
    announcements: [],
    /** Counts the steps, pushes and writes' requests, any of which may be a reason to load. */
    causes: 0,
    /** When a page last edited its data, or put it in doubt. */
    editedAt: -Infinity,

    fail(check, message) {
      if (loop.page?.isClosed) return
      world.log(loop.page, `FAULT: ${message}`)
      world.fault ??= { check, message }
    },
    log: (page, text) =>
      world.fault || trace?.(`${`${loop.now}`.padStart(6)} ${page?.tab ?? ' '} ${text}`),

    /** A session is a page's time with one user, from its start or a sign-in or a clear. */
    beginSession(page) {
      page.session = {
        page,
        user: page.user,
        startedAt: loop.now,
        /** How many changes the server had made by then. */
        firstChange: world.changes.length,
        /** Whether it has heard that another tab has ended it. */
        isDropped: false,
        /** Whether it began with another tab's `clear()`, and has loaded nothing by itself. */
        isIdle: false,
        /** The changes that it has been told of, and those that it has been told wrongly about. */
        heard: new Set(),
        misled: new Set(),
        /** The kept writes that its outbox has listed. */
        listed: new Set(),
        /** For each query, how many changes there had been when a screen last had it load. */
        askedAt: {},
        /** The queries that it has had a reply for. */
        loaded: new Set(),
        /** The queries whose last load has failed. */
        failed: new Set(),
        /** Whether each query had failed when its last load began. */
        wasFailed: {},
        /** The load of each query that is under way. */
        loads: {},
        /** For each query, the finished writes that it may lack until its follow-up lands. */
        owed: {},
        /** For each query, the writes that its last reply may have included, and so may not show. */
        hidden: {},
        /** For each query with data from elsewhere, the writes that had begun when that came. */
        predated: {},
        /** The data of each query that was last found to be its user's. */
        checked: {},
        /** The fewest votes that each query may show. */
        floors: {},
      }
    },

    onRequest(request) {
      world.log(request.page, `asks for ${request.path} as ${request.token} ${request.body ?? ''}`)
      if (request.write) {
        request.write.wasSent = true
        world.causes++
      }
      checkRequest(world, request)
      countRequest(world, request)
    },

    onPush(page, { number, text }) {
      world.log(page, `was pushed change ${number}`)
      world.causes++
      notePush(world, page, world.changes[number])
      checkShown(world, page, 'The stream', text)
    },

    onCommit(page, name, shown) {
      if (has.cookie) followUser(world, page)
      page.shown[name] = shown
      page.hasNews = true
      if (trace) world.log(page, `${name} shows ${describe(name, shown)}`)
      checkShown(world, page, `The ${name}`, shown.data)
    },

    onEvent(page, { type, entry, reason, mutation }) {
      const name = entry && nameOf(entry)
      page.hasNews = true
      if (trace) world.log(page, `  (${[type, name, reason].filter(Boolean).join(' ')})`)
      const { session } = page
      if (type === 'clear') page.hasCleared = true
      if (type === 'clear' && has.cookie) {
        page.user = userOfPage(world, page)
        world.beginSession(page)
        world.causes++
        // It cannot tell another tab's `clear()` from a change of user.
        page.session.isIdle = true
      } else if (
        type === 'clear' &&
        !page.isEndingSession &&
        !page.user &&
        !page.hearing?.isPlainClear
      ) {
        // A guest's tab reloads.
        world.beginSession(page)
        world.causes++
        page.session.isUnnamed = true
      } else if (type === 'clear' && session.isDropped && page.hearing?.user === page.user) {
        world.beginSession(page)
        world.causes++
      } else if (type === 'clear' && !page.isEndingSession) {
        checkDrop(world, page)
        // The user is still the same, so the tab only forgets, and its hooks wait to be asked.
        if (page.hearing?.isPlainClear && !session.isDropped) {
          world.beginSession(page)
          page.session.isIdle = true
        } else session.isDropped = true
      }
      // One more page makes up for no failed reload, and nor does a load that is given up.
      if (type === 'load' && reason !== 'page')
        session.wasFailed[name] = session.failed.delete(name)
      if (type === 'abort' && session.wasFailed[name]) session.failed.add(name)
      if (/^(mount|refetch|invalidate|focus|reconnect)$/.test(reason) && name !== 'summary') {
        session.askedAt[name] = world.changes.length
      }
      if (type === 'mutate-error' && mutation.variables?.kind)
        checkUndo(world, session, mutation.variables)
      if (type === 'error') session.failed.add(name)
      if (type === 'set' || type === 'invalidate') world.editedAt = loop.now
      noteLoad(world, session, name, { type, entry, reason })
    },
  }

  world.server = createServer((change) => {
    const { user, id, field, value } = change
    change.number = world.changes.push(change) - 1
    change.at = loop.now
    const what = field === 'row' ? (value ? 'added' : 'removed') : `${field} = ${value}`
    world.log(undefined, `change ${change.number}: ${user}'s row ${id} ${what}`)
    if (field !== 'votes') world.network.push(change)
  })
  world.network = createNetwork(world)
  return world
}

/** Rows as `id:label/likes/votes`, with a bar between pages. */
function describe(name, { data, error, fetching, paused, status, hasNext }) {
  if (name === 'live' || name === 'editor') return status ?? ''
  const row = ({ id, label, likes, votes }) => `${id}:${label}/${likes}/${votes}`
  const pages = data?.pages ?? (data ? [rowsOf(data)] : [])
  const notes = [fetching && 'fetching', paused && 'paused', hasNext && 'more', error?.message]
  const rows = pages.map((page) => page.map(row).join(' ')).join(' | ')
  return `[${rows}] ${notes.filter(Boolean).join(', ')}`
}
