import { after, type Cache } from '../../cache'
import type { Mutation } from '../../writes'
import { FORMAT, isNewer } from '../format'
import type { Complain } from '../problems'
import { settle, type Item } from './item'
import type { Outcome } from './messages'
import type { Ownership } from './ownership'
import { isRecord, variablesOf, type Address, type WriteRecord } from './record'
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
  /** This tab has stored a write. */
  onStored(): void
}

/** This tab's copy of the outbox. No method rejects. */
export interface Ledger {
  /** By key, whoever owns them. */
  readonly items: Map<string, Item>
  /** The order to take them away in, so that no update runs again for the loss of one under it. */
  lastFirst(): Item[]
  /** Whether another tab has signed someone else in, or signed out, since this one did. */
  isDisplaced(): boolean
  /** Lists a write made in this tab, and stores it. */
  add(fields: Omit<Item, 'position'>): Item
  /** Gives a write another owner or API. */
  readdress(item: Item, address: Address): void
  /** Catches up with the store. */
  refresh(): Promise<void>
  /** Settles a write, and deletes its record. */
  end(key: string, outcome: Outcome): Promise<void>
}

/** Makes a ledger that is empty until its first `refresh`. */
export function createLedger(options: LedgerOptions): Ledger {
  const { cache, store, ownership, definitions, complain, onFailure, onChange, onStored } = options
  const items = new Map<string, Item>()
  /** Keys that have ended, whose records a listing may still hold. */
  const ended = new Set<string>()
  /** Each position is read once, unless its write has yet to get its owner. */
  let known = new Set<number>()
  let lastPosition = 0
  let epoch: string | undefined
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
      position,
    }
    const { owner, baseUrl } = record
    // Another tab may have given it its owner.
    if (!ownership.owns(item.record)) Object.assign(item.record, { owner, baseUrl })
    items.set(record.key, Object.assign(item, { isStored: true }))
  }

  function onMissing(item: Item): void {
    const { key } = item.record
    if (!item.call && !item.replay) return void end(key, {})
    item.isMissing = true
    after(GRACE, () => void end(key, {}))
  }

  async function read(): Promise<void> {
    const own = ownership.owner()
    await storeLeftovers()
    // list ── add ── listing
    // Only what was stored before the listing began can be missing from it.
    const stored = [...items.values()].filter((item) => item.isStored && !item.isMissing)
    for (const { record, position } of stored)
      if (ownership.mayChangeHands(record)) known.delete(position)
    const listing = await store.list(known)
    const { current, values } = listing
    owners = { current, own }
    if (own !== ownership.owner()) return read()

    const wasEmptied = !!epoch && epoch !== listing.epoch
    epoch = listing.epoch
    for (const [position, value] of values) {
      lastPosition = Math.max(lastPosition, position)
      if (known.has(position) || isNewer(value)) continue
      if (isRecord(value)) adopt(value, position)
      else complain(`corrupt ${position}`, 'A record in the outbox is corrupt, and was skipped')
    }
    known = new Set(values.keys())
    for (const item of stored.filter(({ position }) => !values.has(position))) {
      // The site's data has been cleared, so no tab has sent it.
      if (wasEmptied && ownership.owns(item.record)) item.isStored = false
      else onMissing(item)
    }
    if (wasEmptied) await storeLeftovers()
  }

  /** Stores the writes that wait in memory, for as long as there is room. */
  async function storeLeftovers(): Promise<void> {
    for (const item of [...items.values()]) {
      if (item.isStored || item.storing || !items.has(item.record.key)) continue
      await keep(item)
      if (!item.isStored) return
    }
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

  function keep(item: Item, isNew?: boolean): Promise<void> {
    const put = async (): Promise<void> => {
      try {
        await store.put(item.position, item.record, isNew)
        item.isStored = true
        if (ended.has(item.record.key)) await store.remove(item.position)
        else onStored()
      } catch (cause) {
        if (Object(cause).name !== 'ConstraintError') return onFailure(cause)
        // Another tab has made a write in the same instant.
        lastPosition = Math.max(lastPosition, ++item.position)
        await put()
      }
    }
    const storing: Promise<void> = put().then(() => {
      if (item.storing === storing) item.storing = undefined
    })
    return (item.storing = storing)
  }

  /** The time, so that positions keep their order and meaning if the store is emptied. */
  function nextPosition(): number {
    return (lastPosition =
      Math.max(lastPosition, Date.now() * 1000) + 1 + Math.floor(Math.random() * 999))
  }

  async function end(key: string, outcome: Outcome): Promise<void> {
    const item = items.get(key)
    ended.add(key)
    if (!item) return
    items.delete(key)
    settle(cache, item, outcome)
    const removal = item.isStored && store.remove(item.position).catch(onFailure)
    onChange()
    await removal
    await item.storing
    item.lock?.release()
  }

  return {
    items,
    lastFirst: () => [...items.values()].sort((a, b) => b.position - a.position),
    isDisplaced,
    refresh,
    end,
    add(fields) {
      const item: Item = { ...fields, position: nextPosition() }
      items.set(item.record.key, item)
      void keep(item, true)
      return item
    },
    readdress(item, address) {
      Object.assign(item.record, address, { format: FORMAT })
      void keep(item)
    },
  }
}
