import type { WriteRecord } from './record'

/** What the outbox holds. */
export interface Listing {
  /** The owner who signed in last, in any tab. */
  current: string | undefined
  /** Differs from the last listing's if the store has been emptied from outside since. */
  epoch: string
  /** Every position, in order. The value of a known one may be left out. */
  values: Map<number, unknown>
}

/** What the attempts at a write have come to, in any tab and visit. */
export interface Tally {
  /** How many have failed in a way that may never pass. */
  faults?: number
  /** Set if the last may have saved it, so that only the app may have it sent again: its error. */
  unanswered?: string
}

/** Whether the current owner, who signed in `at` that time, may be replaced. */
export type ClaimTest = (current?: string, at?: number) => boolean

/** Where an outbox keeps its writes. Every tab shares it. */
export interface OutboxStore {
  /** A copy of a record, as it would come back. Throws if it would not come back as it is. */
  copy(record: WriteRecord): WriteRecord
  /** Resolves once the record is on disk. With `isNew`, rejects if the position is taken. */
  put(position: number, record: WriteRecord, isNew?: boolean): Promise<unknown>
  get(position: number): Promise<{ record: unknown; tally: Tally }>
  putTally(position: number, tally: Tally): Promise<unknown>
  list(known: ReadonlySet<number>): Promise<Listing>
  remove(position: number): Promise<unknown>
  /** Makes `owner` the current one if the last passes `test`. Resolves with whoever then is. */
  claim(owner: string, test?: ClaimTest): Promise<string>
  close(): void
}
