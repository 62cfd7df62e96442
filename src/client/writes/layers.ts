// An optimistic edit is a layer over an entry's base data. Readers see the layers applied in the
// order in which their writes began, so taking one away leaves exactly the others.

import { readsGuess } from '../../cache/graph'
import { pin, retire } from '../../cache/lifetime'
import type { Entry } from '../../cache/model'
import { report } from '../../cache/notify'
import { isHeld } from '../../cache/policy'
import { share } from '../../cache/share'
import { halt, invalidate, receive, show } from '../../cache/transitions'
import { uneditedOf } from './unedited'
import { repeatsRow } from './repeats'
import { writesOf, type Verdict, type Write } from './state'

/** One edit of one entry. */
export interface Layer {
  readonly write: Write
  readonly updater: (current: unknown) => unknown
  /** Whether it came from `confirm`, and so is the server's word. */
  readonly isConfirmed?: boolean
  /** Whether its write had succeeded before the entry had data. */
  predatesData?: boolean
  /** The guesses that a confirmed edit has replaced. They stand in if it throws. */
  displaced?: Layer[]
  /** The last run, so that an updater runs only when the data under it changes. */
  input?: unknown
  output?: unknown
}

type Overlay = NonNullable<Entry['overlay']> & { layers: Layer[] }

/** An entry's layers, lowest first. */
export function layersOf(entry: Entry): Layer[] {
  return (entry.overlay as Overlay | undefined)?.layers ?? []
}

/** What an edit makes of `data`. One that throws, or returns nothing, changes nothing. */
function runLayer(entry: Entry, layer: Layer, data: unknown): unknown {
  if (entry.data === undefined) layer.predatesData = layer.write.isClosed
  try {
    const edited = layer.updater(data)
    // write ── server applies it ── first load lands ── reply
    // That load has the write's row already. If the write had even ended, the load includes it for
    // sure, and the edit is needed only to outrank older ones: it stays if twice is as good as once.
    const isIncluded =
      edited === undefined ||
      (layer.predatesData
        ? share(edited, layer.updater(edited)) !== edited
        : entry.version > layer.write.id && repeatsRow(entry.base, data, edited))
    return isIncluded ? data : edited
  } catch (thrown) {
    // The entry lacks the edit, so it reloads when the write has ended.
    entry.invalid = true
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
  const apply = (base: unknown): unknown => applyLayers(entry, layers, base)
  apply.layers = layers
  entry.overlay = layers.length ? apply : undefined
}

/** Puts an edit in its place, unseen so far. A confirmed one displaces its write's guess. */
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
  pin(entry)
}

/** Adds an edit. A guess shows at once, and a confirmed edit when its write is settled. */
export function addLayer(entry: Entry, layer: Layer): void {
  insertLayer(entry, layer)
  // reload ── edit ── reply
  // That reply may or may not include the write, so it is dropped and asked for again afterwards.
  if (isHeld(entry) && entry.load?.reason !== 'page' && halt(entry)) entry.invalid = true
  if (!layer.isConfirmed) show(entry, { type: 'update', entry })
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
 * under them, where they stay until fresh data lands. Then reloads what was held back.
 */
export function settleLayers(write: Write, verdict: Verdict): void {
  const isApplied = verdict === 'applied'
  if (!isApplied) dropLayers(write)
  write.beforeSettling?.(verdict)

  for (const entry of write.edited) {
    const { base } = entry
    const layers = [...layersOf(entry)]
    const ended: Layer[] = []
    while (layers[0]?.write.isClosed) ended.push(layers.shift()!)
    setLayers(entry, layers)

    // A page on its way may predate the write, and the merged edit would miss it. It starts over.
    if (isApplied && entry.load?.reason === 'page') halt(entry)
    const mayBeBehind = base === undefined || write.overlapped.has(entry)
    if (isApplied ? mayBeBehind : verdict === 'unknown') entry.invalid = true
    for (const other of writesOf(entry.cache).pending) {
      if (isApplied && other.id < write.id && !other.edited.has(entry)) other.overlapped.add(entry)
    }

    // With no data there is nothing to merge into, and the next load will include the write.
    const isMerging = base !== undefined && ended.length > 0
    if (isMerging) {
      const before = uneditedOf(entry)
      entry.base = share(entry.data, applyLayers(entry, ended, base))
      entry.merged = { before, after: entry.base }
    }
    if (isMerging && ended.every((layer) => layer.isConfirmed)) {
      receive(entry, entry.base, 'set', write.id)
    } else show(entry, { type: 'update', entry })

    if (entry.invalid && !isHeld(entry)) invalidate([entry])
    endGuesses(entry)
    retire(entry)
  }
}

/** What was built on an edit that has ended without changing the data is a guess no more. */
function endGuesses(source: Entry): void {
  for (const entry of [...(source.dependents?.keys() ?? [])]) {
    if (!entry.isGuess || entry.invalid || readsGuess(entry)) continue
    entry.isGuess = false
    show(entry, { type: 'update', entry })
    endGuesses(entry)
  }
}
