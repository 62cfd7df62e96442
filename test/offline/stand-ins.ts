// For tests that need no browser, and must decide what happens before what.

import { vi } from 'vitest'

/** Stands in for BroadcastChannel. Messages wait until the function that this returns is called. */
export function holdMessages() {
  const channels = new Set()
  const waiting = []
  class Channel {
    constructor(name) {
      this.name = name
      channels.add(this)
    }
    postMessage(message) {
      const data = structuredClone(message)
      for (const other of channels) {
        if (other !== this && other.name === this.name) waiting.push([other, data])
      }
    }
    close() {
      channels.delete(this)
    }
  }
  if (typeof window === 'undefined') vi.stubGlobal('window', new EventTarget())
  vi.stubGlobal('BroadcastChannel', Channel)
  return function deliver() {
    for (const [channel, data] of waiting.splice(0)) channel.onmessage({ data })
  }
}

/** A store for `persist`, whose texts are in `texts`. */
export function memoryStore() {
  const texts = new Map()
  return {
    texts,
    getItem: (key) => texts.get(key),
    setItem: (key, text) => texts.set(key, text),
    removeItem: (key) => texts.delete(key),
    getAllKeys: () => [...texts.keys()],
  }
}

/** A promise, with the functions that settle it. */
export function gate() {
  const ends = {}
  const promise = new Promise((resolve, reject) => Object.assign(ends, { resolve, reject }))
  return { promise, ...ends }
}
