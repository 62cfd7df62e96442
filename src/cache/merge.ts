// A three-way merge: what a reply brought, with what was edited while it was on its way.

import { hash } from './hash'
import { share } from './share'
import { isPlainObject, type Fields } from '../shared/values'

/** The data before the edits, the data after them, and the reply. */
type Trio<T = unknown> = [before: T, edited: T, reply: T]

/** The outcome of `merge`. */
export interface Merged {
  data: unknown
  /** Whether both sides changed the same thing, so that only the server knows what is right. */
  hasConflict: boolean
  /** Whether both sides put rows in one place, where the edit's have been taken for the later. */
  hasTie: boolean
}

/** An array's items by `id`, or else by value. Equal ones are told apart by their number. */
function itemsOf(items: unknown[]): Map<string, unknown> {
  const counts = new Map<string, number>()
  return new Map(
    items.map((item) => {
      let name = ''
      try {
        const id = (item as Fields | undefined)?.id
        name = id == null ? hash(item) : `#${hash(id)}`
      } catch {
        // What cannot be compared by value is known by its number alone.
      }
      const count = (counts.get(name) ?? 0) + 1
      counts.set(name, count)
      return [`${count} ${name}`, item]
    }),
  )
}

/**
 * `reply` with the changes from `before` to `edited`. Where both changed a value, the edit wins,
 * unless `isReplyNewer`.
 */
export function merge(
  before: unknown,
  edited: unknown,
  reply: unknown,
  isReplyNewer?: boolean,
): Merged {
  /** Deeper data is taken whole, which ends any cycle. */
  const MAX_DEPTH = 32
  let hasConflict = false
  let hasTie = false

  /** In a list, `peers` holds the values at this place in every page, since rows change pages. */
  function mergeValue(trio: Trio, depth: number, peers?: Trio<unknown[]>): unknown {
    const [before, edited, reply] = trio
    const isUnedited = Object.is(before, edited)
    if (isUnedited && !peers) return reply
    const areAll = (isKind: (value: unknown) => boolean): boolean =>
      depth < MAX_DEPTH && isKind(edited) && isKind(reply)
    if (areAll(Array.isArray)) return mergeItems(trio, depth + 1, peers)
    if (areAll(isPlainObject)) return mergeFields(trio, depth + 1, peers)
    if (isUnedited) return reply

    const isEqual = (one: unknown): boolean => Object.is(share(one, reply), one)
    // A count that went from 1 to 2 on both sides may stand at 3.
    const isCount = typeof before === 'number'
    if (isEqual(before)) return edited
    hasConflict ||= isCount || !isEqual(edited)
    return isReplyNewer ? reply : edited
  }

  function mergeFields(trio: Trio, depth: number, peers?: Trio<unknown[]>): Fields {
    const [before, edited, reply] = trio.map(Object) as Trio<Fields>
    const pick = (values: unknown[], name: string): unknown[] =>
      values.map((value) => (value as Fields | undefined)?.[name])
    const isList = Array.isArray(edited.cursors) && Array.isArray(reply.cursors)
    const depthOf = (list: Fields): unknown => (list.pages as unknown[] | undefined)?.length
    // The edit has added or dropped pages, so the reply's are no longer the ones that the list holds.
    if (isList && before.pages && depthOf(before) !== depthOf(edited)) {
      hasConflict = true
      return edited
    }

    const fields = Object.keys({ ...reply, ...edited }).map((name): [string, unknown] => {
      const inner = pick([before, edited, reply], name) as Trio
      const innerPeers = peers?.map((values) => pick(values, name)) as typeof peers
      if (isList && name === 'cursors') return [name, reply.cursors]
      const arePages = isList && name === 'pages' && inner.every(Array.isArray)
      if (arePages) return [name, mergePages(inner as Trio<unknown[]>, depth)]
      return [name, mergeValue(inner, depth, innerPeers)]
    })
    return Object.fromEntries(fields.filter(([, value]) => value !== undefined))
  }

  function mergePages(pages: Trio<unknown[]>, depth: number): unknown[] {
    const [before, edited, reply] = pages
    return reply.map((page, at) =>
      mergeValue([before[at] ?? page, edited[at] ?? before[at] ?? page, page], depth, pages),
    )
  }

  function mergeItems(trio: Trio, depth: number, peers?: Trio<unknown[]>): unknown[] {
    const toItems = (value: unknown): Map<string, unknown> =>
      itemsOf(Array.isArray(value) ? value : [])
    const own = trio.map(toItems) as Trio<Map<string, unknown>>
    const all = peers?.map((values) => toItems(values.filter(Array.isArray).flat())) ?? own
    const [before, edited, reply] = all as typeof own
    const editedNames = [...own[1].keys()]

    const pagesByEdit = peers?.slice(0, 2).map((values) => values.map(toItems)) ?? []
    /** Whether the edit has taken a row to another page. It goes there, wherever the reply has it. */
    const isMoved = (name: string): boolean => {
      const [from, to] = pagesByEdit.map((pages) => pages.findIndex((page) => page.has(name)))
      return from !== to && before.has(name) && edited.has(name)
    }

    let names = [...own[2].keys()].filter(
      (name) => (edited.has(name) || !before.has(name)) && !isMoved(name),
    )
    const isOld = (name: string): boolean => own[0].has(name) && own[1].has(name) && !isMoved(name)
    const oldOrder = editedNames.filter(isOld)
    if ([...own[0].keys()].filter(isOld).some((name, at) => name !== oldOrder[at])) {
      // The edit has sorted the rows, or moved one.
      const inOrder = oldOrder.filter((name) => own[2].has(name))
      names = names.map((name) => (isOld(name) ? inOrder.shift()! : name))
    }

    const lastOld = editedNames.indexOf(oldOrder[oldOrder.length - 1]!)
    editedNames.forEach((name, at) => {
      if ((before.has(name) || reply.has(name)) && !isMoved(name)) return
      // With no old row to go by, an edit that appends looks like one that prepends.
      hasConflict ||= lastOld < 0 && own[2].size > 0
      const place = at > lastOld ? names.length : names.indexOf(editedNames[at - 1]!) + 1
      hasTie ||= [names[place - 1], names[place]].some((next) => next && !edited.has(next))
      names.splice(place, 0, name)
    })

    return names.map((name) => {
      if (!reply.has(name)) return edited.get(name)
      if (!edited.has(name)) return own[2].get(name)
      const row = own[2].get(name) ?? reply.get(name)
      return mergeValue([before.get(name), edited.get(name), row], depth)
    })
  }

  return { data: mergeValue([before, edited, reply], 0), hasConflict, hasTie }
}
