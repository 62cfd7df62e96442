import { expect, test } from 'vitest'
import { eventually, notesApi, setUpPages, shows, soon } from '../offline/support'

const visit = setUpPages('../writes/page.tsx')

async function boot() {
  start({ staleTime: Infinity })
  addNote.invalidates = ['/notes', { like: ['count', { of: 'notes' }] }]
  window.box = outbox(client, { mutations: { addNote } })
  await box.ready
  const fn = async ({ request }) => (await request('/notes')).length
  watch({ key: ['count', { of: 'notes', page: 1 }], fn }, undefined, 'count')
  watch('/notes')
  mountWriter()
}

async function setUp() {
  const api = notesApi()
  const site = await visit(api.handler)
  const page = await site.tab(boot)
  await shows(page, [])
  await shows(page, 0, 'count')
  return { ...site, api, page }
}

test('a write that is cancelled offline leaves the outbox of every tab, and the next goes out', async () => {
  const { api, page, tab, setOffline } = await setUp()
  const other = await tab(boot)
  await shows(other, [])
  await setOffline(true)
  await page.evaluate(() => (void write.mutate('dropped'), add('kept')))
  await shows(other, ['dropped?', 'kept?'])
  await shows(page, 'pending', 'status')

  await page.evaluate(() => write.cancel())
  await shows(page, 'idle', 'status')
  for (const each of [page, other]) await shows(each, ['kept?'])
  await eventually(page, () => storedWrites()).toEqual(['kept'])
  await setOffline(false)
  await shows(page, ['kept'])
  expect(api.posts).toHaveLength(1)
  for (const each of [page, other]) {
    const heard = await each.evaluate(() => [...calls, ...reported])
    expect(heard.filter((line) => /^(error|write)/.test(line))).toEqual([])
  }
})

test('a write that is cancelled on its way is aborted, and the reload shows that it was applied', async () => {
  const { api, page } = await setUp()
  api.intercept = (request) => request.method === 'POST' && api.apply(request)
  await page.evaluate(() => void write.mutate('late'))
  await soon(() => api.posts).toHaveLength(1)
  await page.evaluate(() => write.cancel())
  await shows(page, ['late'])
  await soon(() => api.posts.map(({ aborted }) => aborted)).toEqual([true])
  await eventually(page, () => storedWrites()).toEqual([])
})

test('a write that is cancelled as soon as it is made is neither kept nor sent', async () => {
  const { api, page } = await setUp()
  await page.evaluate(
    () => (void write.mutate('dropped'), write.cancel(), void write.mutate('kept')),
  )
  await shows(page, 'success', 'status')
  await eventually(page, () => storedWrites()).toEqual([])
  expect(api.notes).toEqual(['kept'])
})

test('a stored write invalidates by like when it goes out after a restart', async () => {
  const { api, page } = await setUp()
  let deliver
  api.intercept = ({ method }, _, answer) => method === 'POST' && (deliver = answer)
  const warnings = []
  page.on('console', (message) => message.type() === 'warning' && warnings.push(message.text()))
  await page.evaluate(() => add('stored'))
  await soon(() => api.posts).toHaveLength(1)
  await page.restart()
  await soon(() => api.posts).toHaveLength(2)
  await shows(page, 0, 'count')
  deliver()
  await shows(page, 1, 'count')
  expect(warnings).toEqual([])
})
