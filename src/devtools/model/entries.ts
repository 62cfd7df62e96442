import { isEnabled, isPending, isStale, type Cache, type Entry } from '../../cache'
import type { Card, Catalog } from './catalog'

/** The states of an entry, in the order in which the panel offers them. */
export const STATES = ['fresh', 'stale', 'loading', 'paused', 'error'] as const

/** What an entry is doing, in one word. */
export type RowState = (typeof STATES)[number]

/** One line of the list of entries. */
export interface EntryRow {
  key: number
  entry: Entry
  card: Card
  state: RowState
  subscribers: number
  /** How many of those have `enabled: false`. */
  disabled: number
}

/** The ways to sort the list. Ties stay in the order in which the entries were made. */
export const ORDERS = {
  'In use first': (a: EntryRow, b: EntryRow): number =>
    Math.sign(b.subscribers) - Math.sign(a.subscribers),
  'Newest data': (a: EntryRow, b: EntryRow): number =>
    (b.entry.updatedAt ?? 0) - (a.entry.updatedAt ?? 0),
  Name: ({ card: a }: EntryRow, { card: b }: EntryRow): number =>
    a.searchText < b.searchText ? -1 : +(a.searchText > b.searchText),
}

/** Which entries to list, and how. */
export interface EntryFilter {
  search: string
  state: RowState | undefined
  order: keyof typeof ORDERS
}

/** An entry as it stands now. */
export function rowOf(catalog: Catalog, entry: Entry): EntryRow {
  const card = catalog.cardOf(entry)
  const subscribers = catalog.subscribersOf(entry)
  const judges = subscribers.length ? subscribers : [card.lastRead ?? { query: {} }]
  let state: RowState = 'fresh'
  if (entry.pauses) state = 'paused'
  else if (isPending(entry)) state = 'loading'
  else if (entry.error) state = 'error'
  else if (judges.some((subscriber) => isStale(entry, subscriber))) state = 'stale'
  const disabled = subscribers.filter((subscriber) => !isEnabled(entry.cache, subscriber)).length
  return { key: card.serial, entry, card, state, subscribers: subscribers.length, disabled }
}

/** A test for text that holds every word of a search. It takes the text in lower case. */
export function searchFor(search: string): (text: string) => boolean {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean)
  return (text) => words.every((word) => text.includes(word))
}

/** The entries that pass a filter, and how many of those that its search finds are in each state. */
export function listEntries(
  cache: Cache,
  catalog: Catalog,
  { search, state, order }: EntryFilter,
): { rows: EntryRow[]; counts: Record<RowState, number> } {
  const isFound = searchFor(search)
  const counts = { fresh: 0, stale: 0, loading: 0, paused: 0, error: 0 }
  const rows: EntryRow[] = []
  for (const entry of cache.entries.values()) {
    const row = rowOf(catalog, entry)
    const tags = entry.tags ? ` ${entry.tags.join(' ').toLowerCase()}` : ''
    if (!isFound(row.card.searchText + tags)) continue
    counts[row.state]++
    if (!state || state === row.state) rows.push(row)
  }
  return { rows: rows.sort(ORDERS[order]), counts }
}
