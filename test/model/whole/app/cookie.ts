// The app with a session cookie, which all tabs share. It learns its user from the server.

import { getUser, mutate, userFrom } from 'react-freshet'

export const whoAmI = { url: '/whoami' }
const signIn = { request: (user) => ({ url: '/cookie', body: { user } }), invalidates: [whoAmI] }

/** As the docs advise, a request says whom it is for, and the server refuses it under another's cookie. */
export const cookieOptions = (page) => ({
  user: userFrom(whoAmI, ({ id }) => id),
  headers: () => ({
    'x-user': getUser(page.client).id === null ? 'guest' : getUser(page.client).id,
  }),
})

const isPending = ({ client }) => getUser(client).status === 'pending'

/** Whose data a page should show: its user's, and until it has one the cookie's. */
export const userOfPage = (world, page) =>
  isPending(page) ? world.storedUser : getUser(page.client).id

/** Runs after each of a page's tasks. A first answer names the session, which goes on. */
export function followUser(world, page) {
  page.user = page.session.user = userOfPage(world, page)
  if (getUser(page.client).status === 'known') world.lastKnown = page.user
}

const wouldAssumeOwnUser = ({ lastKnown }, { user }) =>
  lastKnown === undefined || lastKnown === user

/** Whether a page's user is the one that it would assume. If not, the model could not say whose a write is. */
export const isSettledOn = (world, page) =>
  !isPending(page) || !world.network.isDown || wouldAssumeOwnUser(world, page)

/** The same for a write that has been made: no page that has one may come to assume another user. */
export const mayGoOffline = (world) =>
  Object.values(world.pages).every(
    (page) => !isPending(page) || !page.box?.unsent().length || wouldAssumeOwnUser(world, page),
  )

/** No client can tell whose data it has loaded if the cookie changes before its first answer. */
export const mayChangeCookie = (world) => !Object.values(world.pages).some(isPending)

export function setCookie(world, user) {
  world.log(undefined, `the cookie is now ${user}'s`)
  world.storedUser = user
  world.cookieChanges.push(world.loop.now)
}

/** Signs in, or with `null` out, by a write. */
export const signInByWrite = (page, user) => void mutate(page.client, signIn, user).catch(() => {})
