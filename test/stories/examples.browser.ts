// The example on each hook's page, against a real server.
import { readdirSync } from 'node:fs'
import { expect, test } from 'vitest'
import { setUpBrowser } from '../support/browser'
import { json } from '../support/server'

const visit = setUpBrowser(new URL('./examples-page.tsx', import.meta.url))

const PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="64" height="36"/>'
const REPLIES = {
  '/stations/7': { level: 3.4 },
  '/me': { id: 7 },
  '/rain': { total: 49 },
  '/alerts': ['Alder meadows'],
  '/reports?after=': { reports: [{ id: 1, text: 'First' }], next: 'a' },
  '/reports?after=a': { reports: [{ id: 2, text: 'Second' }], next: null },
  '/reports?page=1': [{ id: 1, text: 'First' }],
  '/reports?page=2': [{ id: 2, text: 'Second' }],
}

/** Each is given the page, and ways to use it and its server. */
const CHECKS = {
  async useClient({ sees, press, asked }) {
    await sees('3.4 m')
    await press('Refresh')
    await asked('/stations/7').toHaveLength(2)
  },
  useDashboard: ({ sees }) => sees('Rain: 49 mm'),
  async useDebounce({ page }) {
    await page.fill('input', 'Her')
    await expect.poll(() => page.textContent('p'), { timeout: 10_000 }).toBe('Heron Lock')
  },
  async useDebouncedCallback({ page, titled }) {
    await page.fill('textarea', 'a draft')
    await titled('Saved a draft')
  },
  useFetch: ({ sees }) => sees('3.4 m'),
  useInfiniteFetch: turnsThePage,
  async useIsFetching({ page, sees, press, hold }) {
    await sees('3.4 m')
    const release = hold()
    await press('Refresh')
    await page.getByRole('progressbar').waitFor()
    release()
    await page.getByRole('progressbar').waitFor({ state: 'detached' })
  },
  async useLocalStorage({ page, sees, press }) {
    await press('Metres')
    await page.reload()
    await sees('Feet')
  },
  async useMutation({ press, titled, asked }) {
    await press('Add')
    await titled('Added')
    await asked('/notes').toMatchObject([{ method: 'POST', body: '{"note":"A note"}' }])
  },
  useObjectUrl: ({ page }) => page.waitForFunction(() => document.images[0]?.naturalWidth === 64),
  async useOnline({ page, sees }) {
    await page.getByRole('status').waitFor({ state: 'attached' })
    await page.context().setOffline(true)
    await sees('You are offline')
  },
  async usePendingMutations({ sees, press, hold }) {
    const release = hold()
    await press('Add')
    await sees('Saving 1')
    release()
    await sees('Saved')
  },
  async usePrefetch({ page, asked }) {
    await page.getByRole('link').hover()
    await asked('/stations/7').toHaveLength(1)
  },
  async useSessionStorage({ page }) {
    await page.fill('textarea', 'a draft')
    await page.reload()
    expect(await page.inputValue('textarea')).toBe('a draft')
  },
  useStream: ({ sees }) => sees('2.5 m'),
  useSuspenseDashboard: ({ sees }) => sees('Alerts: 1'),
  useSuspenseFetch: ({ sees }) => sees('3.4 m'),
  useSuspenseInfiniteFetch: turnsThePage,
  async useTransfer({ page, press, hold, asked }) {
    const release = hold()
    await press('Send')
    await page.locator('progress[value="5"][max="5"]').waitFor()
    release()
    await asked('/files').toMatchObject([{ method: 'POST', body: 'bytes' }])
  },
  async useUser({ sees, asked }) {
    await sees('Signed in as user 7')
    await asked('/me').toHaveLength(1)
  },
}

/** What an example needs on the page beside it, to have anything to show. */
const BESIDE = {
  useClient: '+useFetch',
  useIsFetching: '+useFetch+useClient',
  usePendingMutations: '+useMutation',
}

async function turnsThePage({ sees, press }) {
  await sees('First')
  await press('More')
  await sees('Second')
}

const examples = readdirSync(new URL('../../stories/hooks/examples', import.meta.url))

test.each(examples.map((file) => file.replace('.tsx', '')))('%s', async (hook) => {
  let held
  const { open, requests, errors } = await visit(async ({ url }, response) => {
    await held
    const reply = (type) => response.writeHead(200, { 'content-type': type })
    if (url === '/cameras/7') reply('image/svg+xml').end(PICTURE)
    else if (url.endsWith('/live')) reply('text/event-stream').write('data: {"level":2.5}\n\n')
    else json(response, REPLIES[url] ?? {})
  })
  const page = await open(`/${hook}${BESIDE[hook] ?? ''}`)
  const eventually = (read) => expect.poll(read, { timeout: 10_000 })
  await CHECKS[hook]({
    page,
    sees: (text) => page.getByText(text).waitFor(),
    press: (name) => page.getByRole('button', { name }).click(),
    titled: (title) => eventually(() => page.title()).toBe(title),
    asked: (path) => eventually(() => requests.filter(({ url }) => url === path)),
    hold() {
      let release
      held = new Promise((resolve) => (release = resolve))
      return release
    },
  })
  expect(errors).toEqual([])
})
