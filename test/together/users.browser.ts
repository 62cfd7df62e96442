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
  ['clear and syncTabs', { isSynced: true }],
  ['clear alone', {}],
  ['setUser and syncTabs', { hasUser: true, isSynced: true }],
  ['setUser alone', { hasUser: true }],
])(
  "an old tab whose outbox reads its user from localStorage sends none of the next user's writes, with %s",
  async (_, how) => {
    async function boot({ hasUser, isSynced }) {
      user = localStorage.user ??= 'ann'
      start(hasUser && { user })
      if (isSynced) syncTabs(client)
      window.box = outbox(client, { mutations: { addNote }, user: () => localStorage.user })
      await box.ready
    }
    const { api, tab } = await setUp()
    const [old, other] = [await tab(boot, how), await tab(boot, how)]
    await other.evaluate(({ hasUser }) => {
      user = localStorage.user = 'bob'
      if (hasUser) client.setUser('bob')
      else client.clear()
    }, how)
    await leaveUnsent(api, other, 'his')
    await other.close()
    api.isUp = true
    await tempt(old)
    expect(sentAs(api)).toEqual(new Set(['bob his']))
    expect(await old.evaluate(() => unsent())).toEqual([])

    await tab(boot, how)
    await soon(() => api.applied).toEqual(['bob his'])
  },
)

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
  async function boot([name, release]) {
    if (release) downgrade()
    user = name
    start({ user })
    const options = release === 'with user' && { user: () => user }
    window.box = outbox(client, { mutations: { addNote }, ...options })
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

  test('a write that release 0.1.0 stored for a user waits for that user', async () => {
    const { api, tab } = await setUp()
    const page = await tab(boot, ['ann', 'with user'])
    await leaveUnsent(api, page, 'hers')
    api.isUp = true
    await page.restart(['bob'])
    await page.evaluate(() => mutate(client, addNote, 'his'))
    await page.restart(['ann'])
    await soon(() => api.applied).toEqual(['bob his', 'ann hers'])
  })

  test('a write that names no user goes to the first user who opens it, and to no other', async () => {
    const { api, tab } = await setUp()
    const page = await tab(boot, ['ann', 'with no user'])
    await leaveUnsent(api, page, 'hers')
    await page.restart(['ann'])
    await soon(() => api.posts.length).toBe(2)
    api.isUp = true
    await page.restart(['bob'])
    await page.evaluate(() => mutate(client, addNote, 'his'))
    await page.restart(['ann'])
    await soon(() => api.applied).toEqual(['bob his', 'ann hers'])
  })
})

test("a tab of release 0.1.0 and a new one hear each other's sign-out", async () => {
  function boot(isOld) {
    if (isOld) downgrade()
    start({ user: 'ann' })
    client.set('/draft', 'hers')
    syncTabs(client)
  }
  const { tab } = await visit()
  const [old, fresh] = [await tab(boot, true), await tab(boot, false)]
  await fresh.evaluate(() => client.setUser(null))
  await eventually(old, () => client.get('/draft')).toBeUndefined()

  await old.restart()
  await fresh.restart()
  await old.evaluate(() => client.clear())
  await eventually(fresh, () => client.get('/draft')).toBeUndefined()
})

test('in IndexedDB, a cache that names no user goes to the first user, and to no other', async () => {
  async function boot(name) {
    if (!name) downgrade()
    start({ user: name })
    window.saved = persist(client)
    await saved.ready
  }
  const page = await (await visit()).tab(boot)
  const draft = () => page.evaluate(async () => (await saved.flush(), client.get('/draft')))
  await page.evaluate(() => client.set('/draft', 'early'))
  await draft()
  await page.restart('ann')
  expect(await draft()).toBe('early')
  await page.restart('bob')
  expect(await draft()).toBeUndefined()
})
