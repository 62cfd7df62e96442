import { describe, expect, test } from 'vitest'
import { json } from '../support/server'
import { eventually, notesApi, runAndHalt, setUpPages, shows, soon } from './support'

const visit = setUpPages()

async function setUp(boot, argument?) {
  const api = notesApi()
  const site = await visit(api.handler)
  return { ...site, api, page: await site.tab(boot, argument) }
}

async function addStored(page, text) {
  await page.evaluate((text) => add(text), text)
  await eventually(page, () => isStored()).toBe(true)
}

/** Makes a write and waits for its end. Any write ahead of it in line would have gone first. */
const send = (page, text) => page.evaluate((text) => mutate(client, addNote, text), text)

const sentAs = (api) =>
  new Set(api.posts.map(({ headers, body }) => `${headers.authorization} ${JSON.parse(body).text}`))

describe('with user', () => {
  async function boot(name) {
    user = name
    start({ headers: async () => (await window.gate, { authorization: user }) })
    window.box = outbox(client, { mutations: { addNote }, user: () => user })
    watch('/notes')
    await box.ready
  }

  test('a write held by an expired session waits for its owner, across reloads', async () => {
    const { api, page } = await setUp(boot, 'ann')
    api.intercept = ({ method }, response) => method === 'POST' && !json(response, {}, 401)
    await addStored(page, 'hers')
    await eventually(page, () => box.unsent()[0].error?.status).toBe(401)

    await page.restart('bob')
    api.intercept = undefined
    expect(await page.evaluate(() => unsent())).toEqual([])
    await send(page, 'his')
    await shows(page, ['his'])
    await page.restart('ann')
    await shows(page, ['his', 'hers'])
    expect(sentAs(api)).toEqual(new Set(['ann hers', 'bob his']))
  })

  test('clear() hides unsent writes, and sends them when their owner is back', async () => {
    const { api, page, setOffline } = await setUp(boot, 'ann')
    await setOffline(true)
    await addStored(page, 'hers')
    await page.evaluate(() => (client.clear(), (user = 'bob')))
    await eventually(page, () => unsent()).toEqual([])
    await setOffline(false)
    await send(page, 'his')
    await shows(page, ['his'])

    await page.evaluate(() => ((user = 'ann'), client.clear()))
    expect(await page.evaluate(() => outcomes.hers)).toBe('hers')
    await shows(page, ['his', 'hers'])
    expect(await page.evaluate(() => calls)).toEqual(['success his', 'success hers'])
    expect(sentAs(api)).toEqual(new Set(['ann hers', 'bob his']))
  })

  test('a sign-in while a write awaits its headers does not send it as the new user', async () => {
    const { api, page } = await setUp(boot, 'ann')
    await shows(page, [])
    await page.evaluate(async () => {
      const resume = await new Promise((isWaiting) => {
        window.gate = { then: isWaiting }
        add('hers')
      })
      window.gate = undefined
      user = 'bob'
      resume()
    })
    await shows(page, [])
    await send(page, 'his')
    expect(sentAs(api)).toEqual(new Set(['bob his']))
    expect(await page.evaluate(() => storedWrites())).toEqual(['hers'])
  })

  test('a tab that has missed a sign-in elsewhere stops sending, as cookies are shared', async () => {
    const { api, page, tab, setOffline } = await setUp(boot, 'ann')
    await setOffline(true)
    await addStored(page, 'hers')
    const other = await tab(boot, 'bob')
    await setOffline(false)
    await eventually(page, () => box.unsent()[0].error?.message).toMatch(/Another user/)
    await page.evaluate(() => box.retry())
    await send(other, 'his')
    expect(sentAs(api)).toEqual(new Set(['bob his']))

    await other.restart('ann')
    expect(await page.evaluate(() => outcomes.hers)).toBe('hers')
  })

  test('a write with nobody signed in fails at once, and an object is no id', async () => {
    const { api, page } = await setUp(boot)
    const attempt = () => page.evaluate(() => mutate(client, addNote, 'x').catch(String))
    expect(await attempt()).toMatch(/needs a user/)
    await page.evaluate(() => void (user = { id: 1 }))
    expect(await attempt()).toMatch(/needs a user/)
    expect(await page.evaluate(() => reported.join())).toMatch(/user must return a string/)
    expect(api.posts).toEqual([])
  })
})

describe('without user', () => {
  async function boot(name) {
    user = name
    start()
    window.box = outbox(client, { mutations: { addNote } })
    await box.ready
  }

  test('clear() discards unsent writes in every tab, after the app has seen them', async () => {
    const { api, page, tab, setOffline } = await setUp(boot, 'ann')
    const other = await tab(boot, 'ann')
    await setOffline(true)
    await addStored(other, 'hers')
    await eventually(page, () => unsent()).toEqual(['hers'])
    await page.evaluate(() => ((user = 'bob'), client.clear()))
    expect(await other.evaluate(() => outcomes.hers)).toBe('AbortError')

    // The other tab still has the old token: it may neither store a write nor send a stored one.
    await addStored(page, 'his')
    await other.evaluate(() => add('late'))
    await eventually(other, () => box.unsent().some(({ stored }) => stored)).toBe(false)
    await page.close()
    await setOffline(false)
    await send(other, 'later')
    await tab(boot, 'bob')
    await soon(() => api.applied).toContain('bob his')
    expect(sentAs(api)).toEqual(new Set(['ann late', 'ann later', 'bob his']))
  })

  test('clear() holds even if the page runs no task after it', async () => {
    const { api, page, tab, open } = await setUp(boot, 'ann')
    api.intercept = () => true
    await addStored(page, 'hers')
    await soon(() => api.posts.length).toBe(1)
    await runAndHalt(page, () => client.clear())
    await eventually(await open(), () => storedWrites()).toEqual([])
    await page.close()
    api.intercept = undefined
    await send(await tab(boot, 'bob'), 'his')
    expect(api.applied).toEqual(['bob his'])
  })

  test('clear() holds even if the page leaves before its database has opened', async () => {
    const { api, page, tab } = await setUp(boot, 'ann')
    api.intercept = () => true
    await addStored(page, 'hers')
    await soon(() => api.posts.length).toBe(1)
    await page.close()
    await tab(() => {
      indexedDB.open = () => new EventTarget()
      start()
      outbox(client, { mutations: { addNote } })
      client.clear()
    })
    api.intercept = undefined
    await send(await tab(boot, 'bob'), 'his')
    expect(api.applied).toEqual(['bob his'])
  })

  test('a clear from a synced tab that has no outbox discards them too', async () => {
    const { page, tab, setOffline } = await setUp(boot, 'ann')
    await page.evaluate(() => void syncTabs(client))
    await setOffline(true)
    await addStored(page, 'hers')
    await tab(() => [start(), syncTabs(client), client.clear()].length)
    await eventually(page, () => storedWrites()).toEqual([])
  })
})
