import { expect, test } from 'vitest'
import { json } from '../support/server'
import { eventually, freeze, notesApi, setUpPages, shows, soon } from './support'

const visit = setUpPages()

async function boot() {
  user = 'ann'
  // With no retry due, a load that fails offline does not pause.
  start({ retry: 1 })
  window.box = outbox(client, { mutations: { addNote } })
  window.saved = persist(client)
  watch('/notes')
  await box.ready
}

async function setUp(script = boot) {
  const api = notesApi()
  const site = await visit(api.handler)
  return { ...site, api, page: await site.tab(script) }
}

async function addAll(page, ...texts) {
  await page.evaluate((texts) => texts.forEach((text) => add(text)), texts)
  await eventually(page, () => isStored()).toBe(true)
}

const keyOf = ({ headers }) => headers['idempotency-key']
const textOf = ({ body }) => JSON.parse(body).text

test('a write is stored before it is sent, and useMutation runs it as ever', async () => {
  const { api, page } = await setUp()
  let release
  api.intercept = ({ method }, _, answer) => method === 'POST' && (release = answer)
  await shows(page, [])
  await page.evaluate(() => {
    const send = fetch
    window.fetch = async (url, init) => {
      if (init.method === 'POST') window.storedFirst = isStored() && (await storedWrites())
      return send(url, init)
    }
    compose()
  })
  await page.click('button')
  await shows(page, ['typed?'])
  await soon(() => release).toBeDefined()
  expect(await page.evaluate(() => storedFirst)).toEqual(['typed'])
  expect(await page.textContent('button')).toBe('Saving')
  expect(await page.textContent('output')).toBe('1 unsent, 1 pending')
  expect(keyOf(api.posts[0])).toBe(await page.evaluate(() => box.unsent()[0].key))
  expect(keyOf(api.posts[0])).toMatch(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/)

  release()
  await shows(page, ['typed'])
  expect(await page.textContent('output')).toBe('0 unsent, 0 pending')
  expect(await page.evaluate(() => calls)).toEqual(['success typed', 'settled typed'])
  expect(await page.evaluate(() => storedWrites())).toEqual([])
})

test('offline writes survive a reload with their layers, and go in order from one tab', async () => {
  const { api, page, tab, setOffline } = await setUp()
  await shows(page, [])
  await page.evaluate(() => saved.flush())
  await setOffline(true)
  await addAll(page, 'one', 'two')
  await page.restart()
  await shows(page, ['one?', 'two?'])

  const other = await tab(boot)
  await addAll(other, 'three')
  await addAll(page, 'four')
  for (const each of [page, other]) {
    await eventually(each, () => unsent()).toEqual(['one', 'two', 'three', 'four'])
    await eventually(each, () => client.get('/notes').length).toBe(4)
  }
  expect(api.posts).toEqual([])

  await setOffline(false)
  for (const each of [page, other]) await shows(each, ['one', 'two', 'three', 'four'])
  expect(api.posts.map(textOf)).toEqual(['one', 'two', 'three', 'four'])
  expect(await other.evaluate(() => outcomes.three)).toBe('three')
  const calls = await Promise.all([page, other].map((each) => each.evaluate(() => calls)))
  expect(calls.flat().sort()).toEqual(['four', 'one', 'three', 'two'].map((t) => `success ${t}`))
})

test('with syncTabs as well, no tab ever shows a write twice', async () => {
  const { page, tab } = await setUp()
  const tabs = [page, await tab(boot)]
  for (const each of tabs) {
    await shows(each, [])
    await each.evaluate(() => {
      syncTabs(client)
      window.shown = []
      client.subscribe(({ entry }) => entry?.data && shown.push(entry.data))
    })
  }
  await Promise.all(tabs.map((each, n) => addAll(each, `a${n}`, `b${n}`, `c${n}`)))
  for (const each of tabs) {
    await eventually(each, () => client.get('/notes').toSorted().join()).toBe('a0,a1,b0,b1,c0,c1')
    for (const notes of await each.evaluate(() => shown)) {
      expect(new Set(notes.map((text) => text.slice(0, 2))).size).toBe(notes.length)
    }
  }
})

test('a refusal rolls back, is reported and lets the rest go on', async () => {
  const { api, page } = await setUp()
  let release
  api.intercept = (request, response, answer) =>
    request.method === 'POST' &&
    (textOf(request) === 'bad' ? !json(response, { message: 'Rude' }, 422) : (release = answer))
  await shows(page, [])
  await addAll(page, 'bad', 'good')
  await soon(() => release).toBeDefined()
  await shows(page, ['good?'])
  release()
  await shows(page, ['good'])
  expect(await page.evaluate(async () => [calls, reported, await storedWrites()])).toEqual([
    ['error bad 422', 'success good'],
    ['write: POST /notes answered 422: Rude'],
    [],
  ])
})

test('401, 408, 429, 5xx and a lost reply keep a write, its key and its place', async () => {
  const { api, page } = await setUp()
  // Chromium itself sends again after one 408 on a connection that it has used before.
  const statuses = [401, 408, 408, 408, 429, 500, 507, 409, 'lost']
  api.intercept = (request, response) => {
    const status = request.method === 'POST' && statuses.shift()
    if (status === 'lost') {
      api.apply(request)
      response.destroy()
    } else if (status) json(response, {}, status, status === 409 ? { 'retry-after': '0.05' } : {})
    return status
  }
  await page.evaluate(() => {
    window.seen = new Set()
    box.subscribe(() => seen.add(box.unsent()[0]?.error?.status))
  })
  await addAll(page, 'one', 'two')
  await shows(page, ['one', 'two'])
  expect(api.posts.map(textOf)).toEqual([...Array(10).fill('one'), 'two'])
  expect(new Set(api.posts.map(keyOf)).size).toBe(2)
  expect(await page.evaluate(() => [...seen].filter(Boolean))).toEqual([
    401, 408, 429, 500, 507, 409,
  ])
  expect(await page.evaluate(() => reported)).toEqual([])
})

test('a write that gets a 500 is tried three times and kept, and once more after a reload', async () => {
  const { api, page, context } = await setUp(() => {})
  api.intercept = ({ method }, response) => method === 'POST' && (json(response, {}, 500), true)
  await context.clock.install()
  await page.evaluate(boot)
  /** Runs the page's timers for many retry delays, and gives what they began time to arrive. */
  async function runOn() {
    for (let round = 0; round < 5; round++) {
      await context.clock.runFor(1000)
      await page.evaluate(() => storedWrites().then(() => client.request('/notes')))
    }
  }
  await addAll(page, 'faulty')
  await soon(() => api.posts.length).toBeGreaterThanOrEqual(3)
  await runOn()
  expect(api.posts).toHaveLength(3)

  await page.reload()
  await page.evaluate(boot)
  await eventually(page, () => box.unsent()[0]?.error?.status).toBe(500)
  await runOn()
  expect(api.posts).toHaveLength(4)
  expect(await page.evaluate(() => storedWrites())).toEqual(['faulty'])
})

test('another tab sees why a write waits, and can retry or discard it', async () => {
  const { api, page, tab } = await setUp()
  api.intercept = ({ method }, response) =>
    method === 'POST' && !json(response, {}, 429, { 'retry-after': '3600' })
  const other = await tab(boot)
  await addAll(page, 'one', 'two')
  await eventually(other, () => box.unsent()[0]?.error?.status).toBe(429)
  await eventually(other, () => unsent()).toEqual(['one', 'two'])
  await other.evaluate(() => box.discard(box.unsent()[0].key))
  expect(await page.evaluate(() => outcomes.one)).toBe('AbortError')
  await shows(page, ['two?'])
  await eventually(other, () => box.unsent()[0].error?.status).toBe(429)

  api.intercept = undefined
  await other.evaluate(() => box.retry())
  for (const each of [page, other]) await shows(each, ['two'])
  expect(api.posts.map(textOf)).toEqual(['one', 'two', 'two'])
})

test('unknown, corrupt and newer records are kept, and the rest go on', async () => {
  const { api, page, setOffline } = await setUp()
  await setOffline(true)
  await addAll(page, 'one')
  await page.evaluate(() =>
    withOutbox(async (writes) => {
      const [record] = await writes.getAll()
      await writes.add({ ...record, key: 'k1', name: 'retired', variables: 'unknown' })
      await writes.add({ variables: 'corrupt' })
      await writes.add({ ...record, key: 'k2', format: 4, variables: 'newer' })
    }),
  )
  await page.restart()
  await addAll(page, 'two')
  await setOffline(false)
  await shows(page, ['one', 'two'])
  expect(await page.evaluate(async () => [reported, unsent(), await storedWrites()])).toEqual([
    [
      'storage: A record in the outbox is corrupt, and was skipped',
      'storage: The outbox holds a write named "retired", which is not in mutations',
    ],
    ['unknown'],
    ['unknown', 'corrupt', 'newer'],
  ])
  expect(api.posts).toHaveLength(2)
})

test('a File survives a reload, bare or in a FormData, and fn gets the key', async () => {
  const { page, setOffline, requests } = await setUp(async () => {
    start()
    window.upload = { request: (form) => ({ url: '/files', method: 'PUT', body: form }) }
    window.attach = {
      fn: async ({ file }, { idempotencyKey }) =>
        calls.push([file.name, await file.text(), idempotencyKey]),
    }
    window.box = outbox(client, { mutations: { upload, attach } })
    await box.ready
  })
  await setOffline(true)
  const key = await page.evaluate(() => {
    const form = new FormData()
    form.append('photo', new File(['pixels'], 'weir.png', { type: 'image/png' }))
    mutate(client, upload, form)
    mutate(client, attach, { file: new File(['words'], 'note.txt') })
    return box.unsent()[1].key
  })
  await eventually(page, () => isStored()).toBe(true)
  await page.restart()
  await setOffline(false)
  await eventually(page, () => calls).toEqual([['note.txt', 'words', key]])
  expect(requests[0].body).toMatch(/filename="weir.png"\s+Content-Type: image\/png\s+pixels/)
})

test('variables that cannot be stored are refused by name, and later changes to them do not count', async () => {
  const { api, page } = await setUp()
  await shows(page, [])
  const message = await page.evaluate(async () => {
    const text = ['as made']
    const made = mutate(client, addNote, text)
    text[0] = 'changed'
    await made
    return mutate(client, addNote, { at: new URL(location) }).catch(String)
  })
  expect(message).toBe('TypeError: The write "addNote" cannot be stored: its variables hold a URL')
  expect(api.posts.map(textOf)).toEqual([['as made']])
})

test('with storage blocked, writes wait in memory and still go in order', async () => {
  const { api, page, setOffline } = await setUp(() => {
    IDBFactory.prototype.open = () => {
      throw new DOMException('Denied', 'SecurityError')
    }
    start()
    window.box = outbox(client, { mutations: { addNote } })
  })
  await setOffline(true)
  await page.evaluate(() => ['one', 'two'].forEach((text) => add(text)))
  await setOffline(false)
  expect(await page.evaluate(() => outcomes.two)).toBe('two')
  expect(api.notes).toEqual(['one', 'two'])
  expect(await page.evaluate(() => reported)).toEqual([
    'storage: The outbox is full or blocked: writes wait in memory only',
  ])
})

test('a frozen tab hands its write over, and learns the result when it resumes', async () => {
  const { api, page, tab } = await setUp()
  const other = await tab(boot)
  api.intercept = ({ method }) => method === 'POST' && api.posts.length === 1
  await addAll(page, 'one')
  await soon(() => api.posts.length).toBe(1)
  await eventually(other, () => unsent()).toEqual(['one'])
  const resume = await freeze(page)
  await shows(other, ['one'])
  await resume()
  expect(await page.evaluate(() => outcomes.one)).toBe('one')
  expect(api.posts.map(keyOf)).toEqual([keyOf(api.posts[0]), keyOf(api.posts[0])])
})

test('stop() takes the layers away and leaves the writes for the next outbox', async () => {
  const { page, setOffline } = await setUp()
  await shows(page, [])
  await setOffline(true)
  await addAll(page, 'one')
  await page.evaluate(() => box.stop())
  await shows(page, [])
  await setOffline(false)
  await page.evaluate(() => void outbox(client, { mutations: { addNote } }))
  await shows(page, ['one'])
})
