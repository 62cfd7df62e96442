import { isPlainObject, kindOf } from '../cache'
import type { Update, WriteUpdate } from '../writes'
import type { EntityChange } from './chain'
import { addEdit } from './edits'
import { storeFor } from './syncs'

/**
 * Edits an entity in every query that holds it, or that loads it before the write has ended.
 * Call it in a write's `optimistic` or `confirm`, with the `update` that those are given.
 *
 * @example
 * optimistic: (id, update) =>
 *   updateEntity<Post>(update, `post:${id}`, (post) => ({ likes: post.likes + 1 }))
 */
export function updateEntity<T extends object = Record<string, unknown>>(
  update: Update,
  id: string,
  change: NoInfer<Partial<T>> | ((current: T) => NoInfer<Partial<T>>),
): void {
  const { cache, write } = Object(update) as Partial<WriteUpdate>
  if (!write) throw new TypeError('updateEntity needs the update of optimistic or confirm first')
  if (typeof change !== 'function' && !isPlainObject(change)) {
    throw new TypeError(`An entity's change must be fields or a function (got ${kindOf(change)})`)
  }
  const store = storeFor('updateEntity', cache!, id)
  if (!write.isClosed) addEdit(store, update as WriteUpdate, id, change as EntityChange)
}
