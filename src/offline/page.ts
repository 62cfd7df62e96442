import { fieldsOf, FORMAT, isKnown } from './format'

/** Listens to page lifecycle events until `signal` aborts. They all reach `window` in capture. */
export function onPage(types: string[], listener: () => void, signal: AbortSignal): void {
  // A worker has no window, and React Native's has no events.
  if (!globalThis.window?.addEventListener) return
  for (const type of types) {
    window.addEventListener(type, listener, true)
    signal.addEventListener('abort', () => window.removeEventListener(type, listener, true))
  }
}

/** The events after which a page may run no code for a long time, while it keeps its locks. */
export const SUSPEND = ['freeze', 'pagehide']

/** The events with which a suspended page comes back. */
export const RESUME = ['resume', 'pageshow']

/**
 * Opens a line to the other tabs until `signal` aborts, and returns the function that sends.
 * Messages of an unknown format are not passed on.
 */
export function openChannel<Message extends { type: string }>(
  name: string,
  listener: (message: Message) => void,
  signal: AbortSignal,
): (message: Message) => void {
  const channel = typeof BroadcastChannel === 'function' ? new BroadcastChannel(name) : undefined
  if (channel) {
    channel.onmessage = ({ data }: MessageEvent<Message>) => {
      if (isKnown(fieldsOf<{ format: number }>(data).format)) listener(data)
    }
    signal.addEventListener('abort', () => channel.close())
  }
  return (message) => {
    if (!signal.aborted) channel?.postMessage({ format: FORMAT, ...message })
  }
}

/** A random UUID. Pages served over plain HTTP lack `crypto.randomUUID`, and React Native `crypto`. */
export function randomId(): string {
  const digit = (mask: number): number =>
    (globalThis.crypto?.getRandomValues(new Uint8Array(1))[0] ?? Math.random() * 256) & mask
  return 'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, (slot) =>
    (slot === 'x' ? digit(15) : 8 + digit(3)).toString(16),
  )
}
