import type { User } from '../../cache'
import type { Snapshot } from '../../client'
import { fieldsOf } from '../format'
import type { Stamp } from './order'
import type { Selector } from './selectors'

/** What a message about entries says of its sender. */
interface Sender {
  /** Whose entries they are. A tab of another user ignores the message. */
  user?: User
  /** The stream whose message made the change. A tab that has that stream makes it itself. */
  stream?: number
}

/** An entry's new data. */
export interface DataMessage extends Sender {
  type: 'load' | 'set'
  /** When the load began, or when the data was set. */
  at: Stamp
  /** The last clear that the sender knew of, or else when it began to listen. */
  since: Stamp
  entry: Snapshot
  /** For an edit: the data before it, which only a tab with the same data can edit alike. */
  before?: unknown
  /** For an edit: whether a write made it. Two writes may make the same edit, and both count. */
  isWrite?: boolean
  /** For a list that has been edited: its pages as they were loaded, which give its cursors. */
  unedited?: unknown
  /** Present if no schema has transformed the data, so that one can judge it. */
  checkable?: true
  /** Whether the data was built on other queries. */
  isDerived: boolean
}

/** Entries are out of date. */
export interface InvalidateMessage extends Sender {
  type: 'invalidate'
  at: Stamp
  selectors: Selector[]
  reload?: false
}

/** A session has ended: that of the user `from`, for one of `user`. */
export interface ClearMessage {
  type: 'clear'
  at: Stamp
  from?: User
  user?: User
}

/** A tab has learnt who its first user is, and that is not who was last known on this device. */
export interface UserMessage {
  type: 'user'
  at: Stamp
  user: User
}

/** What one tab tells the others. The channel adds `format`. */
export type TabMessage = DataMessage | InvalidateMessage | ClearMessage | UserMessage

/** The cursors of an infinite list, or `undefined` for other data. */
export function cursorsOf(data: unknown): unknown[] | undefined {
  const { pages, cursors } = fieldsOf<{ pages: unknown; cursors: unknown }>(data)
  return Array.isArray(pages) && Array.isArray(cursors) ? cursors : undefined
}

/** A number for a stream. Its id may hold a token, which must not leave the client. */
export function digestOf(streamId: string): number {
  let digest = 0
  for (const character of streamId) digest = Math.imul(digest ^ character.charCodeAt(0), 16777619)
  return digest
}
