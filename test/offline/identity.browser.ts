import { describe, expect, test } from 'vitest'
import { json } from '../support/server'
import { eventually, notesApi, setUpPages, shows, soon } from './support'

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
    start({ user, headers: async () => (await window.gate, { authorization: user }) })
    window.box = outbox(client, { mutations: { addNote } })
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

  test('setUser hides unsent writes, and sends them when their owner is back', async () => {
    const { api, page, setOffline } = await setUp(boot, 'ann')
    await setOffline(true)
    await addStored(page, 'hers')
    await page.evaluate(() => client.setUser((user = 'bob')))
    await eventually(page, () => unsent()).toEqual([])
    await setOffline(false)
    await send(page, 'his')
    await shows(page, ['his'])

    await page.evaluate(() => client.setUser((user = 'ann')))
    expect(await page.evaluate(() => outcomes.hers)).toBe('AbortError')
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
      client.setUser((user = 'bob'))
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

  test('a tab that only opens as a guest takes the outbox from nobody', async () => {
    const { api, page, tab } = await setUp(boot, 'ann')
    await send(await tab(boot, null), 'a guest’s')
    await send(page, 'hers')
    expect(api.notes).toEqual(['a guest’s', 'hers'])
  })
})

describe('a write that may be meant for another user or API', () => {
  async function boot(options) {
    user = options.user
    start(options)
    window.box = outbox(client, { mutations: { addNote } })
    await box.ready
  }

  test.each([
    ['names no user', { user: false }, { user: 'ann' }],
    [
      'was made for another baseUrl',
      { user: 'ann', baseUrl: '/old' },
      { user: 'ann', baseUrl: '/new' },
    ],
  ])(
    '%s: it is listed with no variables, and goes only by retry(key)',
    async (why, first, next) => {
      const { api, page, setOffline } = await setUp(boot, first)
      await setOffline(true)
      await addStored(page, 'early')
      await page.restart(next)
      await setOffline(false)
      await page.evaluate(() => box.retry())
      await send(page, 'late')
      expect(api.notes).toEqual(['late'])
      const listed = await page.evaluate(() =>
        box.unsent().map((write) => [write.variables, write.error.message]),
      )
      expect(listed).toEqual([[undefined, expect.stringContaining(why)]])

      await page.evaluate(() => box.retry(box.unsent()[0].key))
      await eventually(page, () => storedWrites()).toEqual([])
      await soon(() => api.applied).toEqual(['ann late', 'ann early'])
      expect(api.posts.map(({ url }) => url)).toEqual(Array(2).fill(`${next.baseUrl ?? ''}/notes`))
    },
  )

  test('with user: false, clear() keeps the unsent writes', async () => {
    const { api, page, setOffline } = await setUp(boot, { user: false })
    await setOffline(true)
    await addStored(page, 'kept')
    await page.evaluate(() => client.clear())
    await setOffline(false)
    await soon(() => api.notes).toEqual(['kept'])
  })
})
