/** Calls `listener` when the page is hidden or left. Returns a function that stops listening. */
export function onPageExit(listener: () => void): () => void {
  // React Native has no document, and a window without events.
  const { window, document } = globalThis as Partial<typeof globalThis>
  const onVisibilityChange = (): void => {
    if (document?.visibilityState === 'hidden') listener()
  }
  document?.addEventListener?.('visibilitychange', onVisibilityChange)
  // A page that is already hidden gets only this event when it closes.
  window?.addEventListener?.('pagehide', listener)
  return () => {
    document?.removeEventListener?.('visibilitychange', onVisibilityChange)
    window?.removeEventListener?.('pagehide', listener)
  }
}
