import {
  attach,
  detach,
  endSimulation,
  invalidate,
  isBusy,
  isOutdated,
  isPending,
  NO_FAILURES,
  publish,
  simulateError,
  simulateLoading,
  stall,
  type Entry,
  type Load,
  type Subscriber,
} from '../../cache'
import type { ClientEvent } from '../../client'
import type { Catalog } from './catalog'

/** A state that an entry can be held in. */
export type ForcedState = 'loading' | 'error'

interface Force {
  state: ForcedState
  /** Keeps the entry from being evicted. */
  subscriber: Subscriber
  error: Error
  /** A load that asks for nothing, and so never ends. */
  standIn?: Load
  /** Whether a real load was called off, and is owed. */
  owesLoad: boolean
  before: Pick<Entry, 'error' | 'failures'>
}

/** Holds entries in a state until they are released, whatever loads the app begins meanwhile. */
export class Forcing {
  private readonly forces = new Map<Entry, Force>()

  constructor(private readonly catalog: Catalog) {}

  get size(): number {
    return this.forces.size
  }

  stateOf(entry: Entry): ForcedState | undefined {
    return this.forces.get(entry)?.state
  }

  force(entry: Entry, state: ForcedState): void {
    const force = this.forces.get(entry) ?? this.begin(entry, state)
    force.state = state
    impose(entry, force)
  }

  /** Puts an entry back as it was, or loads it if it would have loaded meanwhile. */
  release(entry: Entry): void {
    const force = this.end(entry)
    if (!force) return
    const { base } = entry
    endSimulation(entry, force.before)
    if (force.owesLoad || isOutdated(entry) || (base === undefined && !entry.error))
      invalidate([entry])
    else publish(entry)
  }

  releaseAll(): void {
    for (const [entry] of this.forces) this.release(entry)
  }

  /** Call with each of the client's events. */
  follow(event: ClientEvent): void {
    if (event.type === 'clear') for (const [entry] of this.forces) this.end(entry)
    const entry = (event as { entry?: Entry }).entry!
    const force = this.forces.get(entry)
    if (!force) return
    if (event.type === 'remove') return void this.end(entry)
    if (event.type === 'set') force.before = { error: undefined, failures: NO_FAILURES }

    if (entry.load && entry.load !== force.standIn) {
      // A load that is replaced as it is announced never makes its request.
      force.standIn = stall(entry)
      force.owesLoad = true
    }
    // Later, so that the transition which has disturbed the entry is over first.
    void Promise.resolve().then(() => {
      if (this.forces.get(entry) === force && !isImposed(entry, force)) impose(entry, force)
    })
  }

  private begin(entry: Entry, state: ForcedState): Force {
    const options = {
      gcTime: entry.gcTime,
      refetchInterval: 0,
      refetchOnFocus: false,
      refetchOnReconnect: false,
    }
    const force: Force = {
      state,
      subscriber: { query: {}, options, isAsking: true, notify() {} },
      error: new Error('This error was forced by the devtools'),
      owesLoad: isBusy(entry),
      before: { error: entry.error, failures: entry.failures },
    }
    this.forces.set(entry, force)
    this.catalog.ownSubscribers.add(force.subscriber)
    attach(entry, force.subscriber)
    return force
  }

  private end(entry: Entry): Force | undefined {
    const force = this.forces.get(entry)
    this.forces.delete(entry)
    if (force) detach(entry, force.subscriber)
    return force
  }
}

function isImposed(entry: Entry, { state, error }: Force): boolean {
  if (entry.data !== undefined) return false
  return state === 'loading' ? isPending(entry) : entry.error === error && !entry.load
}

function impose(entry: Entry, force: Force): void {
  if (force.state === 'error') return simulateError(entry, force.error, force.standIn)
  force.standIn = simulateLoading(entry)
  publish(entry, { type: 'load', entry, reason: 'refetch' })
}
