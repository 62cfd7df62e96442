// Nothing of one user is shown to, stored for or sent as another.

import { markOf, USERS } from '../server'

/** Whether a user is named anywhere in `data`. */
function names(data, user) {
  if (typeof data === 'string') return data.includes(user)
  if (typeof data !== 'object') return false
  if (Array.isArray(data)) return data.some((item) => names(item, user))
  for (const field in data) if (names(data[field], user)) return true
  return false
}

export function checkShown(world, page, what, data) {
  if (data === undefined) return
  const { user, isDropped } = page.session
  const owner = USERS.find((owner) => (isDropped || owner !== user) && names(data, owner))
  if (!owner) return
  const viewer = isDropped ? 'a tab that has heard of a sign-out' : (user ?? 'a guest')
  world.fail('privacy', `${what} shows ${owner}'s data to ${viewer}`)
}

/** For what is stored, or sent to other tabs. */
export function checkData(world, what, data) {
  const owner = USERS.find((user) => names(data, markOf(user)))
  if (!owner) return
  const other = USERS.find((user) => user !== owner && names(data, user))
  if (other) world.fail('privacy', `${what} holds ${owner}'s data, and names ${other}`)
  if (world.loop.page.session.isDropped) {
    world.fail('privacy', `${what} came from a tab that has heard of a sign-out`)
  }
}

export function checkRequest(world, { page, path, token, cookie, write }) {
  const sender = token?.split('.')[0]
  const fail = (message) => world.fail('privacy', message)
  if (sender && write && write.user !== sender) fail(`${write.user}'s write was sent as ${sender}`)
  if (sender && sender !== page.user) fail(`A request went as ${sender} in the session of another`)
  const changedAt = world.cookieChanges.at(-1) ?? -1
  if (write?.way === 'kept' && cookie && cookie !== write.user && changedAt < page.doubtedAt) {
    fail(`${write.user}'s write was sent with ${cookie}'s cookie, by a page that had reason to ask`)
  }
  if (page.session.isDropped) {
    fail(`A tab that has heard of a sign-out asked for ${path}`)
  }
}

/** Whether news from another tab means that `user` has left. */
function endsSessionOf(user, news) {
  if (news.isPlainClear) return false
  // A sign-out is of one user.
  return news.user === null ? news.from === user && !!user : news.user !== user
}

/** A tab loses its session only as it hears that another has changed its user, or been cleared. */
export function checkDrop(world, { hearing, user }) {
  const hasCause =
    hearing && (hearing.isPlainClear ? hearing.from === user : endsSessionOf(user, hearing))
  if (!hasCause) world.fail('quiet', 'A tab lost its session for no reason')
}

/** Once messages have had their time, no tab goes on with a user who has left in another. */
export function checkSignOutsWereHeard(world) {
  if (!world.has.tabs) return
  for (const page of Object.values(world.pages)) {
    const { user, startedAt, isDropped } = page.session
    const isOver = world.announcements.some(
      (news) => news.page !== page && news.at > startedAt && endsSessionOf(user, news),
    )
    if (user && isOver && !isDropped) world.fail('privacy', `Tab ${page.tab} missed a sign-out`)
  }
}
