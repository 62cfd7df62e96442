/** One request's place: in the queue, or in a slot. */
export interface Claim {
  /** The attempt that made the request. With `mirrors`, one attempt makes several. */
  readonly owner: Owner
  /** Called when the request has been given a slot. */
  start(): void
}

/** An attempt whose timeout can be held. */
interface Owner {
  holdTimeout(waiting: Promise<void>): unknown
}

/** A fixed number of slots, given out first in, first out. */
export interface Slots {
  enter(claim: Claim): void
  /** Gives up a slot, or a place in the queue. A second call does nothing. */
  leave(claim: Claim): void
}

interface Account {
  waiting: number
  running: number
  resume?: () => void
}

/** Makes `size` slots. An owner's timeout is held while it waits and has nothing running. */
export function createSlots(size: number): Slots {
  const queue = new Set<Claim>()
  const running = new Set<Claim>()
  const accounts = new WeakMap<Owner, Account>()

  // first request ── stalls in the last slot ──────     Were the timeout held for the hedge,
  //            hedge ── waits for that slot ───────     neither would ever end.
  function count({ owner }: Claim, waiting: number, running: number): void {
    const account = accounts.get(owner) ?? { waiting: 0, running: 0 }
    accounts.set(owner, account)
    account.waiting += waiting
    account.running += running
    if (!account.waiting || account.running) {
      account.resume?.()
      account.resume = undefined
    } else if (!account.resume) {
      owner.holdTimeout(new Promise((resolve) => (account.resume = resolve)))
    }
  }

  function admit(claim: Claim): void {
    running.add(claim)
    count(claim, queue.delete(claim) ? -1 : 0, 1)
    claim.start()
  }

  return {
    enter(claim) {
      if (running.size < size) return admit(claim)
      queue.add(claim)
      count(claim, 1, 0)
    },
    leave(claim) {
      if (queue.delete(claim)) return count(claim, -1, 0)
      if (!running.delete(claim)) return
      const [first] = queue
      if (first) admit(first)
      count(claim, 0, -1)
    },
  }
}
