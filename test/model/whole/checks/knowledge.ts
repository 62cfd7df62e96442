// Which of the server's changes a page has had a way to know of.

import { openWrites } from './writes'

/** Whether a session has been told of a change, or has had to load since. */
function knowsOf({ has }, session, change, query) {
  const { write, number } = change
  if (session.misled.has(change)) return false
  if (session.heard.has(change) || number < session.askedAt[query]) return true
  // Fresh data from before the session is served with no request.
  if (number < session.firstChange) return !has.fresh || !(has.persist || has.tabs || has.hydration)
  if (write?.session === session) return true
  if (session.listed.has(write) || (write?.way === 'kept' && has.tabs && !has.trusting)) return true
  // What belongs to an ended session touches no cache, so it is like a write from another device.
  if (write?.hasOutlivedSession) return false
  // A write that invalidates nothing tells other tabs only of the entries that its own tab holds.
  return has.tabs && !has.trusting && write?.state === 'ok' && !!write.session
}

/** The fields, as `id field`, in which a page may differ from the server. */
export function excuses(world, page, query?) {
  const { session } = page
  const unknown = world.changes.filter(
    (change) => change.user === session.user && !knowsOf(world, session, change, query),
  )
  const FIELDS = { add: 'row', remove: 'row', label: 'label', like: 'likes' }
  const open = [...openWrites(world, page)].map(({ id, kind }) => ({ id, field: FIELDS[kind] }))
  return new Set([...unknown, ...open].map(({ id, field }) => `${id} ${field}`))
}

/** Notes that a page has asked to load everything anew. */
export function noteInvalidation(world, { session }) {
  session.misled.clear()
  for (const change of world.changes) session.heard.add(change)
}

/** Data that counts as fresh hides what has changed since, but for the page's own writes. */
export function noteState({ rendered, changes, has }, { session }) {
  for (const change of has.fresh ? changes.slice(rendered.firstChange) : []) {
    if (change.write?.session !== session) session.misled.add(change)
  }
}

/** A late push puts back a value that has changed again since, until that change is pushed too. */
export function notePush({ changes, has, pages }, { session }, change) {
  session.heard.add(change)
  session.misled.delete(change)
  for (const later of changes.slice(change.number + 1)) {
    if (later.id !== change.id) continue
    later.wasUndone ||= later.field === change.field || change.field === 'row'
    if (later.field === change.field) session.misled.add(later)
    // A new row comes with all its fields, and entities take those to the queries of each tab.
    else if (change.field === 'row' && has.entities) {
      const told = has.tabs ? Object.values(pages).map((page) => page.session) : [session]
      for (const each of told) if (!each.heard.has(later)) each.misled.add(later)
    }
  }
}
