// localStorage for scaffolding. Where the browser blocks site data, nothing outlasts the page.

/** The text under a key, if it can be read. */
export function readStored(key: string): string | null {
  try {
    return localStorage.getItem(key)
  } catch {
    return null
  }
}

/** Stores text under a key, if the browser lets it. */
export function writeStored(key: string, text: string): void {
  try {
    localStorage.setItem(key, text)
  } catch {
    // The story works without it.
  }
}
