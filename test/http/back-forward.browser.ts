import { chromium } from 'playwright'
import { expect, onTestFinished, test } from 'vitest'
import { launchOptions } from '../../scripts/chromium.js'
import { bundle } from '../support/browser'
import { json, serve } from '../support/server'

const TIMEOUT = 3000

// The page reports to the server, because Playwright loses track of one that is restored.
const START = `
  const tell = (what) => navigator.sendBeacon('/told', what)
  addEventListener('pageshow', ({ persisted }) => persisted && tell('restored'))
  createClient().request({ url: '/slow', timeout: ${TIMEOUT} }).then(tell, ({ name }) => tell(name))
  setTimeout(() => location.assign('/away'), 100)`

test('a timeout does not run while its page is in the back/forward cache', async () => {
  const script = await bundle(new URL('./page.tsx', import.meta.url))
  const pages = {
    '/': '<script type="module" src="/page.js"></script>',
    '/away': `<script>setTimeout(() => history.back(), ${TIMEOUT + 500})</script>`,
  }
  const told = []
  let slow
  const { url } = await serve((request, response) => {
    if (request.url === '/slow') return (slow = response)
    if (request.url === '/told') told.push(request.body)
    if (request.body === 'restored') json(slow, 'answered')
    const type = request.url === '/page.js' ? 'text/javascript' : 'text/html'
    response.writeHead(200, { 'content-type': `${type}; charset=utf-8` })
    response.end(request.url === '/page.js' ? script : pages[request.url])
  })
  const browser = await chromium.launch({
    ...launchOptions(),
    ignoreDefaultArgs: ['--disable-back-forward-cache'],
  })
  onTestFinished(() => browser.close())
  const page = await browser.newPage()
  await page.goto(url)
  await page.evaluate(`${START}; 0`)
  await expect.poll(() => told, { timeout: 30_000 }).toHaveLength(2)
  expect(told).toEqual(['restored', 'answered'])
})
