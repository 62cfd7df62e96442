import { cacheOf, type Client } from '../../client'
import type { Complain } from '../problems'
import { hide, noteDelay, show, type Item, type Replays } from './item'
import type { Ledger } from './ledger'
import type { Ownership } from './ownership'
import type { Sender } from './sender'
import type { UnsentList } from './unsent'

/** What a line is made from, and what it keeps in step. */
export interface LineParts {
  client: Client
  ledger: Ledger
  ownership: Ownership
  replays: Replays
  sender: Sender
  list: UnsentList
  complain: Complain
  /** Whether the writes of earlier visits and other tabs may show yet. */
  mayReplay(): boolean
  maySend(): boolean
}

/**
 * Makes the function that puts the owner's writes in line: they show in the cache and in the list,
 * everyone else's do not, and the sender works on the first.
 */
export function createLine(parts: LineParts): () => void {
  const { client, ledger, ownership, replays, sender, list, complain, mayReplay, maySend } = parts
  const cache = cacheOf(client)
  const displacement = new Error('Another user has signed in, in another tab')

  function hideOthers(): Item[] {
    const mine: Item[] = []
    for (const item of ledger.lastFirst()) {
      if (ownership.owns(item.record)) mine.push(item)
      else {
        sender.release(item)
        hide(cache, item)
      }
    }
    return mine.reverse()
  }

  function showOrComplain(item: Item): void {
    if (item.definition) return show(client, item, replays)
    const message = `The outbox holds a write named "${item.record.name}", which is not in mutations`
    item.error ??= new Error(message)
    complain(item.record.key, message)
  }

  return () => {
    const mine = hideOthers().filter((item) => item.call || mayReplay())
    for (const item of mine) item.doubt = undefined
    mine.forEach(showOrComplain)
    const line = mine.filter((item) => item.definition)
    // A client that can ask the server does so, before it sends.
    const isDisplaced = ledger.isDisplaced() && !cache.session.isAsked
    line.forEach((item, place) => {
      // It waits for its user to come back, and must not freeze its entries until then.
      if (isDisplaced)
        item.delay ??= item.call && !item.call.write.sentTick ? 'unapplied' : 'unsure'
      noteDelay(cache, item, place === 0)
    })
    sender.workOn(maySend() && !isDisplaced ? line.find((item) => !item.isMissing) : undefined)
    const strays = [...ledger.items.values()].filter(({ record }) => ownership.doubtAbout(record))
    for (const item of strays) {
      const { name } = item.record
      const doubt = ownership.doubtAbout(item.record)
      item.doubt ??= new Error(`The write "${name}" ${doubt}, so only retry(key) sends it`)
    }
    list.update([...(mayReplay() ? strays : []), ...mine], isDisplaced ? displacement : undefined)
  }
}
