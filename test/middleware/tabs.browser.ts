import { expect, test } from 'vitest'
import { setUpBrowser } from '../support/browser'
import { json } from '../support/server'

const visit = setUpBrowser(new URL('../http/page.tsx', import.meta.url))

/** Two tabs with expired tokens, and a refresh cookie that works once. Refreshes wait in `held`. */
async function start() {
  const held = []
  let current = 0
  const { open, context, url } = await visit(({ url, headers }, response) => {
    if (url !== '/refresh')
      return json(response, 'notes', headers.authorization === 'Bearer good' ? 200 : 401)
    if (headers.cookie !== `refresh=${current}`) return json(response, 'Used twice', 401)
    const cookie = `refresh=${++current}`
    held.push(() => json(response, 'good', 200, { 'set-cookie': cookie }))
  })
  await context.addCookies([{ name: 'refresh', value: '0', url }])
  const tabs = [await open(), await open()]
  for (const tab of tabs) {
    await tab.evaluate(() => {
      sessionStorage.token = 'expired'
      const guard = auth({
        token: () => sessionStorage.token,
        refresh: async ({ request }) =>
          (sessionStorage.token = await request({ url: '/refresh', body: {} })),
      })
      window.client = createClient({ middleware: [guard], retry: 0 })
    })
  }
  const ask = (tab) => tab.evaluate(() => client.fetch('/notes').catch(({ name }) => name))
  const first = ask(tabs[0])
  await expect.poll(() => held.length).toBe(1)
  const second = ask(tabs[1])
  const waiting = () => tabs[1].evaluate(async () => (await navigator.locks.query()).pending.length)
  await expect.poll(waiting).toBe(1)
  return { tabs, held, first, second, waiting }
}

test('tabs refresh one at a time, so neither is signed out', async () => {
  const { held, first, second } = await start()
  held[0]()
  await expect.poll(() => held.length).toBe(2)
  held[1]()
  expect([await first, await second]).toEqual(['notes', 'notes'])
})

test('a tab whose token has been replaced while it waited does not refresh', async () => {
  const { tabs, held, first, second } = await start()
  await tabs[1].evaluate(() => (sessionStorage.token = 'good'))
  held[0]()
  expect([await first, await second, held.length]).toEqual(['notes', 'notes', 1])
})

test('a tab that signs out while it waits leaves the line, and does not refresh', async () => {
  const { tabs, held, first, second, waiting } = await start()
  await tabs[1].evaluate(() => client.setUser(null))
  await expect.poll(waiting).toBe(0)
  held[0]()
  expect([await first, await second, held.length]).toEqual(['notes', 'AbortError', 1])
})
