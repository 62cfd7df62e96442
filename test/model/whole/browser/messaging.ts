import { clone } from './light'

/** The longest that a message takes from one page to another. */
export const MESSAGE_TIME = 20

/** `BroadcastChannel`: each page gets its messages in order, a little later. */
export function createChannels({ loop, dice, onData }) {
  const open = new Set()
  const lastArrival = new Map()

  return class BroadcastChannel {
    listeners = new Set()

    constructor(name) {
      Object.assign(this, { name, page: loop.page })
      open.add(this)
    }

    addEventListener(_, listener) {
      this.listeners.add(listener)
    }

    postMessage(message) {
      if (this.page.isClosed) return
      onData('A message', message)
      const { announcing } = this.page
      for (const other of open) {
        if (other === this || other.name !== this.name || other.page.isClosed) continue
        const event = { data: clone(message) }
        const soonest = loop.now + dice.pick([0, 0, 1, 2, MESSAGE_TIME])
        const at = Math.max(soonest, lastArrival.get(other.page) ?? 0)
        lastArrival.set(other.page, at)
        loop.after(at - loop.now, other.page, () => {
          if (!open.has(other)) return
          other.page.hearing = announcing
          if (announcing?.user) other.page.heardUser = announcing.user
          // Whoever had signed in has left again, so there is nobody to catch up with.
          else if (announcing?.user === null && [null, announcing.from].includes(other.page.user)) {
            other.page.heardUser = null
          }
          for (const listener of [other.onmessage, ...other.listeners]) listener?.(event)
          other.page.hearing = undefined
        })
      }
    }

    close() {
      open.delete(this)
    }
  }
}

/** `navigator.locks`, for exclusive locks. */
export function createLocks({ loop }) {
  /** The holder of a name comes before those who wait for it. */
  let claims = []

  function drop(isDropped) {
    claims = claims.filter((claim) => !isDropped(claim))
    for (const claim of claims) {
      if (claim.isGranted || claims.find(({ name }) => name === claim.name) !== claim) continue
      claim.isGranted = true
      loop.after(0, claim.page, claim.enter)
    }
  }

  return {
    request: (name, { signal }, callback) =>
      new Promise((resolve, reject) => {
        signal?.throwIfAborted()
        if (loop.page.isClosed) return
        const release = () => drop((other) => other === claim)
        const enter = () => Promise.resolve(callback({ name })).then(resolve, reject).then(release)
        const claim = { name, page: loop.page, enter }
        signal?.addEventListener('abort', () => {
          if (claim.isGranted) return
          release()
          reject(signal.reason)
        })
        claims.push(claim)
        drop(() => false)
      }),
    releaseAll: (page) => drop((claim) => claim.page === page),
  }
}
