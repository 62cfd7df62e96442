import { describe, expect, test } from 'vitest'
import { eventually, notesApi, setUpPages, soon } from '../offline/support'
import { json } from '../support/server'

const visit = setUpPages('../together/page.ts')

const sentAs = (api) =>
  new Set(api.posts.map(({ headers, body }) => `${headers.authorization} ${JSON.parse(body).text}`))

/** An API that leaves writes unanswered until `isUp` is set. */
async function setUp() {
  const api = notesApi()
  api.intercept = ({ method }) => method === 'POST' && !api.isUp
  return { api, ...(await visit(api.handler)) }
}

/** Makes a write, and waits until it is stored and under way. */
async function leaveUnsent(api, page, text) {
  await page.evaluate((text) => void mutate(client, addNote, text).catch(() => {}), text)
  await soon(() => api.posts.length).toBeGreaterThan(0)
}

/** Gives a tab every reason to send what it finds in the outbox, and the time to do it. */
const tempt = (page) =>
  page.evaluate(async () => {
    for (const type of ['focus', 'online']) window.dispatchEvent(new Event(type))
    await storedWrites()
    await new Promise((resolve) => setTimeout(resolve, 300))
  })

test.each([
  ['with', { isSynced: true }],
  ['without', {}],
])("an old tab sends none of the next user's writes, %s syncTabs", async (_, how) => {
  async function boot({ isSynced }) {
    user = localStorage.user ??= 'ann'
    start({ user })
    if (isSynced) syncTabs(client)
    window.box = outbox(client, { mutations: { addNote } })
    await box.ready
  }
  const { api, tab } = await setUp()
  const [old, other] = [await tab(boot, how), await tab(boot, how)]
  await other.evaluate(() => client.setUser((user = localStorage.user = 'bob')))
  await leaveUnsent(api, other, 'his')
  await other.close()
  api.isUp = true
  await tempt(old)
  expect(sentAs(api)).toEqual(new Set(['bob his']))
  expect(await old.evaluate(() => unsent())).toEqual([])

  await tab(boot, how)
  await soon(() => api.applied).toEqual(['bob his'])
})

test.each([
  ['setUser(null)', { isSynced: true }],
  ['clear()', { isSynced: true, shouldClear: true }],
  ['setUser(null), in tabs that are not synced,', {}],
  ['clear(), in tabs that are not synced,', { shouldClear: true }],
])("an old tab's failed refresh and its %s leave the next user's writes alone", async (_, how) => {
  async function boot({ isSynced, shouldClear }) {
    user = 'ann'
    window.signOut = () => (shouldClear ? client.clear() : client.setUser(null))
    const refresh = () => new Promise((_, reject) => (window.failRefresh = reject))
    const middleware = [auth({ token: () => user, refresh, onFailure: signOut })]
    start({ user, baseUrl: location.origin, headers: {}, middleware })
    if (isSynced) syncTabs(client)
    window.box = outbox(client, { mutations: { addNote } })
    await box.ready
  }
  const { api, tab } = await setUp()
  const { intercept } = api
  api.intercept = (request, response) =>
    request.url === '/me' ? !json(response, {}, 401) : intercept(request)
  const [old, other] = [await tab(boot, how), await tab(boot, how)]
  await old.evaluate(() => void client.prefetch('/me'))
  await eventually(old, () => 'failRefresh' in window).toBe(true)
  await other.evaluate(() => client.setUser((user = 'bob')))
  await leaveUnsent(api, other, 'his')

  await old.evaluate(() => failRefresh(new Error('The session has expired')))
  await tempt(old)
  expect(await other.evaluate(() => storedWrites())).toEqual(['his'])
  expect(await other.evaluate(() => unsent())).toEqual(['his'])
  expect(sentAs(api)).toEqual(new Set(['Bearer bob his']))
})

describe("the outbox takes the client's user:", () => {
  async function boot([name]) {
    user = name
    start({ user })
    window.box = outbox(client, { mutations: { addNote } })
    await box.ready
  }

  test('a write is hidden from the next user, and sent when its own is back', async () => {
    const { api, tab, setOffline } = await setUp()
    const page = await tab(boot, ['ann'])
    await setOffline(true)
    await page.evaluate(() => add('hers'))
    await eventually(page, () => storedWrites()).toEqual(['hers'])
    await page.evaluate(() => client.setUser((user = 'bob')))
    await eventually(page, () => unsent()).toEqual([])
    api.isUp = true
    await setOffline(false)
    await page.evaluate(() => mutate(client, addNote, 'his'))
    await page.evaluate(() => client.setUser((user = 'ann')))
    await soon(() => api.applied).toEqual(['bob his', 'ann hers'])
  })
})
