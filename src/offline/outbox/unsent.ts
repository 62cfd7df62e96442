import { guard, type Cache } from '../../cache'
import type { Item } from './item'
import type { Outbox, UnsentWrite } from './types'

/** What the app sees of the outbox, in the form that `useSyncExternalStore` needs. */
export interface UnsentList extends Pick<Outbox, 'unsent' | 'subscribe'> {
  /** Lists these items. `obstacle` is what keeps all of them from being sent, if anything. */
  update(items: Item[], obstacle?: Error): void
}

/** Makes an empty list. */
export function createUnsentList(cache: Cache): UnsentList {
  const listeners = new Set<() => void>()
  const views = new WeakMap<Item, UnsentWrite>()
  let list: readonly UnsentWrite[] = []

  function viewOf(item: Item, obstacle?: Error): UnsentWrite {
    const { key, name, createdAt } = item.record
    const stored = !!item.isStored
    const error = item.doubt || (stored && obstacle) || item.error
    const last = views.get(item)
    if (last?.stored === stored && last.error === error) return last
    const variables = item.doubt ? undefined : item.variables
    const view = { key, name, variables, createdAt, stored, error }
    views.set(item, view)
    return view
  }

  return {
    unsent: () => list,
    subscribe(listener) {
      const own = (): void => listener()
      listeners.add(own)
      return () => void listeners.delete(own)
    },
    update(items, obstacle) {
      const next = items.map((item) => viewOf(item, obstacle))
      if (next.length === list.length && next.every((view, index) => view === list[index])) return
      list = next
      for (const listener of listeners) guard(cache, listener)
    },
  }
}
