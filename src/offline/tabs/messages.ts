import type { Snapshot } from '../../client'
import type { Stamp } from './order'
import type { Selector } from './selectors'

/** An entry's new data. */
export interface DataMessage {
  type: 'load' | 'set'
  /** When the load began, or when the data was set. */
  at: Stamp
  /** The last clear that the sender knew of, or else when it began to listen. */
  since: Stamp
  entry: Snapshot
  /** Whether the data was built on other queries. */
  isDerived: boolean
}

/** What one tab tells the others. The channel adds `format`. */
export type TabMessage =
  | DataMessage
  | { type: 'invalidate'; at: Stamp; selectors: Selector[] }
  | { type: 'clear'; at: Stamp }
