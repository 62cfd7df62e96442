import { share, type Fields } from '../cache'
import { cacheOf, type Client } from '../client'
import { aligner, type LookUp } from './copies'
import { knownFields } from './edits'
import { hasField, isBranch, rewrite, type FieldChanges } from './graph'
import { optimisticCopies } from './holdings'
import type { Store } from './store'
import { storeFor } from './syncs'

/** What was last returned for each entity, so that an unchanged one keeps its identity. */
const lastResults = /* @__PURE__ */ new WeakMap<object, unknown>()

/**
 * Every known field of an entity, with its pending `updateEntity` edits; `undefined` if nothing is
 * known of it. The fields may come from several queries, and any may be missing. It loads nothing.
 *
 * @example
 * const { data } = useFetch<Post>(`/posts/${id}`)
 * const post = data ?? getEntity<Post>(client, `post:${id}`)
 */
export function getEntity<T extends object = Record<string, unknown>>(
  client: Client,
  id: string,
): Partial<T> | undefined {
  const store = storeFor('getEntity', cacheOf(client), id)
  const entity = store.entities.get(id) ?? addedCopies(store, id)[0]
  if (!entity) return undefined
  const result = share(lastResults.get(entity), assemble(store, id))
  lastResults.set(entity, result)
  return result as Partial<T> | undefined
}

/** The copies of an entity that only pending updates have brought. */
function addedCopies(store: Store, id: string): Fields[] {
  return store.entities.has(id) ? [] : optimisticCopies(store, id).flatMap(([, copies]) => copies)
}

/** The fields of an entity as its subscribers see them. */
function shownFields(store: Store, id: string): Map<string, unknown> {
  const added = addedCopies(store, id).flatMap((copy) => Object.entries(copy))
  const fields = new Map([...added, ...knownFields(store, id)])
  for (const { values } of store.chains.get(id)?.edits ?? []) {
    for (const [name, value] of values) if (fields.has(name)) fields.set(name, value)
  }
  return fields
}

/** An entity as one object. Those inside it are up to date, and have all their known plain values. */
function assemble(store: Store, id: string): unknown {
  const shown = new Map<string, Map<string, unknown>>()
  const fieldsOf = (id: string): Map<string, unknown> =>
    shown.get(id) ?? shown.set(id, shownFields(store, id)).get(id)!
  const lookUp: LookUp = (id, name) =>
    fieldsOf(id).has(name) ? { value: fieldsOf(id).get(name) } : undefined
  const align = aligner(store.idOf, lookUp)

  const changesOf = (branch: Fields): FieldChanges => {
    const inner = store.idOf(branch)
    if (inner === undefined) return []
    const missing = [...fieldsOf(inner)].filter(
      ([name, value]) => !hasField(branch, name) && !isBranch(value),
    )
    return [...align(branch), ...missing]
  }
  return fieldsOf(id).size ? rewrite(Object.fromEntries(fieldsOf(id)), changesOf) : undefined
}
