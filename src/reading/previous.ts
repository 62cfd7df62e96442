import { attach, detach } from '../cache/lifetime'
import type { Entry, Subscriber } from '../cache/model'
import type { Session } from '../cache/session'
import type { UseFetchOptions } from './result'

/**
 * The entry that `keepPrevious` goes on showing. As its subscriber, this hears of its changes and
 * keeps it cached, but causes no load and keeps none alive.
 */
export class Previous implements Subscriber {
  readonly query = { enabled: false, gcTime: 0 }
  private onChange: (() => void) | undefined = undefined
  private readonly session: Session

  constructor(
    readonly entry: Entry,
    /** That of the query that the entry belongs to. The next query's may expect another shape. */
    readonly select: UseFetchOptions['select'],
  ) {
    this.session = entry.cache.session
  }

  /** Whether it has data to show. An entry that was evicted meanwhile has missed any sign-out. */
  hasData(): boolean {
    return this.entry.data !== undefined && this.session === this.entry.cache.session
  }

  /** Begins to hear of the entry's changes. */
  follow(onChange: () => void): void {
    this.onChange = onChange
    attach(this.entry, this)
  }

  /** Lets the entry go. */
  release(): void {
    if (this.entry.subscribers.has(this)) detach(this.entry, this)
  }

  notify(): void {
    this.onChange?.()
  }
}
