import type { EntryInfo } from '../cache/events'
import { sweep } from '../cache/lifetime'
import type { Cache, Entry } from '../cache/model'
import { set } from '../cache/set'
import { cacheOf, type Client } from './client'
import { select, type Match } from './match'

function entriesOf(cache: Cache, match: Match | undefined): Entry[] {
  sweep(cache)
  return [...new Set(select(cache, match))]
}

/**
 * The entries of a match, or all of them, as they are now. One that has not loaded has no `data`.
 *
 * @example
 * const rows = getAll<Todo[]>(client, ['todos']).flatMap(({ data }) => data ?? [])
 */
export function getAll<T = unknown>(
  client: Client,
  match?: Match,
): (EntryInfo & { readonly data: T | undefined })[] {
  return entriesOf(cacheOf(client), match).map(({ url, key, tags, data, error, updatedAt }) => ({
    url,
    key,
    tags,
    data: data as T | undefined,
    error,
    updatedAt,
  }))
}

/**
 * Edits each entry of a match that has data, as `client.set` does with an updater. `undefined`
 * leaves that entry as it is.
 *
 * @example
 * setAll<Todo[]>(client, ['todos'], (list) => list.filter((todo) => todo.id !== id))
 */
export function setAll<T = unknown>(
  client: Client,
  match: Match,
  updater: (current: T, entry: EntryInfo) => NoInfer<T> | undefined,
): void {
  const cache = cacheOf(client)
  if (typeof updater !== 'function') throw new TypeError('setAll needs an updater function')
  for (const entry of entriesOf(cache, match)) {
    set(cache, entry.id, { key: entry.key }, (current: T | undefined) =>
      current === undefined ? undefined : updater(current, entry),
    )
  }
}
