import { describe, expect, test } from 'vitest'
import { eventually, notesApi, setUpPages, shows, soon } from '../offline/support'
import { json } from '../support/server'

const visit = setUpPages('../together/page.ts')

async function addStored(page, text) {
  await page.evaluate((text) => add(text), text)
  await eventually(page, () => box.unsent().length > 0 && isStored()).toBe(true)
}

const flush = (page) => page.evaluate(() => saved.flush())

test('a plain form goes through routeAction and the outbox, across a reload', async () => {
  const api = notesApi()
  const { tab, setOffline } = await visit(api.handler)
  const page = await tab(async () => {
    start()
    const save = { request: ({ values }) => ({ url: '/notes', body: values }), retryDelay: 50 }
    window.box = outbox(client, { mutations: { save } })
    window.router = createMemoryRouter([{ path: '/', action: routeAction(client, save) }])
    await box.ready
  })
  await setOffline(true)
  await page.evaluate(() => {
    const formData = new FormData()
    formData.append('text', 'Weir is clear')
    void router.navigate('/', { formMethod: 'post', formData })
  })
  const outcome = () => router.state.errors?.[0].message ?? box.unsent()[0]?.stored
  await eventually(page, outcome).toBeTruthy()
  expect(await page.evaluate(outcome)).toBe(true)

  await page.restart()
  expect(await page.evaluate(() => unsent()[0].formData.get('text'))).toBe('Weir is clear')
  await setOffline(false)
  await soon(() => api.notes).toEqual(['Weir is clear'])
})

describe('while a write in the outbox is stuck on a 500', () => {
  async function stuck() {
    const api = notesApi()
    api.notes = ['a', 'b']
    api.intercept = ({ method }, response) => {
      if (method === 'DELETE') api.notes = ['b']
      return method === 'POST' && !json(response, {}, 500)
    }
    const site = await visit(api.handler)
    const page = await site.tab(async () => {
      start({ staleTime: Infinity })
      window.saved = persist(client)
      window.box = outbox(client, { mutations: { addNote } })
      await box.ready
      watch('/notes')
    })
    await shows(page, ['a', 'b'])
    await addStored(page, 'stuck')
    await eventually(page, () => box.unsent()[0].error?.status).toBe(500)
    return { ...site, api, page }
  }

  test.each(['online', 'offline'])('a deleted row stays deleted after a reload %s', async (how) => {
    const { page, setOffline } = await stuck()
    await page.evaluate(() =>
      mutate(client, {
        request: () => ({ url: '/notes/a', method: 'DELETE' }),
        optimistic: (_, update) => update('/notes', (notes) => notes.filter((n) => n !== 'a')),
      }),
    )
    await flush(page)
    if (how === 'offline') await setOffline(true)
    await page.restart()
    await shows(page, ['b', 'stuck?'])
  })

  test('its entry reloads under its edit', async () => {
    const { api, page } = await stuck()
    api.notes = ['a', 'b', 'c']
    await page.evaluate(() => void client.invalidate('/notes'))
    await shows(page, ['a', 'b', 'c', 'stuck?'])

    api.intercept = undefined
    await shows(page, ['a', 'b', 'c', 'stuck'])
  })
})

test.each([
  ['stored data', 'update'],
  ['stored data', 'update.all'],
  ['a reply', 'update'],
  ["another tab's data", 'update'],
])('after a reload, %s never renders without an unsent %s', async (source, how) => {
  const { tab } = await visit((_, response) => json(response, {}, 503))
  function boot([source, how, isReload]) {
    start()
    const notes = { key: ['notes'], fn: async () => ['a', 'b'] }
    const withoutA = (notes) => notes.filter((note) => note !== 'a')
    window.drop = {
      request: () => ({ url: '/notes/a', method: 'DELETE' }),
      optimistic: (_, update) =>
        how === 'update' ? update(notes, withoutA) : update.all(['notes'], withoutA),
    }
    window.box = outbox(client, { mutations: { drop, addNote } })
    if (source === 'stored data') window.saved = persist(client)
    if (source === "another tab's data") {
      const other = createClient({ user: false })
      for (const each of [client, other]) syncTabs(each)
      other.set(notes, ['a', 'b'])
    }
    window.rendered = new Set()
    watch(notes, { enabled: !isReload || source === 'a reply' })
    const reader = document.getElementById('data')
    const observer = new MutationObserver(() => rendered.add(reader.textContent))
    observer.observe(reader, { subtree: true, childList: true, characterData: true })
  }
  const page = await tab(boot, [source, how, false])
  await shows(page, ['a', 'b'])
  // A reply may include the first write in line, and then shows as it is. It cannot include the next.
  if (source === 'a reply') await addStored(page, 'first')
  await page.evaluate(() => void mutate(client, drop))
  await eventually(page, () => box.unsent().length > 0 && isStored()).toBe(true)
  await page.evaluate(() => window.saved?.flush())

  await page.restart([source, how, true])
  await shows(page, ['b'])
  expect(await page.evaluate(() => [...rendered])).toEqual(['["b"]'])
})

test('after a reload, a reply that includes a write whose answer was lost shows it once', async () => {
  const api = notesApi()
  api.intercept = (request) => request.method === 'POST' && api.apply(request)
  const { tab } = await visit(api.handler)
  const page = await tab(() => {
    start()
    window.box = outbox(client, { mutations: { addNote } })
  })
  await addStored(page, 'one')
  await soon(() => api.notes).toEqual(['one'])
  await page.restart()
  await page.evaluate(() => void watch('/notes'))
  await shows(page, ['one'])
  expect(await page.evaluate(() => unsent())).toEqual(['one'])
})

describe('after a reload offline, an unsent edit shows', () => {
  test.each(['before', 'after'])(
    'in a query that load()s two sources, mounted %s the restore',
    async (when) => {
      const { tab, setOffline } = await visit(({ url }, response) =>
        json(response, url === '/me' ? 'ann' : ['a']),
      )
      const page = await tab(async (when) => {
        start({ staleTime: 0, retry: 2 })
        window.saved = persist(client)
        window.box = outbox(client, { mutations: { addNote } })
        if (when === 'after') await box.ready
        watch({ key: ['page'], fn: async ({ load }) => [await load('/notes'), await load('/me')] })
      }, when)
      await shows(page, [['a'], 'ann'])
      await setOffline(true)
      await addStored(page, 'unsent')
      await flush(page)
      await page.restart()
      await shows(page, [['a', 'unsent?'], 'ann'])
    },
  )

  test('in every copy of an entity, an older stored one included', async () => {
    const post = { id: 1, title: 'oldest' }
    const { tab, setOffline } = await visit(({ url }, response) =>
      json(response, url === '/posts' ? [post] : post),
    )
    const page = await tab(() => {
      start({ retry: 2 })
      syncEntities(client, { identify: ({ id }) => id && `post:${id}` })
      window.rename = {
        request: (title) => ({ url: '/posts/1', body: { title } }),
        optimistic: (title, update) => updateEntity(update, 'post:1', { title }),
      }
      window.saved = persist(client)
      window.box = outbox(client, { mutations: { rename } })
    })
    await page.evaluate(() => client.fetch('/posts/1', { gcTime: 0 }))
    await eventually(page, () => client.get('/posts/1')).toBeUndefined()
    post.title = 'old'
    await page.evaluate(() => void watch('/posts'))
    await shows(page, [post])
    await setOffline(true)
    await page.evaluate(() => void mutate(client, rename, 'edited'))
    await eventually(page, () => isStored()).toBe(true)
    await flush(page)

    await page.restart()
    await page.evaluate(() => (watch('/posts'), box.ready))
    await shows(page, [{ id: 1, title: 'edited' }])
    expect(await page.evaluate(() => client.get('/posts/1').title)).toBe('edited')
  })
})
