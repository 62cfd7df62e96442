// An app with a session cookie, on fake timers.

import { query, userFrom } from 'react-freshet'
import { outbox, persist, syncTabs } from 'react-freshet/offline'
import { afterEach, onTestFinished, vi } from 'vitest'
import { answer, connect, createApi, memoryStore, network, pass } from '../together/support'

afterEach(() => localStorage.clear())

export const me = query('/me')
export const signIn = {
  request: (user) => ({ url: '/session', body: { user } }),
  invalidates: [me],
}
export const signOut = { request: () => ({ url: '/session', method: 'DELETE' }), invalidates: [me] }
export const plainNote = { request: (text) => ({ url: '/notes', body: { text } }) }
export const addNote = {
  request: (text) => ({ url: '/notes', body: { text } }),
  optimistic: (text, update) => update('/notes', (notes) => [...notes, `${text}?`]),
}

/** A browser whose tabs share a cookie and a disk, with the API that they talk to. */
export function createBrowser(cookie) {
  const browser = {
    cookie,
    online: network(true),
    disk: memoryStore(),
    notes: { ann: ['hers'], bob: ['his'] },
  }
  const signedIn = (route) => (request) => {
    if (browser.isDown) return answer(null, { status: 0, latency: 20 })
    return browser.cookie ? route(browser.cookie, request) : answer(null, { status: 401 })
  }
  const api = createApi({
    'GET /me': signedIn((id) => ({ id })),
    'GET /notes': signedIn((id) => browser.notes[id]),
    'POST /notes': signedIn((id, { body }) => void browser.notes[id].push(body.text)),
    'GET /news': () => `news for ${browser.cookie}`,
    'POST /session': ({ body }) => `welcome, ${(browser.cookie = body.user)}`,
    'DELETE /session': () => void (browser.cookie = null),
  })

  /** Opens a page. `features` may have `persist`, `outbox` and `tabs`. */
  function open(features = [], options?) {
    const onError = vi.fn()
    const user = userFrom(me, (data) => data.id)
    const client = connect(api, { user, onError, onlineSource: browser.online, ...options })
    const has = (name) => features.includes(name)
    const saved = has('persist') && persist(client, { store: browser.disk })
    const box = has('outbox') && outbox(client, { mutations: { addNote }, store: browser.disk })
    const tabs = has('tabs') && syncTabs(client)
    const stop = () => [saved, box, tabs].forEach((part) => part && part.stop())
    onTestFinished(stop)
    async function leave() {
      await pass(200)
      stop()
      await pass(20)
    }
    return { client, box, onError, leave }
  }

  function setOffline(isOffline) {
    browser.isDown = isOffline
    browser.online.set(!isOffline)
  }
  const stored = () => [...browser.disk.texts.values()].join()
  return Object.assign(browser, { api, open, setOffline, stored })
}
