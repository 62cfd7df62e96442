// An optimistic edit is a layer over an entry's base data. Readers see the layers applied in the
// order in which their writes began, so taking one away leaves exactly the others.

import { pin, retire } from '../../cache/lifetime'
import type { Entry } from '../../cache/model'
import { guard } from '../../cache/notify'
import { isHeld } from '../../cache/policy'
import { halt, invalidate, receive, show } from '../../cache/transitions'
import type { Write } from './state'

/** One edit of one entry. */
export interface Layer {
  readonly write: Write
  readonly updater: (current: unknown) => unknown
  /** Whether it came from `confirm`, and so is the server's word. */
  readonly isConfirmed?: boolean
  /** The last run, so that an updater runs only when the data under it changes. */
  input?: unknown
  output?: unknown
}

type Overlay = NonNullable<Entry['overlay']> & { layers: Layer[] }

/** An entry's layers, lowest first. */
export function layersOf(entry: Entry): Layer[] {
  return (entry.overlay as Overlay | undefined)?.layers ?? []
}

function applyLayers(entry: Entry, layers: Layer[], base: unknown): unknown {
  return layers.reduce((data, layer) => {
    if (layer.input !== data) {
      layer.input = data
      // An updater that throws, or returns nothing, changes nothing.
      layer.output = guard(entry.cache, () => layer.updater(data))
    }
    return layer.output === undefined ? data : layer.output
  }, base)
}

function setLayers(entry: Entry, layers: Layer[]): void {
  const apply = (base: unknown): unknown => applyLayers(entry, layers, base)
  entry.overlay = layers.length ? Object.assign(apply, { layers }) : undefined
}

/** Adds an edit. A confirmed one takes the place of its write's guess, and shows when it ends. */
export function addLayer(entry: Entry, layer: Layer): void {
  const { write, isConfirmed } = layer
  const others = layersOf(entry).filter(
    (other) => other.write !== write || !isConfirmed || other.isConfirmed,
  )
  write.edited.add(entry)
  setLayers(
    entry,
    [...others, layer].sort((a, b) => a.write.id - b.write.id),
  )
  pin(entry)
  // reload ── edit ── reply
  // That reply may or may not include the write, so it is dropped and asked for again afterwards.
  if (isHeld(entry) && halt(entry)) entry.invalid = true
  if (!isConfirmed) show(entry, { type: 'update', entry })
}

/** Takes away the layers of a write. Readers see it at `settleLayers`. */
export function dropLayers(write: Write): void {
  for (const entry of write.edited) {
    setLayers(
      entry,
      layersOf(entry).filter((layer) => layer.write !== write),
    )
  }
}

/**
 * After a write has ended: merges into the base the successful edits that have no pending edit
 * under them, where they stay until fresh data lands. Then reloads what was held back.
 */
export function settleLayers(write: Write, outcome: 'applied' | 'refused' | 'unknown'): void {
  for (const entry of write.edited) {
    const layers = layersOf(entry)
    const isEmpty = entry.base === undefined
    const firstPending = layers.findIndex((layer) => !layer.write.isClosed)
    const merged = firstPending < 0 ? layers : layers.slice(0, firstPending)
    // With no data there is nothing to merge into, and the next load will include the write.
    setLayers(
      entry,
      isEmpty ? layers.filter((layer) => !layer.write.isClosed) : layers.slice(merged.length),
    )
    const mayBeBehind = isEmpty || write.overlapped.has(entry)
    if (outcome === 'unknown' || (outcome === 'applied' && mayBeBehind)) entry.invalid = true

    if (!isEmpty) entry.base = applyLayers(entry, merged, entry.base)
    if (!isEmpty && merged.length && merged.every((layer) => layer.isConfirmed)) {
      receive(entry, entry.base, 'set', write.id)
    } else show(entry, { type: 'update', entry })

    if (entry.invalid && !isHeld(entry)) invalidate([entry])
    retire(entry)
  }
}
