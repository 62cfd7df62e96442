import { expect, onTestFinished, test } from 'vitest'
import { setUpBrowser } from '../support/browser'

const visit = setUpBrowser(new URL('./page.tsx', import.meta.url))

async function openTwoTabs() {
  const { open, errors } = await visit()
  const tabs = [await open(), await open()]
  for (const tab of tabs) await tab.waitForFunction(() => window.local)
  onTestFinished(() => expect(errors).toEqual([]))
  return tabs
}

const shows = (tab, selector, text) =>
  expect.poll(() => tab.textContent(selector), { timeout: 20_000 }).toBe(text)

test('a write, a removal and clear() reach the other tab', async () => {
  const [first, second] = await openTwoTabs()
  await first.evaluate(() => local.set('one'))
  await shows(second, '#local-text', 'one')
  await second.evaluate(() => local.remove())
  await shows(first, '#local-text', 'initial')
  await first.evaluate(() => local.set('two'))
  await shows(second, '#local-text', 'two')
  await first.evaluate(() => localStorage.clear())
  await shows(second, '#local-text', 'initial')
})

test('both areas survive a reload, and sessionStorage stays in its tab', async () => {
  const [first, second] = await openTwoTabs()
  await first.evaluate(() => [session.set('mine'), local.set('ours')])
  await first.reload()
  await shows(first, '#local-text', 'ours')
  await shows(first, '#session-text', 'mine')
  await shows(second, '#local-text', 'ours')
  await shows(second, '#session-text', 'initial')
})

test('a value over the quota stays in memory until the key is next written', async () => {
  const [first, second] = await openTwoTabs()
  await first.evaluate(() => [local.set('small'), local.set('x'.repeat(11 * 2 ** 20))])
  await shows(first, '#local-text', 'xxxxxxxxxx (unsaved: QuotaExceededError)')
  await shows(second, '#local-text', 'small')
  await second.evaluate(() => local.set('fits'))
  await shows(first, '#local-text', 'fits')
})

test.each([
  ['navigating away', (tab) => tab.goto('/elsewhere')],
  ['closing the tab', (tab) => tab.close({ runBeforeUnload: true })],
])('a waiting draft is saved on %s', async (_, leave) => {
  const [first, second] = await openTwoTabs()
  await first.fill('input', 'unsent')
  expect(await first.evaluate(() => localStorage.getItem('draft'))).toBeNull()
  await leave(first)
  await shows(second, 'output', 'preview: , saved: unsent by tab')
})
