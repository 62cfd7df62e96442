/** A `focusSource` or `onlineSource` that a test flips by hand. */
export function createSwitch(isOn = true) {
  const listeners = new Set()
  return {
    listeners,
    get: () => isOn,
    subscribe(listener) {
      listeners.add(listener)
      return () => listeners.delete(listener)
    },
    set(value) {
      isOn = value
      for (const listener of listeners) listener()
    },
  }
}
