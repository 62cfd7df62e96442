// All that can happen in a scenario. A step is its name and its arguments, as words.

import { createClient, dehydrate, hydrate, mutate, toScriptJson } from 'react-freshet'
import { routeLoader } from 'react-freshet/router'
import { isSettledOn, mayChangeCookie, mayGoOffline, setCookie } from './app/cookie'
import { changeUser, clear, createPage, startPage } from './app/page'
import { detail, DETAIL, list, QUERIES } from './app/queries'
import { QUERY_OF } from './app/screens'
import { noteInvalidation, noteState } from './checks/knowledge'
import { checkShown } from './checks/privacy'
import { setOnline, settle } from './checks/quiet'
import { runTraffic } from './checks/traffic'
import { ORIGIN } from './network'
import { writeElsewhere, writeHere } from './writes'

/** What a user or the app does in a page. Steps that are joined by `+` run in one tick. */
export const PAGE_STEPS = {
  show(_, page, name) {
    page.screens.set(name, true)
    page.render()
  },
  hide({ has }, page, name) {
    if (has.activity && page.screens.get(name)) page.screens.set(name, false)
    else page.screens.delete(name)
    // A load is given up with its last reader.
    delete page.session.askedAt[QUERY_OF[name]]
    page.render()
  },
  refetch: (_, page, name) => void page.shown[name]?.refetch?.(),
  next: (_, page) => void page.shown.feed?.fetchNext(),
  previous: (_, page) => void page.shown.feed?.fetchPrevious(),
  invalidate(world, page, name) {
    if (name === 'all') noteInvalidation(world, page)
    void page.client.invalidate(QUERIES[name])
  },
  blur({ loop }, page) {
    page.blurredAt = loop.now
    page.focus.set(false)
  },
  focus(_, page) {
    if (!page.focus.get()) page.doubtedAt = Math.max(page.doubtedAt, page.blurredAt)
    page.focus.set(true)
  },

  /** `way` is `direct`, `queued` or `kept`. */
  write(world, page, way, kind, id, fate, reply) {
    if (!page.user || (world.has.cookie && !isSettledOn(world, page))) return
    if (way === 'kept' && !page.box) way = 'direct'
    const fields = { way, kind, id: +id, fate, hasResult: reply !== 'bare' }
    writeHere(world, page, fields, (variables) =>
      mutate(page.client, page.mutations[way], variables),
    )
  },
  /** A draft, which is saved a little later, or when its editor goes. */
  type(world, page) {
    const { user, session } = page
    if (!user || (world.has.cookie && !isSettledOn(world, page))) return
    const fields = { user, way: 'direct', kind: 'label', id: DETAIL, fate: 'ok', hasResult: true }
    page.shown.editor?.save((send) => {
      const isOver = user !== page.user
      writeHere(world, page, isOver ? { ...fields, session } : fields, send)
    })
  },

  signIn: (world, page, user) => changeUser(world, page, user),
  signOut: (world, page) => changeUser(world, page, null),
  clear,
  /** The page's session ends on the server, so its next refresh fails. */
  revoke(world, page) {
    if (!world.has.auth) return
    page.isRevoked = true
    world.server.expireTokens()
  },

  /** Takes the server's last render, whenever and for whomever that was made. */
  hydrate(world, page) {
    const { rendered } = world
    // While the user is pending, a state shows whoever's it is.
    if (!rendered || (world.has.cookie && rendered.user !== page.user)) return
    noteState(world, page)
    hydrate(page.client, rendered.state)
  },

  navigate(world, page) {
    const { client, saved, session } = page
    const request = { url: `${ORIGIN}/`, signal: new AbortController().signal }
    const isCutOff = () => world.network.isDown && page.session === session
    const wasCutOff = isCutOff() && !world.has.tabs && !world.has.hydration
    routeLoader(
      client,
      () => list,
    )({ request, params: {} }).then(
      (data) => checkShown(world, page, 'A route', data),
      async ({ status }) => {
        const hadLoaded = session.loaded.has('list')
        await saved?.ready
        const isFromReply = !hadLoaded && session.loaded.has('list')
        if (wasCutOff && isCutOff() && !status && client.get(list) && !isFromReply) {
          world.fail('landing', 'A route failed offline, though its data was stored')
        }
      },
    )
  },
}

/** Opens a page in a tab. `start` is `rendered` for one from the server, or `route`. */
export async function open(world, tab, screens = new Map(), start?) {
  const page = (world.pages[tab] = createPage(world, tab, screens))
  const { rendered } = world
  const state = start === 'rendered' && rendered?.user === world.storedUser && rendered.state
  await world.loop.run(page, () => {
    startPage(world, page, state || undefined)
    if (start === 'route') PAGE_STEPS.navigate(world, page)
  })
  return page
}

async function reload(world, page, start?) {
  await world.browser.closePage(page, start === 'crash')
  await open(
    world,
    page.tab,
    new Map([...page.screens].filter(([, isVisible]) => isVisible)),
    start,
  )
}

/** Has a page take up `user`, in the way that the docs advise. */
export async function bringBack(world, page, user) {
  if (world.has.cookie) return world.loop.run(page, () => changeUser(world, page, user))
  if (user === page.user && !page.session.isDropped && user === world.storedUser) return
  await world.loop.run(page, () => {
    // A tab that has not heard of the other user shows no sign-in form before a sign-out.
    if (user === page.user && !page.session.isDropped) changeUser(world, page, null)
    changeUser(world, page, user)
  })
  world.storedUser = user
}

/** What happens to a tab, and takes more than one task. */
export const TAB_STEPS = {
  reload,
  async close(world, page) {
    delete world.pages[page.tab]
    await world.browser.closePage(page)
  },
  follow: (world, page) => bringBack(world, page, world.storedUser),
  traffic: runTraffic,
}

/** What happens outside the browser. */
export const WORLD_STEPS = {
  wait: ({ loop }, ms) => loop.advance(+ms),
  settle,
  elsewhere(world, kind, id) {
    if (world.storedUser) writeElsewhere(world, world.storedUser, kind, +id)
  },
  /** A change that is not pushed. */
  vote({ server, storedUser: user }) {
    if (user) server.vote(user)
  },
  /** `lying` is a network that works, on a device that says it is offline. */
  async network(world, state) {
    const { network, has } = world
    if (has.cookie && (state === 'offline' || state === 'down') && !mayGoOffline(world)) return
    network.isDown = state === 'offline' || state === 'down'
    network.isFlaky = state === 'flaky' || state === 'lying'
    network.speed = state === 'fast' || state === 'steady' ? state : 'mixed'
    if (network.isDown) network.dropFeeds()
    await setOnline(world, state !== 'offline' && state !== 'lying')
  },
  /** The cookie changes unseen: it expires, or another app of the site signs someone in. */
  cookie(world, user) {
    if (mayChangeCookie(world)) setCookie(world, user === 'nobody' ? null : user)
  },
  drop: ({ network }) => network.dropFeeds(),
  expire: ({ has, server }) => has.auth && server.expireTokens(),
  /** A server renders the page for whoever signed in last. */
  async render(world) {
    const { storedUser: user, server, has, changes } = world
    if (!user || !has.hydration) return
    const client = createClient({
      baseUrl: ORIGIN,
      user,
      fetch: async (url) => ({ json: async () => server.read(user, url.slice(ORIGIN.length)) }),
    })
    await Promise.all([client.fetch(list), client.fetch(detail)])
    world.rendered = { user, state: toScriptJson(dehydrate(client)), firstChange: changes.length }
    // Two renders in one millisecond could not be told apart.
    await world.loop.advance(1)
  },
}
