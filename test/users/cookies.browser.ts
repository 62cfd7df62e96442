// An app with a session cookie, with persist, the outbox and syncTabs, against a real server.

import { expect, test } from 'vitest'
import { eventually, setUpPages, shows, soon } from '../offline/support'
import { json } from '../support/server'

const visit = setUpPages()

function boot() {
  const me = query('/me')
  start({ user: userFrom(me, (data) => data.id), headers: undefined })
  window.saved = persist(client)
  window.box = outbox(client, { mutations: { addNote } })
  syncTabs(client)
  const session = (request) => mutate(client, { request: () => request, invalidates: [me] })
  window.signIn = (user) => session({ url: '/session', body: { user } })
  window.signOut = () => session({ url: '/session', method: 'DELETE' })
  watch('/notes')
  window.rendered = []
  const data = document.getElementById('data')
  const observer = new MutationObserver(() => rendered.push(data.textContent))
  observer.observe(data, { subtree: true, childList: true, characterData: true })
}

/** A tab in which Ann has signed in. The browser may cache `/me`, as many servers let it. */
async function setUp() {
  const api = { notes: { ann: ['hers'], bob: ['his'] }, isFull: false }
  const site = await visit(({ method, url, headers, body }, response) => {
    if (url === '/session') {
      const value = method === 'POST' ? JSON.parse(body).user : '; Max-Age=0'
      return json(response, 'done', 200, { 'set-cookie': `session=${value}; HttpOnly; Path=/` })
    }
    const id = headers.cookie?.replace('session=', '')
    if (!id) return json(response, {}, 401)
    if (url === '/me')
      return json(response, { id }, 200, { 'cache-control': 'private, max-age=60' })
    if (method === 'POST' && api.isFull) return json(response, {}, 503)
    if (method === 'POST') api.notes[id].push(JSON.parse(body).text)
    json(response, api.notes[id])
  })
  const page = await site.tab(boot)
  await isUser(page, null)
  await page.evaluate(() => signIn('ann'))
  await isUser(page, 'ann')
  await shows(page, ['hers'])
  return { ...site, api, page }
}

const isUser = (page, id, status = 'known') =>
  eventually(page, () => getUser(client)).toEqual({ id, status })

async function leaveUnsent(page) {
  await page.evaluate(() => add('late'))
  await eventually(page, () => box.unsent()[0]?.stored).toBe(true)
  await page.evaluate(() => saved.flush())
}

const everRendered = (page) => page.evaluate(() => rendered.join())

test('a sign-out in one tab and a sign-in in the other reach both, and outlast a reload', async () => {
  const { page: first, tab } = await setUp()
  const second = await tab(boot)
  await isUser(second, 'ann')
  await shows(second, ['hers'])

  await first.evaluate(() => signOut())
  for (const page of [first, second]) {
    await isUser(page, null)
    await shows(page, 'error')
    await page.evaluate(() => void (rendered.length = 0))
  }
  expect(await second.evaluate(() => signIn('bob'))).toBe('done')
  for (const page of [first, second]) {
    await isUser(page, 'bob')
    await shows(page, ['his'])
    expect(await everRendered(page)).not.toContain('hers')
  }
  await first.restart()
  await isUser(first, 'bob')
  await shows(first, ['his'])
  expect(await everRendered(first)).not.toContain('hers')
})

test("an unsent write waits through another user's visit, and then goes once as its own", async () => {
  const { api, page: first, tab } = await setUp()
  const second = await tab(boot)
  api.isFull = true
  await leaveUnsent(first)
  await shows(second, ['hers', 'late?'])

  await first.evaluate(() => signOut())
  await isUser(second, null)
  api.isFull = false
  await second.evaluate(() => signIn('bob'))
  for (const page of [first, second]) {
    await page.restart()
    await page.evaluate(() => box.ready.then(box.retry))
    await shows(page, ['his'])
    expect(await page.evaluate(() => unsent())).toEqual([])
  }
  // Bob's write would be behind hers, if hers were in his line.
  await second.evaluate(() => add('new'))
  await soon(() => api.notes).toEqual({ ann: ['hers'], bob: ['his', 'new'] })

  await first.evaluate(() => signIn('ann'))
  for (const page of [first, second]) await shows(page, ['hers', 'late'])
  expect(api.notes).toEqual({ ann: ['hers', 'late'], bob: ['his', 'new'] })
})

test('a start offline shows the last user, whose write does not go with a cookie that has changed', async () => {
  const { api, page, context, url, setOffline } = await setUp()
  await setOffline(true)
  await leaveUnsent(page)
  await page.restart()
  await isUser(page, 'ann', 'assumed')
  await shows(page, ['hers', 'late?'])

  await context.addCookies([{ name: 'session', value: 'bob', url, httpOnly: true }])
  await setOffline(false)
  await isUser(page, 'bob')
  await shows(page, ['his'])
  await page.evaluate(() => signIn('ann'))
  await shows(page, ['hers', 'late'])
  expect(api.notes).toEqual({ ann: ['hers', 'late'], bob: ['his'] })
})
