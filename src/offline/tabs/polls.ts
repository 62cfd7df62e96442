// Tabs that poll one entry fall due together. Each asks for the entry's lock: the one that gets it
// makes the request, and its reply answers the polls of the rest. There is no leader to replace.

import { abortable, addPlugin, after, type Cache, type Entry, type Load } from '../../cache'
import { requestLock, type Lock } from '../lock'
import { onPage, SUSPEND } from '../page'

/** How long the lock is kept after a reply, so that the reply reaches the others before it does. */
const LINGER = 250

/** How long to wait for a tab that has the lock. One that hangs gives no sign. */
const PATIENCE = 5000

/** Another tab's reply. */
export interface Answer {
  data: unknown
}

/** The polls that wait for their turn, each with the function that ends its wait. */
export type WaitingPolls = Map<Entry, (answer?: Answer) => void>

/** What `sharePolls` asks of its caller. */
export interface PollOptions {
  name: string
  signal: AbortSignal
  /** Whether an entry's data would reach the other tabs. */
  isShared(entry: Entry): boolean
  /** A poll has stopped waiting, and makes its own request. */
  onTurn(entry: Entry): void
}

/** Makes a cache's polls take turns with those of other tabs. */
export function sharePolls(cache: Cache, options: PollOptions): WaitingPolls {
  const { name, signal, isShared, onTurn } = options
  const waiting: WaitingPolls = new Map()
  const turns = new Map<string, { lock: Lock; load: Load }>()
  /** Retries, and the pages of a list, are further attempts of a load that has had its wait. */
  const admitted = new WeakSet<Load>()

  function release(id: string, load: Load): void {
    const turn = turns.get(id)
    if (turn?.load !== load) return
    turn.lock.release()
    turns.delete(id)
  }

  async function poll(entry: Entry, load: Load, request: () => unknown): Promise<unknown> {
    const lock = turns.get(entry.id)?.lock ?? requestLock(`${name}:poll:${entry.id}`)
    turns.set(entry.id, { lock, load })
    let hasReply = false
    try {
      const answer = await abortable<Answer | void>(load.signal, (resolve) => {
        waiting.set(entry, resolve)
        void lock.granted.then(resolve)
        const stopTimer = after(PATIENCE, resolve)
        return () => {
          stopTimer()
          waiting.delete(entry)
        }
      })
      if (answer) return answer.data
      onTurn(entry)
      const data = await request()
      // Any other reply is not passed on, so the next tab need not wait for it.
      hasReply = !load.beforeEdits && entry.outdatedTick < load.startTick
      return data
    } finally {
      if (hasReply) after(LINGER, () => release(entry.id, load), true)
      else release(entry.id, load)
    }
  }

  function aroundAttempt(request: () => unknown, entry: Entry, load: Load): unknown {
    if (load.reason !== 'poll' || admitted.has(load) || !isShared(entry)) {
      return request()
    }
    admitted.add(load)
    return poll(entry, load, request)
  }
  const removePlugin = addPlugin(cache, { aroundAttempt })

  const releaseAll = (): void => turns.forEach(({ load }, id) => release(id, load))
  onPage(SUSPEND, releaseAll, signal)
  signal.addEventListener('abort', () => {
    removePlugin()
    waiting.forEach((proceed) => proceed())
    releaseAll()
  })
  return waiting
}
