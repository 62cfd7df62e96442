import { after, labelOf, toError, type User } from '../../cache'
import { findUncloneable } from '../cloneable'
import { isNewer } from '../format'
import type { Complain } from '../problems'
import { isRecord, mayBeMisfiled, sortedIdOf, type CacheRecord } from './record'
import type { Shelf } from './shelf'
import { createPacer, SLICE } from './slices'

/** How long a change waits for others to the same entry. */
const WRITE_DELAY = 100

/** A record to write, or what to do to the one that is stored. */
type Change = CacheRecord | 'mark-stale' | 'remove'

/** What an archive keeps, and whom it tells. */
export interface ArchiveOptions {
  shelf: Shelf
  user: User
  maxRecords: number
  isExpired(record: CacheRecord): boolean
  /** Gets each usable record that is read, as the changes still unwritten leave it. */
  onRecord(record: CacheRecord): void
  /** Runs its argument when records may be handed over, in the order of the calls. */
  whenOpen(handOver: () => void): void
  /** Gets a usable record that newer data is about to replace. */
  onReplaced(record: CacheRecord): void
  complain: Complain
}

/** The stored records of a client. No method rejects. */
export interface Archive {
  /** Resolves when every record has been read. */
  readonly scanned: Promise<void>
  /** Resolves when they have been handed over too. Changes are written only after that. */
  readonly ready: Promise<void>
  readOne(id: string): Promise<unknown>
  change(id: string, change: Change): void
  wipe(): void
  flush(): Promise<void>
}

/** Starts reading a shelf. Its operations run one at a time, so none can undo a later one. */
export function openArchive(options: ArchiveOptions): Archive {
  const { shelf, user, maxRecords, isExpired, onRecord, onReplaced, whenOpen, complain } = options
  const unwritten = new Map<string, Change>()
  /** When each stored record's data was loaded, oldest first. */
  let stored = new Map<string, number>()
  const ofNewerFormat = new Set<string>()
  let wipes = 0
  let queue: Promise<unknown> = Promise.resolve()
  let stopTimer: (() => void) | undefined

  const onFailure = (cause: unknown): void =>
    complain('store', 'The store is full or blocked: the cache goes on in memory', cause)
  const onUnfit = (id: string, cause: unknown): void =>
    complain('unfit', `${labelOf({ id })} is not stored: ${toError(cause).message}`, cause)
  const inTurn = (task: () => Promise<unknown>): Promise<unknown> =>
    (queue = queue.then(task).catch(onFailure))

  function change(id: string, next: Change): void {
    const earlier = unwritten.get(id)
    if (next !== 'mark-stale' || !earlier) unwritten.set(id, next)
    else if (typeof earlier === 'object') unwritten.set(id, { ...earlier, invalid: true })
    stopTimer ??= after(WRITE_DELAY, () => void flush())
  }

  /** The values of `ids`. One that cannot be read does not take the others with it. */
  function readAll(ids: string[]): Promise<unknown[]> {
    return shelf
      .read(ids)
      .catch(async (error: unknown) =>
        ids.length > 1
          ? (await Promise.all(ids.map((id) => readAll([id])))).flat()
          : [onFailure(error)],
      )
  }

  async function read(ids: string[], since: number): Promise<void> {
    const values = await readAll(ids)
    whenOpen(() => {
      try {
        handOver(ids, values, since)
      } catch (cause) {
        onFailure(cause)
      }
    })
  }

  async function readMisfiled(id: string, since: number): Promise<void> {
    const sortedId = sortedIdOf(id)
    const [value] = sortedId === id ? [] : await readAll([sortedId])
    if (!isRecord(value, sortedId, user) || !mayBeMisfiled(value) || isExpired(value)) return
    whenOpen(() => wipes === since && onRecord({ ...value, id, invalid: true }))
  }

  function handOver(ids: string[], values: unknown[], since: number): void {
    ids.forEach((id, position) => {
      const pending = unwritten.get(id)
      const value = values[position]
      // read ── clear ── result
      if (wipes !== since || pending === 'remove') return
      if (isNewer(value)) ofNewerFormat.add(id)
      else if (typeof pending === 'object') {
        onRecord(pending)
        if (isRecord(value, id, user) && !isExpired(value)) onReplaced(value)
      } else if (value === undefined) return
      else if (!isRecord(value, id, user)) {
        complain(
          `corrupt ${id}`,
          `The stored record of ${labelOf({ id })} is corrupt, and was skipped`,
        )
        change(id, 'remove')
      } else if (isExpired(value)) change(id, 'remove')
      else {
        stored.set(id, value.updatedAt)
        onRecord(pending || mayBeMisfiled(value) ? { ...value, invalid: true } : value)
      }
    })
  }

  async function scan(): Promise<void> {
    const pace = createPacer()
    let ids: string[] = []
    await inTurn(async () => (ids = await shelf.ids()))
    for (let start = 0; start < ids.length && !wipes; start += SLICE) {
      await inTurn(() => read(ids.slice(start, start + SLICE), 0))
      await pace()
    }
  }

  const handedOver = (): Promise<void> => new Promise(whenOpen)

  function sortAndTrim(): void {
    stored = new Map([...stored].sort(([, a], [, b]) => a - b))
    trim()
  }

  function trim(): void {
    for (const id of stored.keys()) {
      if (stored.size <= maxRecords) break
      stored.delete(id)
      if (typeof unwritten.get(id) !== 'object') change(id, 'remove')
    }
  }

  function fits(record: CacheRecord): boolean {
    try {
      const obstacle = findUncloneable(record)
      if (obstacle) throw new TypeError(`it holds a ${obstacle}`)
      shelf.check?.(record)
      return true
    } catch (cause) {
      onUnfit(record.id, cause)
      return false
    }
  }

  async function write(changes: Parameters<Shelf['write']>[0], since: number): Promise<void> {
    if (wipes !== since || !changes.length) return
    try {
      await shelf.write(changes)
    } catch (error) {
      // Too deep to clone, for one.
      const isUnfit = /^(DataClone|Range)Error$/.test(Object(error).name as string)
      if (!isUnfit) onFailure(error)
      else if (changes.length === 1) onUnfit(changes[0]![0], error)
      // The others may fit. Where the new record does not, the old one is out of date and must go.
      if (changes.length > 1) for (const one of changes) await write([one], since)
      else if (changes[0]![1]) await write([[changes[0]![0]]], since)
    }
  }

  async function writeSlice(): Promise<void> {
    const since = wipes
    const changes: Parameters<Shelf['write']>[0] = []
    const staleIds: string[] = []
    for (const [id, next] of unwritten) {
      if (changes.length + staleIds.length === SLICE) break
      unwritten.delete(id)
      if (ofNewerFormat.has(id)) continue
      if (next === 'mark-stale') staleIds.push(id)
      else {
        const record = next !== 'remove' && fits(next) ? next : undefined
        stored.delete(id)
        if (record) stored.set(id, record.updatedAt)
        changes.push([id, record])
      }
    }
    trim()
    await write(changes, since)
    if (!staleIds.length) return

    // Read first, since another tab may have stored newer data than this one holds.
    const marked = (await readAll(staleIds)).flatMap((value, position) =>
      isRecord(value, staleIds[position]!, user) && !value.invalid
        ? { ...value, invalid: true }
        : [],
    )
    await write(
      marked.map((record) => [record.id, record]),
      since,
    )
  }

  async function flush(): Promise<void> {
    stopTimer?.()
    stopTimer = undefined
    await ready
    const pace = createPacer()
    while (unwritten.size) {
      await inTurn(writeSlice)
      await pace()
    }
    await queue
  }

  const scanned = scan()
  const ready = scanned.then(handedOver).then(sortAndTrim)
  return {
    scanned,
    ready,
    change,
    flush,
    readOne(id) {
      const since = wipes
      return inTurn(() => read([id], since).then(() => readMisfiled(id, since))).then(handedOver)
    },
    wipe() {
      wipes++
      unwritten.clear()
      stored.clear()
      ofNewerFormat.clear()
      // At once, as a sign-out often leaves the page. Then again, behind any write in flight.
      const first = shelf.wipe().catch(onFailure)
      void inTurn(() => first.then(shelf.wipe))
    },
  }
}
