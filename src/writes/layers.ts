// An optimistic edit is a layer over an entry's base data. Subscribers see the layers applied in the
// order of their writes' ranks, so taking one away leaves exactly the others.

import { admit } from '../cache/admit'
import { readsOptimistic } from '../cache/graph'
import { retire } from '../cache/lifetime'
import type { Cache, Entry } from '../cache/model'
import { publish, report } from '../cache/notify'
import { isBusy, isHeld, isOutdated } from '../cache/policy'
import { isEqual } from '../cache/share'
import {
  abortLoad,
  confirmOptimistic,
  holdRefetch,
  invalidate,
  markStale,
  setOverlay,
  show,
} from '../cache/transitions'
import { userEntries } from '../client/user-watch'
import { wallTime } from '../shared/clock'
import { lazyWeakMap } from '../shared/lazy-weak-map'
import { after } from '../shared/timer'
import { createRepeatTest, type RepeatTest } from './repeats'
import {
  contextOf,
  layersOf,
  setHidden,
  writesOf,
  type Delay,
  type Layer,
  type LayerStack,
  type Verdict,
  type Write,
} from './state'

const repeatTestOf = /* @__PURE__ */ lazyWeakMap<Layer, RepeatTest>(createRepeatTest)

/** What an edit makes of `data`. One that throws, or returns nothing, changes nothing. */
function runLayer(entry: Entry, layer: Layer, data: unknown): unknown {
  if (layer.isHidden) return data
  try {
    const edited = layer.updater(data)
    // write ── server applies it ── a push, a page or stored data brings its row ── reply
    const { isReplay, isClosed, changed } = layer.write
    const isRepeat =
      (isReplay || changed.has(entry) || isClosed) && repeatTestOf(layer)(entry.base, data, edited)
    if (edited === undefined || isRepeat) return data
    // A confirmation that equals its guess keeps that output, so the layers above do not run again.
    const [guess] = layer.displaced?.slice(-1) ?? []
    return guess && isEqual(guess.output, edited) ? guess.output : edited
  } catch (thrown) {
    // The entry lacks the edit, so it reloads when the write has ended.
    markStale(entry)
    report(entry.cache, thrown, contextOf(layer.write, 'callback'))
    return applyLayers(entry, layer.displaced ?? [], data)
  }
}

function applyLayers(entry: Entry, layers: Layer[], base: unknown): unknown {
  return layers.reduce((data, layer) => {
    if (layer.input !== data) layer.output = runLayer(entry, layer, (layer.input = data))
    return layer.output
  }, base)
}

/** Whether an entry's reloads wait for an edit. */
function holdsBack(entry: Entry, { write, owner }: Layer): boolean {
  // What is built on other queries shows their edits only by reloading, and may do so under an
  // entity's edit, which sets values. Of a result that was made elsewhere, the sources are unknown.
  const mayBeBuilt = entry.origin.builtOn?.size || (entry.key && entry.origin.source !== 'load')
  const isWaitedFor = !write.isClosed && !write.isOverdue && write.delay !== 'unapplied'
  // The outbox may be waiting to learn who the user is.
  return isWaitedFor && !(owner && mayBeBuilt) && !userEntries.has(entry)
}

function setLayers(entry: Entry, layers: Layer[]): void {
  const overlay: LayerStack = {
    layers,
    apply: (base) => applyLayers(entry, layers, base),
    holdsRefetches: () => layers.some((layer) => holdsBack(entry, layer)),
  }
  setOverlay(entry, layers.length ? overlay : undefined)
}

/** Puts an edit in its place, unseen so far. A confirmed one displaces the optimistic one. */
export function insertLayer(entry: Entry, layer: Layer): void {
  const { write, isConfirmed } = layer
  const isDisplaced = (other: Layer): boolean | undefined =>
    isConfirmed && other.write === write && !other.isConfirmed
  const others = layersOf(entry).filter((other) => !isDisplaced(other))
  layer.displaced = layersOf(entry).filter(isDisplaced)
  write.edited.add(entry)
  setLayers(entry, [...others, layer].sort(byRank))
}

/** Sorts edits, lowest first. */
export function byRank(one: { write: Write }, other: { write: Write }): number {
  return one.write.rank - other.write.rank
}

/** Adds an edit. An optimistic one shows at once, and a confirmed one when its write settles. */
export function addLayer(entry: Entry, layer: Layer): void {
  insertLayer(entry, layer)
  holdRefetch(entry)
  if (!layer.isConfirmed) show(entry)
}

/** Takes away the layers of a write, unseen so far. */
function dropLayers(write: Write): void {
  for (const entry of write.edited) {
    const others = layersOf(entry).filter((layer) => layer.write !== write)
    setLayers(entry, others)
  }
}

/**
 * After a write has ended: merges into the base the successful edits that have no pending edit
 * under them, where they stay until fresh data comes. Then reloads what was held back.
 */
export function settleLayers(cache: Cache, write: Write, verdict: Verdict): void {
  const isApplied = verdict === 'applied'
  if (!isApplied) dropLayers(write)
  write.verdict = verdict
  const writes = writesOf(cache)
  for (const plugin of writes.plugins) plugin.beforeSettle?.(write)
  if (isApplied) writes.topRank = Math.max(writes.topRank, write.rank)
  const reordered = liftOvertaken(cache)

  for (const entry of write.edited) {
    // A page on its way may predate the write, and the merged edit would miss it. It starts over,
    // or if it has done so before, finishes and is reloaded.
    const { load } = entry
    if (isApplied && load?.reason === 'page' && load.isFollowUp) markStale(entry)
    else if (isApplied && load?.reason === 'page') abortLoad(entry)
    const mayBeBehind = entry.base === undefined || write.overlapped.has(entry)
    if (isApplied ? mayBeBehind : verdict === 'unknown') markStale(entry)
    // The other edits then lie on data that may lack this write, or may include theirs.
    for (const other of isApplied ? writes.pending : []) {
      if (mayBeBehind || (other.id < write.id && !other.edited.has(entry)))
        other.overlapped.add(entry)
    }

    mergeEnded(entry, write)
    if (isOutdated(entry) && !isHeld(entry)) invalidate([entry])
    confirmDependents(entry)
    retire(entry)
  }
  for (const entry of reordered) if (!write.edited.has(entry)) mergeEnded(entry, write)
}

/**
 * Once a write has overtaken one that was put off, lays all of those over the rest, which is the
 * order in which the server gets them. Returns the entries whose layers have moved, unseen so far.
 */
function liftOvertaken(cache: Cache): Entry[] {
  const { pending, topRank, plugins } = writesOf(cache)
  const delayed = pending.filter(({ delay }) => delay)
  if (!delayed.some(({ rank }) => rank < topRank)) return []
  for (const write of delayed) write.rank = ++cache.clock
  const entries = [...new Set(delayed.flatMap(({ edited }) => [...edited]))]
  for (const entry of entries) setLayers(entry, [...layersOf(entry)].sort(byRank))
  for (const plugin of plugins) plugin.onReorder?.(delayed)
  return entries
}

/** Moves into the base the ended edits that have no pending edit under them, and shows the entry. */
function mergeEnded(entry: Entry, { session }: Write): void {
  const { base } = entry
  const pending = [...layersOf(entry)]
  const ended: Layer[] = []
  while (pending[0]?.write.isClosed) ended.push(pending.shift()!)
  setLayers(entry, pending)
  // With no data there is nothing to merge into, and the next load will include the write.
  if (base === undefined || ended.every((layer) => layer.isHidden)) return show(entry)
  // The server's own word makes the data as good as newly loaded.
  const updatedAt = ended.every((layer) => layer.isConfirmed) ? wallTime() : undefined
  const data = applyLayers(entry, ended, base)
  admit(entry, data, { kind: 'edit', source: 'write', session, updatedAt, silent: !updatedAt })
}

/**
 * Notes that a write has been put off. Writes that have ended since are now under it, and while it
 * is known to be unapplied, its entries reload under its edits.
 */
export function delayWrite(cache: Cache, write: Write, delay: Delay): void {
  if (write.isClosed || write.delay === delay) return
  const wasUnapplied = write.delay === 'unapplied'
  write.delay = delay
  for (const entry of liftOvertaken(cache)) mergeEnded(entry, write)
  if (delay === 'unapplied') showAgain(cache, write)
  if (wasUnapplied) holdRefetches(write)
  else reviewHolds(write)
}

/** No reply has included a write after all, so its updates show over those that might have. */
function showAgain(cache: Cache, write: Write): void {
  for (const entry of write.edited) {
    const hidden = layersOf(entry).filter((layer) => layer.write === write && layer.isHidden)
    for (const layer of hidden) setHidden(layer, false)
    if (hidden.length) show(entry)
  }
  for (const plugin of writesOf(cache).plugins) plugin.onUnapplied?.(write)
}

/** Has a write's updates hold back their entries' refetches from now on, up to a limit. */
export function holdRefetches(write: Write): void {
  const LONGEST_HOLD = 30_000
  const release = (): void => {
    write.isOverdue = true
    reviewHolds(write)
  }
  write.stopHoldTimer?.()
  write.stopHoldTimer = after(LONGEST_HOLD, release, true)
  write.isOverdue = false
  reviewHolds(write)
}

/** Calls off the refetches that a write now holds back, and begins those that it holds back no more. */
function reviewHolds(write: Write): void {
  for (const entry of write.edited) {
    if (holdRefetch(entry)) publish(entry, { type: 'invalidate', entry })
    else if (isOutdated(entry) && !isHeld(entry) && !isBusy(entry)) invalidate([entry])
  }
}

/** What was built on an edit that has ended without changing the data is optimistic no more. */
function confirmDependents(source: Entry): void {
  for (const entry of [...(source.dependents?.keys() ?? [])]) {
    if (!entry.origin.isOptimistic || isOutdated(entry) || readsOptimistic(entry.sources)) continue
    confirmOptimistic(entry)
    confirmDependents(entry)
  }
}
