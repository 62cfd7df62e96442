// A write's `debounce` with the outbox: what was typed reaches IndexedDB only as the page goes.

import { describe, expect, test } from 'vitest'
import { eventually, setUpPages, shows, soon } from '../offline/support'
import { json } from '../support/server'

const visit = setUpPages('../writes/autosave-page.tsx')

async function boot(hasCookie) {
  const user = hasCookie ? userFrom(query('/me'), (data) => data.id) : false
  start({ user, headers: undefined })
  window.saved = persist(client)
  window.box = outbox(client, { mutations: { save } })
  watch('/notes')
  mountEditor()
  await box.ready
}

async function setUp(hasCookie) {
  const notes = { a: '', b: '' }
  const keys = new Set()
  /** Each write that the server has applied, as "user path text". */
  const applied = []
  const site = await visit(({ method, url, headers, body }, response) => {
    const user = headers.cookie?.replace('session=', '') ?? 'nobody'
    if (url === '/me') return json(response, { id: user })
    if (method === 'GET') return json(response, notes)
    // A page that goes may have sent a write and never hear the reply, so the key tells a repeat.
    const key = headers['idempotency-key']
    if (!key || !keys.has(key)) {
      notes[url.at(-1)] = JSON.parse(body).text
      applied.push(`${user} ${url} ${notes[url.at(-1)]}`)
    }
    keys.add(key)
    json(response, 'saved')
  })
  const setCookie = (value) =>
    site.context.addCookies([{ name: 'session', value, url: site.url, httpOnly: true }])
  if (hasCookie) await setCookie('ann')
  const page = await site.tab(boot, hasCookie)
  await shows(page, notes)
  await page.evaluate(() => saved.flush())
  return { ...site, applied, page, setCookie }
}

const type = (page, id, text) => page.locator(`#${id}`).pressSequentially(text)

/** Types in two notes within one wait, and checks that none of it has left the page's memory. */
async function typeInBoth(page) {
  await type(page, 'a', 'We')
  await type(page, 'b', 'Dam')
  await type(page, 'a', 'ir')
  await shows(page, { a: 'Weir', b: 'Dam' })
  expect(await page.evaluate(() => storedWrites())).toEqual([])
}

const storedTexts = async () => (await storedWrites()).map(({ text }) => text).sort()

/** Each leaves the page, and gives the one that the user comes back to. */
const EXITS = {
  reloaded: async ({ page }) => (await page.restart(), page),
  closed: async ({ page, tab }, hasCookie) => (await page.close(), tab(boot, hasCookie)),
}

describe.each([
  ['with no accounts', false, 'nobody'],
  ['with a session cookie', true, 'ann'],
])('%s', (_, hasCookie, user) => {
  const both = [`${user} /notes/a Weir`, `${user} /notes/b Dam`]

  test.each(Object.keys(EXITS))(
    'a page that is %s within the wait saves the last text of each note, once',
    async (exit) => {
      const site = await setUp(hasCookie)
      await typeInBoth(site.page)
      const page = await EXITS[exit](site, hasCookie)
      await soon(() => site.applied.toSorted()).toEqual(both)
      await eventually(page, storedTexts).toEqual([])
      await shows(page, { a: 'Weir', b: 'Dam' })
      expect(site.applied.toSorted()).toEqual(both)
    },
  )

  test.each(Object.keys(EXITS))(
    'a page that is %s offline shows that text at the next visit, and saves it later',
    async (exit) => {
      const site = await setUp(hasCookie)
      await site.setOffline(true)
      await typeInBoth(site.page)
      const page = await EXITS[exit](site, hasCookie)
      await shows(page, { a: 'Weir', b: 'Dam' })
      expect(await page.evaluate(storedTexts)).toEqual(['Dam', 'Weir'])

      await site.setOffline(false)
      await eventually(page, storedTexts).toEqual([])
      expect(site.applied.toSorted()).toEqual(both)
      expect(site.requests.filter(({ method }) => method === 'PATCH')).toHaveLength(2)
    },
  )
})

test('text typed over two visits offline, the second as an assumed user, is saved in order', async () => {
  const { page, applied, setOffline } = await setUp(true)
  await setOffline(true)
  await type(page, 'a', 'Old')
  await page.restart()
  expect(await page.evaluate(() => getUser(client))).toEqual({ id: 'ann', status: 'assumed' })
  await page.locator('#a').clear()
  await type(page, 'a', 'New')
  await page.restart()
  await shows(page, { a: 'New', b: '' })

  await setOffline(false)
  await eventually(page, storedTexts).toEqual([])
  expect(applied).toEqual(['ann /notes/a Old', 'ann /notes/a New'])
})

test("text that was left mid-word waits for its own user, if the cookie is then another's", async () => {
  const { page, applied, setCookie } = await setUp(true)
  await type(page, 'a', 'Hers')
  await setCookie('bob')
  await page.restart()
  await shows(page, { a: '', b: '' })
  // His write would be behind hers, if hers were in his line.
  await page.evaluate(() => mutate(client, { ...save, debounce: 0 }, { id: 'b', text: 'His' }))
  expect(applied).toEqual(['bob /notes/b His'])

  await setCookie('ann')
  await page.restart()
  await soon(() => applied).toEqual(['bob /notes/b His', 'ann /notes/a Hers'])
})

/** Keeps the outbox's database busy until `release()`, as another tab's write to a slow disk does. */
function holdDatabase() {
  let isHeld = true
  window.release = () => void (isHeld = false)
  return new Promise((onHeld) => {
    void withOutbox(async (store) => {
      while (isHeld) onHeld(await store.count())
    })
  })
}

test.each(['reload', 'close'])(
  'nothing is lost at a %s while the database is busy',
  async (exit) => {
    const { page, applied, open, tab } = await setUp(true)
    await typeInBoth(page)
    const other = await open()
    await other.evaluate(holdDatabase)
    await page[exit]()
    await other.evaluate(() => release())

    const next = await tab(boot, true)
    await soon(() => applied).toHaveLength(2)
    await eventually(next, storedTexts).toEqual([])
    expect(applied.toSorted()).toEqual(['ann /notes/a Weir', 'ann /notes/b Dam'])
    expect(await next.evaluate(() => JSON.stringify(localStorage))).not.toMatch(/Weir|Dam/)
  },
)

test('a page whose localStorage is full still saves what was typed', async () => {
  const { page, applied } = await setUp(false)
  await type(page, 'a', 'Weir')
  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException('Full', 'QuotaExceededError')
    }
    dispatchEvent(new Event('pagehide'))
    dispatchEvent(new Event('pageshow'))
  })
  await soon(() => applied).toEqual(['nobody /notes/a Weir'])
  expect(await page.evaluate(() => reported)).toEqual([])
})
