import { after, type Cache } from '../../cache'
import type { Mutation } from '../../writes'
import { isNewer } from '../format'
import type { Complain } from '../problems'
import { settle, type Item } from './item'
import type { Outcome } from './messages'
import type { Ownership } from './ownership'
import { isRecord, variablesOf, type WriteRecord } from './record'
import type { OutboxStore } from './store'

/** How long word of a write's end may trail behind the deletion of its record. */
const GRACE = 1000

/** What a ledger is made with. */
export interface LedgerOptions {
  cache: Cache
  store: OutboxStore
  ownership: Ownership
  definitions: Map<string, Mutation<unknown>>
  complain: Complain
  onFailure(cause: unknown): void
  onChange(): void
}

/** This tab's copy of the outbox. No method rejects. */
export interface Ledger {
  /** By key, whoever owns them. */
  readonly items: Map<string, Item>
  /** Whether another tab has signed someone else in, or signed out, since this one did. */
  isDisplaced(): boolean
  /** Lists a write made in this tab, and stores it. */
  add(item: Item): void
  /** Catches up with the store. */
  refresh(): Promise<void>
  /** Settles a write, and deletes its record. */
  end(key: string, outcome: Outcome): Promise<void>
}

/** Makes a ledger that is empty until its first `refresh`. */
export function createLedger(options: LedgerOptions): Ledger {
  const { cache, store, ownership, definitions, complain, onFailure, onChange } = options
  const items = new Map<string, Item>()
  /** Keys that have ended, whose records a listing may still hold. */
  const ended = new Set<string>()
  /** Records never change, so each position is read once. */
  let known = new Set<number>()
  let lastPosition = 0
  /** The store's current owner, and this tab's at the time of reading that. */
  let owners: { current?: string; own?: string } = {}
  let running: Promise<void> | undefined
  let next: Promise<void> | undefined

  const isDisplaced = (): boolean =>
    owners.own === ownership.owner() && ownership.isDisplacedBy(owners.current)

  function adopt(record: WriteRecord, position: number): void {
    if (ended.has(record.key)) return void store.remove(position).catch(onFailure)
    const item: Item = items.get(record.key) ?? {
      record,
      variables: variablesOf(record),
      definition: definitions.get(record.name),
      rank: position,
    }
    const { owner, baseUrl } = record
    // It has moved, and so has a new address.
    if (position > (item.position ?? position)) Object.assign(item.record, { owner, baseUrl })
    items.set(record.key, Object.assign(item, { position, rank: position }))
  }

  function onMissing(item: Item): void {
    const { key } = item.record
    if (!item.call && !item.replay) return void end(key, {})
    item.isMissing = true
    after(GRACE, () => void end(key, {}))
  }

  async function read(): Promise<void> {
    const own = ownership.owner()
    // list ── add ── listing
    // Only what was stored before the listing began can be missing from it.
    const stored = [...items.values()].filter((item) => item.position && !item.isMissing)
    const { current, values } = await store.list(known)
    owners = { current, own }
    if (own !== ownership.owner()) return read()

    for (const [position, value] of values) {
      lastPosition = Math.max(lastPosition, position)
      if (known.has(position) || isNewer(value)) continue
      if (isRecord(value)) adopt(value, position)
      else complain(`corrupt ${position}`, 'A record in the outbox is corrupt, and was skipped')
    }
    known = new Set(values.keys())
    for (const item of stored) if (!values.has(item.position!)) onMissing(item)
  }

  function refresh(): Promise<void> {
    // A listing under way may be too early for this caller, so one more follows it.
    if (running) return (next ??= running.then(() => ((next = undefined), refresh())))
    return (running = read()
      .catch(onFailure)
      .then(() => {
        running = undefined
        onChange()
      }))
  }

  async function keep(item: Item): Promise<void> {
    const { record } = item
    try {
      item.position = await store.add(record)
    } catch (cause) {
      onFailure(cause)
    }
    lastPosition = Math.max(lastPosition, item.position ?? 0)
    item.rank = item.position ?? lastPosition + 0.5
    if (item.position && ended.has(record.key)) await store.remove(item.position).catch(onFailure)
  }

  async function end(key: string, outcome: Outcome): Promise<void> {
    const item = items.get(key)
    ended.add(key)
    if (!item) return
    items.delete(key)
    settle(cache, item, outcome)
    const removal = item.position && store.remove(item.position).catch(onFailure)
    onChange()
    await removal
    await item.storing
    item.lock?.release()
  }

  return {
    items,
    isDisplaced,
    refresh,
    end,
    add(item) {
      items.set(item.record.key, item)
      item.storing = keep(item)
    },
  }
}
