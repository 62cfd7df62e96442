import {
  after,
  attach,
  detach,
  invalidate,
  isPending,
  type Entry,
  type Subscriber,
} from '../../cache'
import { fieldsOf } from '../format'

/** How long a list that nobody reads yet is remembered to have been deeper. */
const PATIENCE = 30_000

function depthOf(data: unknown): number {
  return Number(fieldsOf<{ cursors: unknown[] }>(data).cursors?.length)
}

/**
 * A server renders a list's first pages, and the stored copy may be read only after that. The
 * server's rows are the newer and stay, while the list reloads as deep as it was `stored`.
 */
export function regainDepth(entry: Entry, stored: unknown): void {
  const pages = depthOf(stored)
  if (entry.origin.source !== 'server' || !(pages > depthOf(entry.base))) return
  // A list loads as many pages as any of its subscribers asks for. This one causes no load itself.
  const options = { pages, enabled: false, gcTime: entry.gcTime }
  const subscriber: Subscriber = {
    query: {},
    options,
    notify: () => entry.origin.source === 'server' || leave(),
  }
  const leave = (): void => {
    stopTimer()
    detach(entry, subscriber)
  }
  const stopTimer = after(PATIENCE, leave, true)
  attach(entry, subscriber)
  if (!isPending(entry)) invalidate([entry])
}
