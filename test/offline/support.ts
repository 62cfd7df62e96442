import { expect } from 'vitest'
import { setUpBrowser } from '../support/browser'
import { json, serve } from '../support/server'

/** Waits until a function, run in a page, gives a value. */
export const eventually = (page, read, argument?) =>
  expect.poll(() => page.evaluate(read, argument), { timeout: 20_000, interval: 20 })

/** Waits until a function, run here, gives a value. */
export const soon = (read) => expect.poll(read, { timeout: 20_000, interval: 10 })

/** Waits until the page's reader shows `data`. */
export const shows = (page, data, id = 'data') =>
  eventually(page, (id) => document.getElementById(id)?.textContent, id).toBe(
    typeof data === 'string' ? data : JSON.stringify(data),
  )

/**
 * A notes API that honours `Idempotency-Key`. `intercept(request, response, answer)` may take a
 * request over by returning true, and call `answer` later or never.
 */
export function notesApi() {
  const seen = new Set()
  const api = {
    notes: [],
    /** Each write that was applied, as "user text". */
    applied: [],
    posts: [],
    intercept: undefined,
    apply(request) {
      const key = request.headers['idempotency-key']
      const { text } = JSON.parse(request.body)
      if (!key || !seen.has(key)) {
        api.notes.push(text)
        api.applied.push(`${request.headers.authorization} ${text}`)
      }
      seen.add(key)
      return text
    },
    handler(request, response) {
      const isWrite = request.method === 'POST'
      if (isWrite) api.posts.push(request)
      const answer = () => json(response, isWrite ? api.apply(request) : api.notes)
      if (!api.intercept?.(request, response, answer)) answer()
    },
  }
  return api
}

/** `setUpBrowser` for one of this folder's pages, with a network switch that still lets the page load. */
export function setUpPages(entry = './page.tsx') {
  const visit = setUpBrowser(new URL(entry, import.meta.url))
  return async (handler) => {
    const site = await visit(handler)
    let isCached = false
    async function setOffline(isOffline) {
      if (!isCached) {
        // In place of the service worker that would serve an offline app its own files.
        const html = await (await site.context.pages()[0].request.get('/', NAVIGATE)).text()
        const script = await (await fetch(`${site.url}/page.js`)).text()
        const serve = (path, contentType, body) =>
          site.context.route(site.url + path, (route) => route.fulfill({ contentType, body }))
        await serve('/', 'text/html', html)
        await serve('/page.js', 'text/javascript', script)
        isCached = true
      }
      await site.context.setOffline(isOffline)
    }
    /** Opens a tab and runs `boot` in it. Its `restart()` reloads it and does that again. */
    async function tab(boot, argument?) {
      const page = await site.open()
      await page.evaluate(boot, argument)
      page.restart = async (next = argument) => {
        await page.reload()
        await page.evaluate(boot, next)
      }
      return page
    }
    return { ...site, tab, setOffline }
  }
}

const NAVIGATE = { headers: { 'sec-fetch-mode': 'navigate' } }

/**
 * Runs `action` in a page, which then runs no further task: as far as the browser can tell, it has
 * hung or left. Returns the function that lets it go on.
 */
export async function runAndHalt(page, action) {
  let onHalt
  const halted = new Promise((resolve) => (onHalt = resolve))
  const { url } = await serve((_, response) => onHalt(response))
  // A synchronous request holds the page's thread until it is answered.
  const script = `(async () => {
    (${action})()
    for (let turn = 0; turn < 100; turn++) await undefined
    const request = new XMLHttpRequest()
    request.open('GET', '${url}', false)
    request.send()
  })()`
  // If `action` throws, the page never halts.
  const response = await Promise.race([halted, page.evaluate(script)])
  return () => json(response, null, 200, { 'access-control-allow-origin': '*' })
}

/**
 * Freezes a page, and returns the function that resumes it. Chromium will not freeze a page that
 * Playwright drives, since that counts as visible, so this sends the event and halts the page.
 */
export async function freeze(page) {
  const goOn = await runAndHalt(page, () => document.dispatchEvent(new Event('freeze')))
  return async () => {
    goOn()
    await page.evaluate(() => document.dispatchEvent(new Event('resume')))
  }
}

/** Makes a database as the release that wrote a fixture did. */
export async function plant([name, stores]) {
  const request = indexedDB.open(name, 1)
  request.onupgradeneeded = () => {
    for (const [store, { options, records }] of Object.entries(stores)) {
      const created = request.result.createObjectStore(store, options)
      for (const [value, key] of records) created.add(value, key)
    }
  }
  await new Promise((resolve) => (request.onsuccess = resolve))
  request.result.close()
}

/** Sends a message from a page, as another tab would. */
export const post = (page, name, message) =>
  page.evaluate(
    ([name, message]) => new BroadcastChannel(name).postMessage(message),
    [name, message],
  )
