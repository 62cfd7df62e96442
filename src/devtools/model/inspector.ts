import {
  addPlugin,
  attach,
  detach,
  invalidate,
  isPending,
  remove,
  startLoad,
  type Cache,
  type Entry,
  type Subscriber,
} from '../../cache'
import { cacheOf, type Client } from '../../client'
import { Catalog } from './catalog'
import { Causes } from './causes'
import { Forcing, type ForcedState } from './forcing'
import { History } from './history'
import { goOffline } from './offline'

/** The state behind one panel: what it has seen of a client, and what it can do to it. */
export class Inspector {
  readonly cache: Cache
  readonly catalog = new Catalog()
  readonly forcing = new Forcing(this.catalog)
  private readonly causes = new Causes(this.catalog)
  readonly history = new History(
    this.catalog,
    this.causes,
    (entry) => !!this.forcing.stateOf(entry),
  )
  private readonly listeners = new Set<() => void>()
  private goOnline: (() => void) | undefined
  private frame: number | undefined
  private revision = 0

  constructor(readonly client: Client) {
    this.cache = cacheOf(client)
  }

  /** Follows the client. The result stops that, and undoes every simulation. */
  start(): () => void {
    this.history.catchUp(this.cache)
    const stop = this.client.subscribe((event) => {
      this.forcing.follow(event)
      this.history.record(event)
      this.redraw()
    })
    const stopFollowingUser = addPlugin(this.cache, { onUser: this.redraw })
    this.redraw()
    return () => {
      if (this.isOffline) this.toggleOffline()
      this.releaseForced()
      stop()
      stopFollowingUser()
      if (this.frame !== undefined) cancelAnimationFrame(this.frame)
      this.frame = undefined
    }
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener)
    return () => void this.listeners.delete(listener)
  }

  /** A number that changes at most once a frame, however many events there are. */
  readonly read = (): number => this.revision

  /** Has the panel drawn again at the next frame. */
  readonly redraw = (): void => {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = undefined
      this.revision++
      for (const listener of this.listeners) listener()
    })
  }

  get isOffline(): boolean {
    return !!this.goOnline
  }

  /** What is being simulated, in a few words, or `''`. */
  readonly describeSimulations = (): string => {
    const { size } = this.forcing
    return [this.isOffline && 'offline', size && `${size} forced`].filter(Boolean).join(', ')
  }

  /** Loads an entry again, with the query that read it last. */
  reload(entry: Entry): void {
    const { lastRead } = this.catalog.cardOf(entry)
    if (!lastRead) return
    // A load with no subscriber would be aborted.
    const subscriber: Subscriber = {
      ...lastRead,
      isAsking: true,
      notify: () => isPending(entry) || detach(entry, subscriber),
    }
    this.catalog.ownSubscribers.add(subscriber)
    this.act(() => {
      this.forcing.release(entry)
      attach(entry, subscriber)
      startLoad(entry, subscriber, 'refetch')
    })
  }

  invalidate(entry: Entry): void {
    this.act(() => invalidate([entry]))
  }

  remove(entry: Entry): void {
    this.act(() => remove([entry]))
  }

  /** Forces a state, or undoes it if the entry is forced into it already. */
  toggleForced(entry: Entry, state: ForcedState): void {
    const { forcing } = this
    this.act(() =>
      forcing.stateOf(entry) === state ? forcing.release(entry) : forcing.force(entry, state),
    )
  }

  toggleOffline(): void {
    const { goOnline } = this
    this.goOnline = goOnline ? undefined : goOffline(this.cache)
    goOnline?.()
    this.redraw()
  }

  releaseForced(): void {
    this.act(() => this.forcing.releaseAll())
  }

  clearHistory(): void {
    this.act(() => this.history.clear())
  }

  private act(action: () => void): void {
    this.causes.asPanel(action)
    this.redraw()
  }
}
