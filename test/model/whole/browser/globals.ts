// Makes Node's globals those of the simulated browser. React keeps the timers that it finds when it
// loads, so this must be imported before it. Between scenarios they act as Node's own.

import { createDice } from '../dice'
import { createEventLoop } from './event-loop'
import { createIndexedDb, indexedDbClasses } from './indexed-db'
import { AbortController, Headers, Request } from './light'
import { createChannels, createLocks } from './messaging'

const EPOCH = Date.UTC(2030, 0)

let browser
/** React remembers times from one scenario to the next, so its clock never goes back. */
let uptime = 0

function divert(object, name, simulated) {
  const real = object[name].bind(object)
  object[name] = (...values) => (browser ? simulated(...values) : real(...values))
}

function define(globals) {
  for (const [name, value] of Object.entries(globals)) {
    Object.defineProperty(globalThis, name, { value, configurable: true, writable: true })
  }
}

divert(globalThis, 'setTimeout', (callback, ms = 0) =>
  browser.loop.after(Math.ceil(ms), browser.loop.page, callback),
)
divert(globalThis, 'clearTimeout', (task) => browser.loop.cancel(task))
divert(globalThis, 'setImmediate', (callback) => browser.loop.runSoon(callback))
divert(Date, 'now', () => EPOCH + browser.loop.now)
divert(performance, 'now', () => uptime + browser.loop.now)
divert(Math, 'random', () => browser.dice.roll())
divert(crypto, 'getRandomValues', (bytes) => bytes.map(() => browser.dice.roll() * 256))

define({
  ...indexedDbClasses,
  AbortController,
  Headers,
  Request,
  MessageChannel: undefined,
  window: {
    HTMLIFrameElement: class {},
    addEventListener: (type, listener) => browser.loop.page.listeners.push({ type, listener }),
    removeEventListener(type, listener) {
      const { page } = browser.loop
      // React's scheduler belongs to no page.
      if (!page) return
      page.listeners = page.listeners.filter(
        (own) => own.type !== type || own.listener !== listener,
      )
    },
  },
})

/** Starts a browser with nothing stored. `onData` sees all that is stored or sent between pages. */
export function openBrowser({ seed, afterTask, onData }) {
  const loop = createEventLoop(afterTask)
  const partsFor = (name) => ({ loop, onData, dice: createDice(seed, name) })
  const locks = createLocks({ loop })
  const notes = new Map()
  define({
    BroadcastChannel: createChannels(partsFor('messages')),
    indexedDB: createIndexedDb(partsFor('storage')),
    localStorage: {
      getItem: (key) => notes.get(key) ?? null,
      setItem: (key, value) => void notes.set(key, value),
      removeItem: (key) => void notes.delete(key),
    },
    navigator: { locks, userAgent: '' },
  })
  browser = { loop, dice: createDice(seed, 'pages') }
  return {
    loop,
    /** With `isCrash`, the page is not told first. */
    async closePage(page, isCrash) {
      const told = page.listeners.filter(({ type }) => type === 'pagehide' && !isCrash)
      await loop.run(page, () => told.forEach(({ type, listener }) => listener({ type })))
      page.isClosed = true
      locks.releaseAll(page)
    },
    quit() {
      uptime += loop.now + 60_000
      browser = undefined
    },
  }
}
