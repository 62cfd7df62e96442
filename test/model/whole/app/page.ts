import { createClient, hydrate } from 'react-freshet'
import { syncEntities } from 'react-freshet/entities'
import { auth } from 'react-freshet/middleware'
import { outbox, persist, syncTabs } from 'react-freshet/offline'
import { createSwitch } from '../../../cache/switch'
import { ORIGIN } from '../network'
import { cookieOptions, signInByWrite } from './cookie'
import { defineMutations } from './mutations'
import { changes } from './queries'
import { createRenderer } from './screens'

export const RETRY_DELAY = 100

/** One visit to the app, in one tab. Its token is in its own memory. */
export function createPage(world, tab, screens) {
  const page = {
    tab,
    has: world.has,
    /** Whether each screen is visible, by name. */
    screens,
    /** What each visible screen has last committed. */
    shown: {},
    /** When it last had reason to ask who its user is, before it sends a kept write. */
    doubtedAt: world.loop.now,
    listeners: [],
    /** The count of its requests, by path. */
    requests: {},
    focus: createSwitch(),
    online: createSwitch(world.saysOnline),
    mutations: defineMutations(world),
    changes: changes(world, (change) => world.onPush(page, change)),
    onCommit: (name, shown) => world.onCommit(page, name, shown),
    onCrash: (error) => world.fail('errors', `A render threw ${error}`),
  }
  return page
}

function credentialsOf(world, page) {
  if (world.has.cookie) return cookieOptions(page)
  if (!world.has.auth) {
    const headers = () => ({ authorization: page.token && `Bearer ${page.token}` })
    return { headers: world.has.slowHeaders ? () => pause(30).then(headers) : headers }
  }
  const middleware = auth({
    token: () => page.token,
    async refresh({ request }) {
      page.token = await request({ url: '/session', body: { user: page.user } })
    },
    onFailure: () => page.user && changeUser(world, page, null),
  })
  return { middleware: [middleware] }
}

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms))

function takeUser(world, page, user) {
  Object.assign(page, { user, token: user && world.server.issueToken(user), isRevoked: false })
}

/** Runs the app's start-up code, for whoever signed in last. */
export function startPage(world, page, state?) {
  const { has } = world
  takeUser(world, page, world.storedUser)
  world.beginSession(page)
  const client = (page.client = createClient({
    baseUrl: ORIGIN,
    user: page.user,
    ...credentialsOf(world, page),
    fetch: (input, init) => world.network.fetch(page, input, init),
    staleTime: has.fresh ? 60_000 : 0,
    gcTime: has.gc ? 300 : Infinity,
    retry: has.retry ? 1 : 0,
    retryDelay: RETRY_DELAY,
    focusSource: page.focus,
    onlineSource: page.online,
    onError(error, { kind }) {
      if (kind !== 'read' && kind !== 'write') world.fail('errors', `Reported: ${error}`)
      if (has.clearOn401 && error.status === 401 && !page.user) clear(world, page)
    },
  }))
  client.subscribe((event) => world.onEvent(page, event))
  if (has.entities)
    syncEntities(client, {
      identify: ({ id, votes }) => (id && votes >= 0 ? `row:${id}` : undefined),
    })
  if (has.persist) page.saved = persist(client)
  if (has.tabs) syncTabs(client)
  if (has.outbox) page.box = outbox(client, { mutations: { kept: page.mutations.kept } })
  hydrate(client, state)
  page.render = createRenderer(page)
  page.render()
}

/** `news` is what the other tabs should learn from it, if anything. */
function endSession(world, page, news, end) {
  const { session } = page
  world.beginSession(page)
  page.announcing = news && { ...news, page, at: world.loop.now }
  page.isEndingSession = true
  page.hasCleared = false
  end()
  // A `clear()` that would loop does nothing.
  if (!page.hasCleared) page.session = Object.assign(session, { user: page.user })
  else if (news) world.announcements.push(page.announcing)
  page.isEndingSession = page.announcing = undefined
}

export function clear(world, page) {
  const { client, session, user } = page
  if (world.has.cookie) return client.clear()
  const isLocked = session.isDropped
  endSession(world, page, !isLocked && { isPlainClear: true, from: user }, () => {
    Object.assign(page.session, { isDropped: isLocked, isUnnamed: session.isUnnamed })
    client.clear()
  })
}

/** Signs in, or with `null` out. Pages that open from now on start as that user. */
export function changeUser(world, page, user) {
  const { client, session } = page
  if (world.has.cookie) return signInByWrite(page, user)
  const hasHeard = session.isDropped || session.isUnnamed
  if (user === page.user && !hasHeard) return
  // A tab that was left behind signs out nobody else.
  if (user || page.user === world.storedUser) world.storedUser = user
  const from = page.user
  // A tab that has heard of a change harms no other by following it, or by coming back.
  const isCatchUp = hasHeard && [null, from, page.heardUser].includes(user)
  takeUser(world, page, user)
  endSession(world, page, !isCatchUp && { from, user }, () => client.setUser(user))
  page.render()
}
