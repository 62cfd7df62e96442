import { expect, test } from 'vitest'
import { setUpBrowser } from '../support/browser'
import { json } from '../support/server'

const visit = setUpBrowser(new URL('./page.tsx', import.meta.url))

async function start(path = '/?defaultOpen=1') {
  const site = await visit((_, response) => json(response, { name: 'Demo', roles: ['admin'] }))
  const page = await site.open(path)
  const shows = (text) => page.locator('#root').getByText(text).waitFor()
  await shows('Demo')
  const button = (name) => page.getByRole('button', { name })
  const panel = page.getByRole('region', { name: 'react-freshet devtools' })
  return { ...site, page, shows, button, panel }
}

const styleOf = (locator) =>
  locator.evaluate((element) => {
    const style = getComputedStyle(element)
    const names = [...style].filter((name) => !name.startsWith('--'))
    return Object.fromEntries(names.map((name) => [name, style.getPropertyValue(name)]))
  })

test('it is opened, explored, used and closed by keyboard alone', async () => {
  const { page, shows, panel, errors } = await start('/')
  const keys = async (...names) => {
    for (const name of names) await page.keyboard.press(name)
  }
  const focused = () => page.locator('freshet-devtools :focus')
  await page.evaluate(() => addEventListener('keydown', ({ key }) => (window.lastKey = key)))

  await keys('Tab', 'Tab', 'Enter', 'ArrowRight')
  await page.getByRole('option', { name: /A component mounted/ }).waitFor()
  await keys('Home', 'Tab', 'Tab', 'Tab', 'u', 's')
  expect(await focused().inputValue()).toBe('us')
  expect(await page.evaluate(() => window.lastKey)).toBe('Tab')

  await keys('Escape', ...Array(7).fill('Tab'), 'ArrowDown', ...Array(5).fill('Tab'), 'Enter')
  await shows('error')
  await keys('Space')
  await shows('Demo')
  await page.getByRole('treeitem', { name: /^roles/ }).waitFor()
  await keys('Tab', 'ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowRight', 'ArrowRight')
  expect(await page.getByRole('treeitem', { selected: true }).textContent()).toBe('0: "admin"')

  const { height } = await panel.boundingBox()
  await keys('Tab', 'ArrowUp')
  expect((await panel.boundingBox()).height).toBe(height + 40)
  await keys('Escape')
  expect(await focused().getAttribute('aria-label')).toBe('Open the react-freshet devtools')
  expect(errors).toEqual([])
})

test('of 10,000 entries only those in view are drawn, and each can be reached', async () => {
  const { page, errors } = await start()
  await page.evaluate(() => {
    for (let id = 1; id < 10_000; id++) window.client.set(`/items/${id}`, { id })
  })
  const list = page.getByRole('listbox', { name: 'Entries' })
  await list.getByText('/items/1', { exact: true }).waitFor()
  expect(await list.getByRole('option').count()).toBeLessThan(40)

  await list.evaluate((element) => (element.scrollTop = element.scrollHeight / 2))
  await list.getByText('/items/5003').waitFor()
  await list.press('End')
  await page.getByRole('treeitem', { name: 'id: 9999', exact: true }).waitFor()
  const last = await list.getByRole('option', { selected: true }).boundingBox()
  expect(last.y + last.height).toBe(page.viewportSize().height)

  await page.getByRole('searchbox').fill('items/4242')
  expect(await list.getByRole('option').allTextContents()).toEqual([
    expect.stringContaining('4242'),
  ])
  expect(errors).toEqual([])
})

test('no style gets in or out', async () => {
  const { page, panel } = await start()
  const own = page.locator('#root button')
  const inside = [panel, page.getByRole('tab').first(), page.getByRole('searchbox')]
  const before = await Promise.all(inside.map(styleOf))
  const hostile = await page.addStyleTag({
    content: `html { font-size: 40px; direction: rtl; --text: red; --tone: red }
      #root { transform: scale(0.5) }
      * { color: red !important; font: italic 30px/3 serif !important; letter-spacing: 4px !important;
          text-transform: uppercase !important; display: block !important; padding: 9px !important }`,
  })
  expect(await Promise.all(inside.map(styleOf))).toEqual(before)

  await hostile.evaluate((element) => element.remove())
  const beside = await styleOf(own)
  await page.evaluate(() => document.querySelector('freshet-devtools').remove())
  expect(await styleOf(own)).toEqual(beside)
  expect(
    await page.evaluate(() => [...document.styleSheets, ...document.adoptedStyleSheets].length),
  ).toBe(0)
})

test("it follows the system's theme unless it is given one", async () => {
  const { page, panel } = await start()
  const background = async () => (await styleOf(panel))['background-color']
  expect(await background()).toBe('rgb(255, 255, 255)')
  await page.emulateMedia({ colorScheme: 'dark' })
  expect(await background()).toBe('rgb(17, 26, 33)')
  await page.goto('/?defaultOpen=1&theme=light')
  expect(await background()).toBe('rgb(255, 255, 255)')
})

test('simulated offline reaches no server, and shows on the closed panel', async () => {
  const { page, shows, button, requests } = await start()
  await button('Simulate offline').click()
  await page.getByRole('option', { name: /\/user/ }).click()
  await button('Reload').click()
  await shows('paused')
  expect(requests).toHaveLength(1)

  await button('Close the devtools').click()
  await button('Open the react-freshet devtools (offline)').click()
  await button('Simulate offline').click()
  await shows('Demo')
  await expect.poll(() => requests.length, { timeout: 15_000 }).toBe(2)
})

test('its height is dragged, and it comes back after a reload as it was left', async () => {
  const { page, panel, button } = await start('/')
  await button('Open the react-freshet devtools').click()
  await page.getByRole('separator').hover()
  await page.mouse.down()
  await page.mouse.move(300, 100)
  await page.mouse.up()
  await page.reload()
  expect((await panel.boundingBox()).y).toBe(101)
})
