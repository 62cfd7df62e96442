import { writesOf, type Cache, type Write, type Writes } from '../client'

/** Sees each write as it begins, and may take over its delivery. */
export type Courier = NonNullable<Writes['courier']>

/** What `persist`, `syncTabs` and `outbox` need to know of each other on one client. */
export interface Shared {
  /** Settles when `persist` has restored what it can. */
  restored?: Promise<void>
  /** True while a message from another tab is being applied. */
  isReceiving?: boolean
  /** Another tab was cleared and this one has not been since, so it may hold the old user's token. */
  mayBeOldUser?: boolean
  /** The writes that another tab delivered. That tab tells the rest what they changed. */
  readonly deliveredElsewhere: WeakSet<Write>
  readonly couriers: Set<Courier>
}

/** A client's shared state, made on first use. */
export function sharedOf(cache: Cache): Shared {
  const holder = cache as Cache & { offline?: Shared }
  return (holder.offline ??= { deliveredElsewhere: new WeakSet(), couriers: new Set() })
}

/** Shows every write to `courier` until `signal` aborts. */
export function addCourier(cache: Cache, courier: Courier, signal: AbortSignal): void {
  const { couriers } = sharedOf(cache)
  couriers.add(courier)
  signal.addEventListener('abort', () => couriers.delete(courier))
  writesOf(cache).courier = (definition, write) => {
    let delivery: Promise<unknown> | undefined
    for (const next of couriers) delivery = next(definition, write) ?? delivery
    return delivery
  }
}
