import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { setUpBrowser } from '../support/browser'
import { json, serve } from '../support/server'
import { root, samplesOf } from './samples'

/** The samples that need a browser, by the path that shows each. */
const PAGES = {
  feed: ['infinite-scroll', 0],
  upload: ['file-upload-and-download', 0],
  download: ['file-upload-and-download', 1],
  cookies: ['cookies-and-tokens', 0],
  tokens: ['cookies-and-tokens', 1],
  cookieSession: ['sign-in-and-sign-out', 0],
  session: ['sign-in-and-sign-out', 1],
  offline: ['offline', 0],
}

/** Writes the samples out, beside an entry that runs the one which the page's path names. */
function writeEntry() {
  const folder = join(root, 'node_modules/.cache/recipes')
  mkdirSync(folder, { recursive: true })
  const imports = Object.entries(PAGES).map(([path, [name, index]]) => {
    const code = samplesOf(`docs/recipes/${name}.md`)[index]
    const onLoopback = code.replace("'https://api.example.com'", 'location.hash.slice(1)')
    writeFileSync(join(folder, `${path}.tsx`), onLoopback)
    return `'/${path}': () => import('./${path}')`
  })
  const entry = join(folder, 'entry.ts')
  writeFileSync(
    entry,
    `import { start } from ${JSON.stringify(join(root, 'test/recipes/page'))}
     start(await { ${imports} }[location.pathname]())`,
  )
  return pathToFileURL(entry)
}

const visit = setUpBrowser(writeEntry())
const SLOW = { timeout: 20_000 }
const shows = (page, texts) =>
  expect.poll(() => page.locator('p').allTextContents(), SLOW).toEqual(texts)

test('a feed loads a page when its end comes into view, until Link names no next', async () => {
  const { open, requests, url } = await visit((request, response) => {
    const page = Number(request.url.split('=')[1])
    const posts = Array.from({ length: 60 }, (_, at) => ({ id: page * 100 + at, title: 'A post' }))
    const link = page < 2 ? { link: `<${url}/api/posts?_page=${page + 1}>; rel="next"` } : {}
    json(response, posts, 200, link)
  })
  const page = await open('/feed')
  await expect.poll(() => page.locator('p').count(), SLOW).toBe(60)
  expect(requests).toHaveLength(1)

  await page.evaluate(() => scrollTo(0, document.documentElement.scrollHeight))
  await expect.poll(() => page.locator('p').count(), SLOW).toBe(120)
  expect(requests.map(({ url }) => url)).toEqual(['/api/posts?_page=1', '/api/posts?_page=2'])
})

test('an upload sends the file, and fills its progress bar', async () => {
  const { open, requests } = await visit((_, response) => json(response, {}, 201))
  const page = await open('/upload')
  const file = { name: 'levels.csv', mimeType: 'text/csv', buffer: Buffer.from('1,2,3') }
  await page.getByLabel('File').setInputFiles(file)
  await shows(page, ['Uploaded'])
  expect(requests[0].body).toMatch(/filename="levels.csv".*1,2,3/s)
  expect(await page.locator('progress').evaluate((bar) => bar.position)).toBe(1)
})

test.each([
  ['attachment; filename="flood report.txt"', 'flood report.txt'],
  // The four examples of RFC 6266.
  ['Attachment; filename=example.html', 'example.html'],
  ['INLINE; FILENAME= "an example.html"', 'an example.html'],
  ["attachment; filename*= UTF-8''%e2%82%ac%20rates", '€ rates'],
  [`attachment; filename="EURO rates"; filename*=utf-8''%e2%82%ac%20rates`, '€ rates'],
  [`attachment; filename*=UTF-8'en'%E9.txt; filename="a\\;b.txt"`, 'a;b.txt'],
  [`attachment; filename="Z.txt"; filename*=UTF-8''%C2%A75%20fees.txt`, '§5 fees.txt'],
])('a download of %s is saved under its name', async (disposition, name) => {
  const { open } = await visit((_, response) =>
    response
      .writeHead(200, {
        'content-disposition': disposition,
        'content-type': 'application/octet-stream',
      })
      .end('levels'),
  )
  const page = await open('/download')
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('button')])
  expect(download.suggestedFilename()).toBe(name)
  expect((await (await download.createReadStream()).toArray()).join('')).toBe('levels')
})

test('cookies and a CSRF token reach another origin', async () => {
  const { open, context, url } = await visit()
  const api = await serve(({ headers }, response) =>
    json(response, [headers.cookie, headers['x-csrf-token']], 200, {
      'access-control-allow-origin': url,
      'access-control-allow-credentials': 'true',
      'access-control-allow-headers': 'x-csrf-token',
    }),
  )
  await context.addCookies([{ name: 'csrf', value: 'abc', url }])
  await shows(await open(`/cookies#${api.url}`), ['csrf=abc,abc'])
})

test('a token is refreshed after a 401, and a refused refresh shows the 401', async () => {
  let valid = 'one'
  const { open } = await visit(({ url, headers }, response) => {
    if (url === '/api/refresh') json(response, { token: valid }, valid ? 200 : 401)
    else json(response, valid, headers.authorization === `Bearer ${valid}` ? 200 : 401)
  })
  const page = await open('/tokens')
  await shows(page, ['one'])
  for (const [next, shown] of [
    ['two', 'two'],
    [null, '401'],
  ]) {
    valid = next
    await page.evaluate(() => window.client.invalidate())
    await shows(page, [shown])
  }
})

// Chromium itself logs each 401, which here is how the server says "a guest".
const unexpected = (errors) => errors.filter((error) => !error.includes('a status of 401'))

test('a session cookie signs two tabs in and out, and outlasts a reload', async () => {
  const { open, errors } = await visit(({ url, headers, body }, response) => {
    if (url === '/api/session') {
      const cookie = `user=${body ? JSON.parse(body).email : ''}; Path=/; HttpOnly`
      return json(response, {}, 200, { 'set-cookie': cookie })
    }
    const name = headers.cookie?.replace('user=', '')
    json(response, name ? { id: name, name } : {}, name ? 200 : 401)
  })
  const tabs = [await open('/cookieSession'), await open('/cookieSession')]
  const allShow = (texts) => Promise.all(tabs.map((tab) => shows(tab, texts)))
  async function signIn(tab, email) {
    await tab.getByLabel('Email').fill(email)
    await tab.getByText('Sign in').click()
    await allShow([`Hello, ${email}`])
  }

  await signIn(tabs[0], 'ada')
  await tabs[1].getByText('Sign out').click()
  await allShow([])
  await signIn(tabs[0], 'grace')
  await tabs[1].reload()
  await allShow(['Hello, grace'])
  expect(unexpected(errors)).toEqual([])
})

test.each([false, true])('two tabs sign in and out together (syncTabs: %s)', async (isSynced) => {
  const { open, errors } = await visit(({ url, headers, body }, response) => {
    if (url === '/api/session') return json(response, { token: body && JSON.parse(body).email })
    const id = headers.authorization?.replace('Bearer ', '')
    json(response, { id }, id ? 200 : 401)
  })
  const path = isSynced ? '/session?synced' : '/session'
  const tabs = [await open(path), await open(path)]
  const allShow = (text) => Promise.all(tabs.map((tab) => shows(tab, [text])))
  await allShow('401')

  await tabs[0].evaluate(() => window.sample.signIn({ email: 'ada' }))
  await allShow('ada')
  for (const tab of tabs) expect(await tab.getAttribute('p', 'title')).toBe('ada')
  await tabs[1].evaluate(() => window.sample.signOut())
  await allShow('401')
  await tabs[1].evaluate(() => window.sample.signIn({ email: 'grace' }))
  await allShow('grace')
  await tabs[0].reload()
  await allShow('grace')
  expect(unexpected(errors)).toEqual([])
})

test('a note made offline survives a reload, and is sent when the API is back', async () => {
  const notes = new Map([['first', { id: 'a', text: 'Old' }]])
  let isDown = false
  const { open, context } = await visit(({ method, url, headers, body }, response) => {
    if (isDown) return response.destroy()
    if (url === '/api/me') return json(response, { id: 1 })
    if (method === 'POST') notes.set(headers['idempotency-key'], JSON.parse(body))
    json(response, [...notes.values()])
  })
  const page = await open('/offline')
  await shows(page, ['Old'])
  await page.evaluate(() => window.sample.saved.ready.then(window.sample.saved.flush))

  isDown = true
  await context.setOffline(true)
  await page.click('button')
  await shows(page, ['Offline. Your changes will be sent later.', 'Old', 'New'])
  await page.waitForFunction(() => window.sample.box.unsent()[0]?.stored)

  // With no service worker, the page itself needs the network.
  await context.setOffline(false)
  await page.reload()
  await shows(page, ['Old', 'New'])

  isDown = false
  await page.evaluate(() => window.sample.box.retry())
  await page.waitForFunction(() => !window.sample.box.unsent().length)
  expect([...notes.values()].map(({ text }) => text)).toEqual(['Old', 'New'])
  await shows(page, ['Old', 'New'])
})
