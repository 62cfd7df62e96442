import { useSyncExternalStore } from 'react'

function subscribe(listener: () => void): () => void {
  const observer = new MutationObserver(listener)
  observer.observe(document.documentElement, { attributeFilter: ['data-theme'] })
  return () => observer.disconnect()
}

/** The toolbar's theme, for what the page's styles cannot reach. */
export function usePageTheme(): 'light' | 'dark' | undefined {
  return useSyncExternalStore(
    subscribe,
    () => document.documentElement.dataset.theme as 'light' | 'dark' | undefined,
  )
}
