// TanStack Query's two global switches. A client from `toClient` follows them.

import type { StatusSource } from '../cache'

type Listener = (value: boolean) => void
type SetUp = (set: (value?: boolean) => void) => (() => void) | undefined | void

/** What the two managers share. */
export interface Manager {
  subscribe(listener: Listener): () => void
  /** Replaces the browser's events. `setUp` may return its clean-up. */
  setEventListener(setUp: SetUp): void
}

interface Switch extends Manager, StatusSource {
  subscribe(listener: Listener): () => void
  set(value?: boolean): void
}

function createSwitch(unset: () => boolean, setUp: SetUp): Switch {
  const listeners = new Set<Listener>()
  let value: boolean | undefined
  let cleanUp: ReturnType<SetUp>
  const get = (): boolean => value ?? unset()
  const set = (next?: boolean): void => {
    if (next !== undefined && next === value) return
    value = next
    for (const listener of [...listeners]) listener(get())
  }
  return {
    get,
    set,
    subscribe(listener) {
      listeners.add(listener)
      cleanUp ??= setUp(set)
      return () => {
        listeners.delete(listener)
        if (!listeners.size) cleanUp = void cleanUp?.()
      }
    },
    setEventListener(next) {
      cleanUp?.()
      cleanUp = (setUp = next)(set)
    },
  }
}

function listen(types: string[], listener: (event: Event) => void): () => void {
  for (const type of types) globalThis.window?.addEventListener?.(type, listener)
  return () => types.forEach((type) => globalThis.window?.removeEventListener?.(type, listener))
}

/** Whether the page is visible. As in TanStack Query, the window's `focus` event does not count. */
export const focusSwitch: Switch = /* @__PURE__ */ createSwitch(
  () => globalThis.document?.visibilityState !== 'hidden',
  (set) => listen(['visibilitychange'], () => set()),
)

/** Whether the device is online. As in TanStack Query, it is until an event says otherwise. */
export const onlineSwitch: Switch = /* @__PURE__ */ createSwitch(
  () => true,
  (set) => listen(['online', 'offline'], ({ type }) => set(type === 'online')),
)

/** TanStack Query's `focusManager`. */
export const focusManager: Manager & { isFocused(): boolean; setFocused(focused?: boolean): void } =
  {
    isFocused: () => focusSwitch.get(),
    setFocused: (focused) => focusSwitch.set(focused),
    subscribe: (listener) => focusSwitch.subscribe(listener),
    setEventListener: (setUp) => focusSwitch.setEventListener(setUp),
  }

/** TanStack Query's `onlineManager`. */
export const onlineManager: Manager & { isOnline(): boolean; setOnline(online: boolean): void } = {
  isOnline: () => onlineSwitch.get(),
  setOnline: (online) => onlineSwitch.set(online),
  subscribe: (listener) => onlineSwitch.subscribe(listener),
  setEventListener: (setUp) => onlineSwitch.setEventListener(setUp),
}

/** Whether a call with this `networkMode` has to wait before it tries. */
export function mustWait(networkMode = 'online'): boolean {
  return networkMode === 'online' && !onlineSwitch.get()
}

/** Resolves when the device is online again. After `signal` has aborted it never does. */
export function whenOnline(signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const stop = onlineSwitch.subscribe((isOnline) => {
      if (!isOnline) return
      stop()
      resolve()
    })
    signal?.addEventListener('abort', stop)
  })
}
