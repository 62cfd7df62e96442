// An optimistic edit is a layer over an entry's base data. Readers see the layers applied in the
// order in which their writes began, so taking one away leaves exactly the others.

import { admit } from '../../cache/admit'
import { beside } from '../../cache/beside'
import { readsGuess } from '../../cache/graph'
import { retire } from '../../cache/lifetime'
import type { Entry, Overlay } from '../../cache/model'
import { publish, report } from '../../cache/notify'
import { isBusy, isHeld } from '../../cache/policy'
import { share } from '../../cache/share'
import {
  confirmGuess,
  halt,
  holdReload,
  invalidate,
  markStale,
  setOverlay,
  show,
} from '../../cache/transitions'
import { wallTime } from '../../clock'
import { createRepeatTest, type RepeatTest } from './repeats'
import { writesOf, type Delay, type Layer, type Verdict, type Write } from './state'

const layersBehind = /* @__PURE__ */ new WeakMap<Overlay, Layer[]>()
const repeatTestOf = /* @__PURE__ */ beside<Layer, RepeatTest>(createRepeatTest)

/** An entry's layers, lowest first. */
export function layersOf({ overlay }: Entry): Layer[] {
  return overlay ? layersBehind.get(overlay)! : []
}

/** What an edit makes of `data`. One that throws, or returns nothing, changes nothing. */
function runLayer(entry: Entry, layer: Layer, data: unknown): unknown {
  if (entry.data === undefined) layer.predatesData = layer.write.isClosed
  try {
    const edited = layer.updater(data)
    // write ── server applies it ── first load ends ── reply
    // That load has the write's row already. If the write had even ended, the load includes it for
    // sure, and the edit is needed only to outrank older ones: it stays if twice is as good as once.
    const isIncluded =
      edited === undefined ||
      (layer.predatesData
        ? share(edited, layer.updater(edited)) !== edited
        : entry.version > layer.write.madeAt && repeatTestOf(layer)(entry.base, data, edited))
    if (isIncluded) return data
    return writesOf(entry.cache).refine?.(entry, layer, data, edited) ?? edited
  } catch (thrown) {
    // The entry lacks the edit, so it reloads when the write has ended.
    markStale(entry)
    report(entry.cache, thrown, { kind: 'callback' })
    return applyLayers(entry, layer.displaced ?? [], data)
  }
}

function applyLayers(entry: Entry, layers: Layer[], base: unknown): unknown {
  return layers.reduce((data, layer) => {
    if (layer.input !== data) layer.output = runLayer(entry, layer, (layer.input = data))
    return layer.output
  }, base)
}

function setLayers(entry: Entry, layers: Layer[]): void {
  const overlay: Overlay = {
    apply: (base) => applyLayers(entry, layers, base),
    holdsReloads: () => layers.some(({ write }) => write.delay !== 'unapplied'),
  }
  layersBehind.set(overlay, layers)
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
  setLayers(
    entry,
    [...others, layer].sort((a, b) => a.write.id - b.write.id),
  )
}

/** Adds an edit. An optimistic one shows at once, and a confirmed one when its write settles. */
export function addLayer(entry: Entry, layer: Layer): void {
  insertLayer(entry, layer)
  holdReload(entry)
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
export function settleLayers(write: Write, verdict: Verdict): void {
  const isApplied = verdict === 'applied'
  if (!isApplied) dropLayers(write)
  write.beforeSettling?.(verdict)

  for (const entry of write.edited) {
    // A page on its way may predate the write, and the merged edit would miss it. It starts over,
    // or if it has done so before, finishes and is reloaded.
    const { load } = entry
    if (isApplied && load?.reason === 'page' && load.sequel) markStale(entry)
    else if (isApplied && load?.reason === 'page') halt(entry)
    const mayBeBehind = entry.base === undefined || write.overlapped.has(entry)
    if (isApplied ? mayBeBehind : verdict === 'unknown') markStale(entry)
    for (const other of writesOf(entry.cache).pending) {
      if (isApplied && other.id < write.id && !other.edited.has(entry)) other.overlapped.add(entry)
    }

    if (!mergeEnded(entry, write)) show(entry)
    if (entry.invalid && !isHeld(entry)) invalidate([entry])
    endGuesses(entry)
    retire(entry)
  }
}

/** Moves into the base the ended edits with no write under them but delayed ones. Says if it did. */
function mergeEnded(entry: Entry, { id, session }: Write): boolean {
  const { base } = entry
  const ended = new Set<Layer>()
  for (const layer of layersOf(entry)) {
    if (layer.write.isClosed) ended.add(layer)
    else if (!layer.write.delay) break
  }
  setLayers(
    entry,
    layersOf(entry).filter((layer) => !ended.has(layer)),
  )
  // With no data there is nothing to merge into, and the next load will include the write.
  if (base === undefined || !ended.size) return false
  // The server's own word makes the data as good as newly loaded.
  const updatedAt = [...ended].every((layer) => layer.isConfirmed) ? wallTime() : undefined
  const data = applyLayers(entry, [...ended], base)
  admit(entry, data, { origin: 'write', kind: 'edit', session, asOf: id, updatedAt })
  return true
}

/**
 * Notes that a write has been put off. Writes that have ended since are now under it, and while it
 * is known to be unapplied, its entries reload under its edits.
 */
export function delayWrite(write: Write, delay: Delay): void {
  if (write.isClosed || write.delay === delay) return
  write.delay = delay
  for (const entry of write.edited) {
    mergeEnded(entry, write)
    if (holdReload(entry)) publish(entry, { type: 'invalidate', entry })
    else if (entry.invalid && !isHeld(entry) && !isBusy(entry)) invalidate([entry])
  }
}

/** What was built on an edit that has ended without changing the data is optimistic no more. */
function endGuesses(source: Entry): void {
  for (const entry of [...(source.dependents?.keys() ?? [])]) {
    if (!entry.isGuess || entry.invalid || readsGuess(entry)) continue
    confirmGuess(entry)
    endGuesses(entry)
  }
}
