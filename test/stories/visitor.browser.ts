// The static Storybook, used as a visitor would. `STORYBOOK_BUILD` names a build to reuse.
import { readFileSync } from 'node:fs'
import { chromium } from 'playwright'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { launchOptions } from '../../scripts/chromium.js'
import { serveStorybook } from '../../scripts/static-storybook.js'

let browser, storybook
beforeAll(async () => {
  storybook = await serveStorybook(process.env.STORYBOOK_BUILD)
  browser = await chromium.launch(launchOptions())
}, 400_000)
afterAll(() => Promise.all([browser?.close(), storybook?.close()]))

const addressOf = (id) => `iframe.html?id=${id}&viewMode=${storybook.index[id].type}`
const eventually = (read) => expect.poll(read, { timeout: 15_000 })

/** Opens a story's own page in a browser that has never seen it. */
async function visit(id, prepare?) {
  const permissions = ['clipboard-read', 'clipboard-write']
  const context = await browser.newContext({ baseURL: storybook.url, permissions })
  context.setDefaultTimeout(15_000)
  const errors = []
  context.on('weberror', (event) => errors.push(String(event.error())))
  onTestFinished(async () => {
    await context.close()
    expect(errors).toEqual([])
  })
  if (prepare) await context.addInitScript(prepare)
  const page = await context.newPage()
  await page.goto(addressOf(id))
  const app = page.getByRole('region', { name: 'Demo' })
  const slide = (name, value) => page.getByRole('slider', { name }).fill(`${value}`)
  return {
    page,
    app,
    button: (name) => page.getByRole('button', { name, exact: true }),
    sees: (text) => app.getByText(text).first().waitFor(),
    network: async (latency, failureRate) => {
      await slide('Latency', latency)
      await slide('Failure rate', failureRate)
    },
    /** The text of each logged request that has this in it. */
    requests: (hasText) =>
      page.getByRole('region', { name: 'Request log' }).getByRole('listitem').filter({ hasText }),
  }
}

describe('the docs pages', () => {
  test('the Introduction says how to install, copies its code, and leads to the manual', async () => {
    const { page } = await visit('introduction--docs')
    for (const [name, text] of [
      ['Install', 'npm install'],
      ['App.tsx', 'createClient('],
    ]) {
      await page.getByRole('region', { name }).getByRole('button', { name: 'Copy' }).click()
      await eventually(() => page.evaluate(() => navigator.clipboard.readText())).toContain(text)
    }
    await page.getByRole('link', { name: 'Read the manual' }).click()
    const manual = page.frameLocator('#storybook-preview-iframe')
    await manual.getByRole('link', { name: 'Local storage' }).first().click()
    await manual.getByRole('heading', { name: 'What is stored' }).waitFor()
  })

  test.each([
    ['useisfetching', /match\?: Match/, 'Match'],
    ['usemutation', /update: Update/, 'Update'],
  ])('the page of %s gives types, and defines them', async (hook, parameter, name) => {
    const { page, button } = await visit(`hooks-${hook}--docs`)
    await page.getByText(parameter).first().waitFor()
    await button(name).first().click()
    await page
      .getByText(new RegExp(`(type|interface) ${name}\\b`))
      .first()
      .waitFor()
  })

  test('the page of useLocalStorage explains its result', async () => {
    const { page } = await visit('hooks-uselocalstorage--docs')
    await page.getByText(/False while the value is only in memory/).waitFor()
  })
})

describe('a script never touches what a visitor types or stores', () => {
  const PREFERENCES = 'storage-and-timing-preferences--preferences'

  test('a choice survives quick reloads, and the script', async () => {
    const { page, app, sees, button } = await visit(PREFERENCES)
    await app.getByRole('radio', { name: 'Feet' }).check({ force: true })
    await page.reload({ waitUntil: 'commit' })
    await page.reload()
    await sees('11.2 ft')

    // The page loads once for the script, and once more for the visitor.
    let loads = 0
    page.on('load', () => loads++)
    await button('Show me').click()
    await eventually(() => loads).toBe(2)
    await sees('11.2 ft')
  })

  test('text typed at once stays as typed', async () => {
    const { app, sees } = await visit('reading-search--search')
    const field = app.getByLabel('Find a station')
    await field.pressSequentially('heron', { delay: 150 })
    await sees('1 shown')
    expect(await field.inputValue()).toBe('heron')
  })

  test('an emptied draft stays empty', async () => {
    const { page, app, sees } = await visit('storage-and-timing-draft--draft')
    await app.getByRole('textbox').fill('Mine')
    await page.reload()
    await sees('Mine')
    await app.getByRole('textbox').clear()
    await page.reload()
    await sees('Nothing yet.')
    await page.waitForTimeout(500)
    expect(await app.getByRole('textbox').inputValue()).toBe('')
  })

  test('a key stops a script that the visitor asked for', async () => {
    const { page, app, sees, button } = await visit('bad-networks-outage--outage')
    await sees('Alder Bridge')
    await button('Show me').click()
    await sees('last known levels')
    await page.keyboard.press('a')
    await button('Show me').waitFor()
    await sees('Alder Bridge')
    expect(await app.getByText('last known levels').count()).toBe(0)
  })

  test('a script plays on request in the tour, and then hands over', async () => {
    const { page } = await visit('introduction--docs')
    await page.goto('./?path=/story/reading-search--search')
    const story = page.frameLocator('#storybook-preview-iframe')
    await story.getByRole('button', { name: 'Show me' }).click()
    await story.getByText('2 shown').waitFor()
    await story.getByRole('button', { name: 'Show me' }).waitFor()
    await story.getByLabel('Find a station').fill('heron')
    await story.getByText('1 shown').waitFor()
  })

  test('a stored null gives the defaults', async () => {
    const { page, sees } = await visit(PREFERENCES)
    await page.evaluate(() => localStorage.setItem('river-watch:preferences', 'null'))
    await page.reload()
    await sees('could not be read')
    await sees('3.42 m')
  })

  test('a second tab keeps the dark theme', async () => {
    const { page } = await visit(PREFERENCES)
    await page.goto(`./?path=/story/${PREFERENCES}`)
    await page.getByText('System theme').click()
    await page.getByText('Dark', { exact: true }).click()
    const opening = page.context().waitForEvent('page')
    await page
      .frameLocator('#storybook-preview-iframe')
      .getByRole('link', { name: 'Open a second tab' })
      .click()
    await (await opening).locator('html[data-theme=dark]').waitFor()
  })
})

test('the demo API answers in the tour after a standalone page, with no service worker', async () => {
  const id = 'reading-first-fetch--shared-data'
  const { page, sees } = await visit(id)
  await sees('Alder Bridge')
  await page.goto(`./?path=/story/${id}`)
  await page.frameLocator('#storybook-preview-iframe').getByText('Alder Bridge').waitFor()
  expect(page.context().serviceWorkers()).toEqual([])
})

test('a field note written offline survives a reload, and is sent once', async () => {
  const { page, app, sees, button, requests } = await visit('offline-field-notes--notes')
  await sees('Debris cleared')
  await page.getByRole('switch', { name: 'Online' }).uncheck()
  await app.getByLabel('New note').fill('Gauge replaced')
  await page.keyboard.press('Enter')
  await sees('On this device')

  await page.reload()
  await requests(/POST.*201/).waitFor()
  await sees('All sent')
  expect(await requests('POST').count()).toBe(1)

  await page.reload()
  await sees('All sent')
  await button('Clear cache').click()
  await requests(/GET.*200/)
    .first()
    .waitFor()
  await eventually(() => app.getByText('Gauge replaced').count()).toBe(1)
  expect(await requests('POST').count()).toBe(0)
})

test("the chat shows the server's order when a reply overtakes the stream", async () => {
  // A slow stream makes sure of what otherwise happens to one message in twenty.
  const { page, app, sees, network } = await visit('streams-chat--chat', () => {
    const { setTimeout: wait } = window
    window.setTimeout = (run, ms, ...rest) => wait(run, ms === 50 ? 900 : ms, ...rest)
  })
  await network(0, 0)
  await sees('Reading')
  for (const text of ['one', 'two', 'three']) {
    await page.waitForTimeout(700)
    await app.getByLabel('Message', { exact: true }).fill(text)
    await page.keyboard.press('Enter')
  }
  await page.getByRole('switch', { name: 'Busy feed' }).uncheck()
  const gaps = async () => {
    const times = await app.locator('li small').allTextContents()
    const minutes = times.map((time) => time.slice(0, 2) * 60 + +time.slice(3))
    return [...new Set(minutes.slice(1).map((minute, at) => minute - minutes[at]))]
  }
  await eventually(gaps).toEqual([1])
})

test.each(['reading-feed--feed', 'suspense-and-routing-paged-log--paged-log'])(
  '"Try again" repeats a failed refetch in %s',
  async (id) => {
    const { app, network, button, requests } = await visit(id)
    await app.getByRole('listitem').first().waitFor()
    await network(0, 100)
    await button('Invalidate all').click()
    await app.getByRole('alert').waitFor()
    await network(0, 0)
    await button('Try again').click()
    await eventually(() => requests(/from=0.*200/).count()).toBe(2)
    expect(await requests('from=8').count()).toBe(0)
    expect(await app.getByRole('alert').count()).toBe(0)
  },
)

describe('the address book', () => {
  const NEW = 'suspense-and-routing-address-book--edit'
  const CONTACT = 'suspense-and-routing-address-book--favourite'
  const address = (app) => eventually(() => app.getByLabel('Address').textContent())

  test('a failed save or search leaves the form and its text', async () => {
    const { app, network, button, sees, requests } = await visit(NEW)
    const listAlert = app.getByRole('navigation').getByRole('alert')
    await app.getByLabel('Name').fill('Ferry')
    await network(0, 100)
    await button('Save').click()
    await sees('The server is busy.')
    // The refetch that the save has caused fails too, and that shows until the search has ended.
    await listAlert.waitFor()
    await app.getByRole('searchbox').fill('fe')
    // The loader makes three attempts, and then the list does.
    await eventually(() => requests(/q=fe.*503/).count()).toBe(6)
    await listAlert.waitFor()
    expect(await app.getByRole('alert').count()).toBe(2)
    expect(await app.getByLabel('Name').inputValue()).toBe('Ferry')

    await network(0, 0)
    await button('Try again').click()
    await sees('Nothing matches.')
    await button('Save').click()
    await app.getByRole('heading', { name: 'Ferry' }).waitFor()
  })

  test('a failed star says so in place, and can be tried again', async () => {
    const { network, button, sees } = await visit(CONTACT)
    await sees('555-0100')
    await network(0, 100)
    await button('Favourite').click()
    await sees('The star was not saved.')
    expect(await button('Favourite').getAttribute('aria-pressed')).toBe('false')
    await network(0, 0)
    await button('Try again').first().click()
    await eventually(() => button('Favourite').getAttribute('aria-pressed')).toBe('true')
  })

  test('a double click deletes once', async () => {
    const { app, button, sees, requests } = await visit(CONTACT)
    await button('Delete').dblclick()
    await sees('Who to call')
    expect([await requests('DELETE').count(), await app.getByRole('alert').count()]).toEqual([1, 0])
  })

  test('a search during a slow save still ends at the new contact', async () => {
    const { app, network, button, requests } = await visit(NEW)
    await app.getByLabel('Name').fill('Ferry')
    await network(1000, 0)
    await button('Save').dblclick()
    await app.getByRole('searchbox').fill('fe')
    await app.getByRole('heading', { name: 'Ferry' }).waitFor()
    await address(app).toBe('/contacts/5?q=fe')
    expect(await requests('POST').count()).toBe(1)

    await app.getByRole('searchbox').clear()
    await address(app).toBe('/contacts/5')
  })
})

test.each([
  ['suspense-and-routing-suspense--together', '4 of 4 gauges could not be read'],
  ['bad-networks-outage--outage', 'The levels will show when it is back'],
  ['streams-live-ticker--live-ticker', 'The feed is out of reach'],
  ['offline-field-notes--notes', 'The server is busy'],
  ['offline-tabs-in-step--tabs', 'Another tab has cleared the cache'],
])('%s says what happened when every load fails', async (id, message) => {
  const { network, button, sees } = await visit(id)
  await sees(/\d m$|Debris/)
  await network(0, 100)
  await button('Clear cache').click()
  await sees(message)
})

describe('the todo list', () => {
  const TODOS = 'writing-todo-list--overlapping-edits'

  test('each of two failed edits is reported', async () => {
    const { app, network, sees } = await visit(TODOS)
    await sees('Clear the weir')
    await network(1000, 100)
    for (const name of ['Clear the weir', 'Order sandbags']) {
      await app.getByRole('checkbox', { name }).click()
    }
    await sees('Failed, and undone: “Clear the weir”, “Order sandbags”.')
  })

  test('a long word stays inside its card', async () => {
    const { page, app, network, sees } = await visit(TODOS)
    await network(0, 0)
    await sees('Clear the weir')
    await app.getByLabel('New todo').fill('w'.repeat(300))
    await page.keyboard.press('Enter')
    await sees(/^w{300}$/)
    expect(await app.evaluate((card) => card.scrollWidth - card.clientWidth)).toBe(0)
  })
})

test('"Save" gives the bytes of the latest upload under a name', async () => {
  const { page, app, network, button } = await visit('writing-uploads-and-downloads--files')
  await network(0, 0)
  for (const text of ['first', 'later']) {
    const file = { name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from(text) }
    await app.locator('input[type=file]').setInputFiles(file)
    await button('Download a.txt').click()
    const saving = page.waitForEvent('download')
    await app.getByRole('link', { name: 'Save' }).click()
    expect(readFileSync(await (await saving).path(), 'utf8')).toBe(text)
  }
})
