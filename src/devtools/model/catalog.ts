import type { Entry, Subscriber } from '../../cache'
import type { RequestQuery } from '../../client'
import type { PendingMutation } from '../../writes'
import { clip, preview } from '../values/preview'

/** What the panel knows an entry by. An entry's id holds header values, so it is never used. */
export interface Card {
  readonly serial: number
  readonly label: string
  /** `label` in lower case. */
  readonly searchText: string
  /** The last query seen to read it, with which it can be loaded after its subscribers have left. */
  lastRead?: Pick<Subscriber, 'query' | 'options'>
}

/** The cards of a cache's entries. It keeps no entry alive. */
export class Catalog {
  /** The panel's own subscribers, which are not the app's and are not counted. */
  readonly ownSubscribers = new WeakSet<Subscriber>()
  private readonly cards = new WeakMap<Entry, Card>()
  private lastSerial = 0

  /** An entry's card, brought up to date. */
  cardOf(entry: Entry): Card {
    const [subscriber] = this.subscribersOf(entry)
    let card = this.cards.get(entry)
    if (!card) {
      const label = labelFor(entry, subscriber)
      card = { serial: ++this.lastSerial, label, searchText: label.toLowerCase() }
      this.cards.set(entry, card)
    }
    // Not the subscriber itself, which would keep its component's state alive.
    if (subscriber) card.lastRead = { query: subscriber.query, options: subscriber.options }
    return card
  }

  /** The app's subscribers of an entry. */
  subscribersOf(entry: Entry): Subscriber[] {
    return entry.subscribers.size
      ? [...entry.subscribers].filter((one) => !this.ownSubscribers.has(one))
      : []
  }
}

function labelFor({ key, url, id }: Entry, subscriber: Subscriber | undefined): string {
  if (key) return clip(preview(key, 3), 300)
  const method = /#\n\["([A-Z]+)"/.exec(id)?.[1] ?? 'GET'
  const body = (subscriber?.query as RequestQuery | undefined)?.body
  const parts = [method !== 'GET' && method, clip(url!, 2000), body != null && preview(body, 2)]
  return parts.filter(Boolean).join(' ')
}

/** What the panel calls a write. */
export function writeLabel({ name, id }: PendingMutation): string {
  return name ?? `write #${id}`
}
