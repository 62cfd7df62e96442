// What a write's result teaches.

import { invalidate, type Fields } from '../cache'
import { writesOf, type Write } from '../writes'
import type { EndedEdit, EntityChange } from './chain'
import { copiesIn } from './copies'
import { effectOf, knownFields } from './edits'
import { learn } from './learn'
import { earliestResultOf, fromResult } from './order'
import { holdersOf, type Store } from './store'

/** Notes the edits of a write that has just succeeded, for the results that are still to come. */
export function noteEndedEdits({ cache, chains, endedDuring }: Store, write: Write): void {
  for (const [id, { edits }] of chains) {
    for (const { change } of edits.filter((edit) => edit.write === write)) {
      for (const other of writesOf(cache).pending.filter((other) => other !== write)) {
        const byEntity = endedDuring.get(other) ?? new Map<string, EndedEdit[]>()
        if (!byEntity.has(id)) byEntity.set(id, [])
        byEntity.get(id)!.push({ change, endedAt: ++cache.clock })
        endedDuring.set(other, byEntity)
      }
    }
  }
}

/** The edits of an entity that a write's result may or may not include. */
function overlappingChanges(store: Store, write: Write, id: string): EntityChange[] {
  const pending = store.chains.get(id)?.edits.filter((edit) => !edit.write.isClosed) ?? []
  const ended = store.endedDuring.get(write)?.get(id) ?? []
  const since = earliestResultOf(write)
  return [...pending, ...ended.filter(({ endedAt }) => endedAt > since)].map(({ change }) => change)
}

/** The fields of a copy, but for those that are new and that one of `changes` counts from. */
function sureFields(
  store: Store,
  id: string,
  copy: Fields,
  changes: EntityChange[],
): Map<string, unknown> {
  const sure = new Map(Object.entries(copy))
  if (!changes.length) return sure
  const known = knownFields(store, id)
  if ([...sure.keys()].every((name) => known.has(name))) return sure

  const fields = new Map([...known, ...sure])
  for (const change of changes) {
    if (typeof change !== 'function') continue
    try {
      for (const name of effectOf(store, change, fields).keys()) {
        if (!known.has(name)) sure.delete(name)
      }
    } catch {
      // A result may lack fields that the function needs, which is no fault of the function.
    }
  }
  return sure
}

/** Learns from the result of a write that has ended. */
export function takeResult(store: Store, write: Write, result: unknown): void {
  const now = ++store.cache.clock
  const doubted = new Set<string>()
  for (const [id, copies] of copiesIn(result, store.idOf)) {
    const origin = fromResult(write, now, () => doubted.add(id))
    // like ──────────────────── reply
    //    rename ── reply, the first word of `likes`, with or without that like
    // Each further like would build on that number, and outrank the loads that could correct it.
    const changes = overlappingChanges(store, write, id)
    for (const copy of copies) learn(store, id, sureFields(store, id, copy, changes), origin)
  }
  invalidate(holdersOf(store, doubted))
}
