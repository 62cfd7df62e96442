import { expect, test } from 'vitest'
import { json } from '../support/server'
import { eventually, freeze, notesApi, setUpPages, shows, soon } from './support'

const visit = setUpPages()

function boot(options) {
  window.posted = []
  const { postMessage } = BroadcastChannel.prototype
  BroadcastChannel.prototype.postMessage = function (message) {
    if (!message.entry?.id.includes('marker')) posted.push(message)
    postMessage.call(this, message)
  }
  start({ staleTime: Infinity, ...options })
  window.sync = syncTabs(client)
}

async function twoTabs(handler) {
  const site = await visit(handler)
  const [a, b] = await Promise.all([site.tab(boot), site.tab(boot)])
  return { ...site, a, b }
}

let markers = 0
/** Messages arrive in order, so once a marker has, `to` has heard all that `from` said before. */
async function heard(from, to) {
  const marker = `/marker/${++markers}`
  await from.evaluate((marker) => client.set(marker, true), marker)
  await eventually(to, (marker) => client.get(marker), marker).toBe(true)
}

const typesPosted = (page) => page.evaluate(() => posted.map(({ type }) => type))

/** A server that answers each path with how often it has been asked for. */
function counting() {
  const counts = {}
  return ({ url }, response) => json(response, (counts[url] = (counts[url] ?? 0) + 1))
}

test('fresh data and set reach the other tab, without echo', async () => {
  const { a, b, requests } = await twoTabs(counting())
  await a.evaluate(() => client.fetch('/count'))
  await heard(a, b)
  await b.evaluate(() => void watch('/count'))
  await shows(b, 1)
  await a.evaluate(() => client.set('/count', { at: new Date(0) }))
  await shows(b, { at: new Date(0) })
  expect(await b.evaluate(() => client.get('/count').at instanceof Date)).toBe(true)
  expect([await typesPosted(a), await typesPosted(b)]).toEqual([['load', 'set'], []])
  expect(requests).toHaveLength(1)
})

test('an invalidation reaches entries that the invalidating tab has never held', async () => {
  const { tab } = await visit(counting())
  const b = await tab(boot)
  await b.evaluate(async () => {
    let runs = 0
    const fn = () => ++runs
    window.queries = ['/notes/1', { url: '/t', tags: ['t'] }, { key: ['k', 1], fn }, '/exact']
    queries.push('/todos?page=2', '/todos/8', '/named')
    for (const query of queries) await client.fetch(query)
  })
  const a = await tab(boot)
  const values = async () => {
    await heard(a, b)
    return b.evaluate(() => Promise.all(queries.map((query) => client.fetch(query))))
  }
  await a.evaluate(async () => {
    for (const match of ['/notes', { tag: 't' }, ['k'], { url: '/exact' }]) client.invalidate(match)
  })
  expect(await values()).toEqual([2, 2, 2, 2, 1, 1, 1])
  await a.evaluate(async () => {
    await mutate(client, { request: () => '/todos/7' })
    await mutate(client, { fn() {}, invalidates: () => ['/named'] })
  })
  expect(await values()).toEqual([2, 2, 2, 2, 2, 1, 2])
  await a.evaluate(() => client.invalidate())
  expect(await values()).toEqual([3, 3, 3, 3, 3, 2, 3])
  expect(await typesPosted(b)).not.toContain('invalidate')
})

test('a slow reply replaces neither a later reply nor a later set from another tab', async () => {
  const held = []
  const { a, b } = await twoTabs((_, response) => held.push(response))
  await a.evaluate(() => void (window.slow = client.fetch('/x')))
  await soon(() => held.length).toBe(1)
  await b.evaluate(() => client.set('/x', 'newer'))
  expect(await a.evaluate(() => slow)).toBe('newer')

  // Here the older reply lands, and is sent, before its tab has heard of the newer data.
  await a.evaluate(() => {
    const channel = new BroadcastChannel('freshet:tabs:default')
    const entry = { id: '/x', data: 'older', updatedAt: Date.now(), invalid: false }
    const at = { time: (Date.now() - 60_000) * 1000, tab: 'other' }
    channel.postMessage({ format: 1, type: 'load', at, entry })
    channel.postMessage({ format: 4, type: 'clear', at: { ...at, time: at.time * 2 } })
  })
  await heard(a, b)
  expect(await b.evaluate(() => [client.get('/x'), reported])).toEqual(['newer', []])
})

test('tabs that set one entry at once end up agreeing', async () => {
  const { a, b } = await twoTabs()
  const race = async (name) => {
    for (let round = 0; round < 40; round++) {
      client.set('/x', `${name}${round}`)
      await new Promise((resolve) => setTimeout(resolve))
    }
  }
  await Promise.all([a.evaluate(race, 'a'), b.evaluate(race, 'b')])
  await Promise.all([heard(a, b), heard(b, a)])
  const read = () => client.get('/x')
  expect(await a.evaluate(read)).toMatch(/^[ab]39$/)
  expect(await b.evaluate(read)).toBe(await a.evaluate(read))
})

test('a tab that opens and restores old data does not disturb the rest', async () => {
  const { tab, requests } = await visit(counting())
  const a = await tab(boot)
  await a.evaluate(async () => {
    const saved = persist(client)
    client.set('/x', 'old')
    await saved.flush()
    saved.stop()
    client.set('/x', 'new')
    watch('/x')
  })
  const b = await tab(boot)
  await b.evaluate(() => persist(client).ready)
  await heard(b, a)
  expect(await b.evaluate(() => client.get('/x'))).toBe('old')
  expect(await typesPosted(b)).toEqual([])
  await shows(a, '"new"')
  expect(requests).toEqual([])
})

test('a list keeps its pages when another tab loads fewer', async () => {
  const { a, b } = await twoTabs()
  await a.evaluate(() => client.set({ key: ['feed'] }, { pages: ['a', 'b'], cursors: [1, 2] }))
  await heard(a, b)
  await b.evaluate(() =>
    client.fetch({ key: ['feed'], staleTime: 0, fn: () => ({ pages: ['a'], cursors: [1] }) }),
  )
  await heard(b, a)
  expect(await a.evaluate(() => client.get({ key: ['feed'] }).pages)).toEqual(['a', 'b'])
})

test('a clear from another tab empties this one and its store, and does not reload', async () => {
  const whoAmI = ({ headers }, response) => json(response, headers.authorization)
  const { a, b, requests } = await twoTabs(whoAmI)
  await b.evaluate(() => {
    user = 'ann'
    window.saved = persist(client)
    watch('/me')
  })
  await shows(b, '"ann"')
  const stored = () => b.evaluate(() => saved.flush().then(storedIds))
  expect(await stored()).toEqual(['/me'])
  await a.evaluate(() => client.clear())
  await shows(b, 'idle')
  expect(await stored()).toEqual([])
  await heard(a, b)
  expect(requests).toHaveLength(1)

  await b.evaluate(() => ((user = 'bob'), client.clear()))
  await eventually(a, () => client.get('/me')).toBe('bob')
})

test('a value that cannot be cloned goes as an invalidation, which is not answered in kind', async () => {
  const { a, b } = await twoTabs()
  for (const page of [a, b]) {
    await page.evaluate(() => {
      window.loads = 0
      watch({ key: ['money'], fn: () => Object.assign(new (class {})(), { loads: ++loads }) })
    })
    await shows(page, { loads: 1 })
  }
  await a.evaluate(() => client.set({ key: ['money'] }, { format() {} }))
  await shows(b, { loads: 2 })
  await heard(b, a)
  expect([await typesPosted(a), await typesPosted(b)]).toEqual([['invalidate'], []])
})

test('an optimistic edit and an entry with its own headers stay in their tab', async () => {
  const api = notesApi()
  let release
  api.intercept = ({ method }, _, answer) => method === 'POST' && (release = answer)
  const { a, b } = await twoTabs(api.handler)
  await a.evaluate(async () => {
    const query = { url: '/private', headers: { 'x-key': 'secret' } }
    await client.fetch(query)
    await client.invalidate(query)
    await client.fetch('/notes')
    add('one')
  })
  await heard(a, b)
  expect(await b.evaluate(() => client.get('/notes'))).toEqual([])
  expect(JSON.stringify(await a.evaluate(() => posted))).not.toContain('secret')
  await soon(() => release).toBeDefined()
  release()
  await eventually(b, () => client.get('/notes')).toEqual(['one?'])
})

test('queries built on a changing source are rebuilt in each tab, and then rest', async () => {
  const { a, b, requests } = await twoTabs(counting())
  for (const page of [a, b]) {
    await page.evaluate(() => {
      for (const id of ['one', 'two']) watch({ key: [id], fn: ({ load }) => load('/n') }, {}, id)
    })
    await shows(page, 1, 'two')
  }
  await a.evaluate(() => client.set('/n', 7))
  for (const page of [a, b]) for (const id of ['one', 'two']) await shows(page, 7, id)
  await heard(a, b)
  await heard(b, a)
  expect(requests).toHaveLength(1)
  expect([...(await typesPosted(a)), ...(await typesPosted(b))]).not.toContain('invalidate')
})

test('after stop() a tab neither speaks nor listens', async () => {
  const { a, b, tab } = await twoTabs()
  const c = await tab(boot)
  await b.evaluate(() => [sync.stop(), client.set('/mine', 1), client.invalidate()])
  await a.evaluate(() => client.set('/theirs', 1))
  await heard(a, c)
  expect(await b.evaluate(() => [client.get('/theirs'), posted])).toEqual([undefined, []])
})

test('five tabs poll as one, and another takes over from one that closes, hides or freezes', async () => {
  const INTERVAL = 150
  const polls = []
  let onPoll
  const { tab } = await visit(({ headers }, response) => {
    polls.push({ by: headers.authorization, at: Date.now() })
    if (!onPoll) return json(response, polls.length)
    // Without these headers, Chromium's cache would hold other tabs' requests back for this one.
    response.writeHead(200, { 'content-type': 'application/json', 'cache-control': 'no-store' })
    response.write(' ')
    onPoll(headers.authorization)
  })
  const tabs = await Promise.all([0, 1, 2, 3, 4].map(() => tab(boot)))
  for (const [index, page] of tabs.entries()) {
    await page.evaluate(
      ([name, refetchInterval]) => {
        user = name
        watch('/count', { refetchInterval })
      },
      [`${index}`, INTERVAL],
    )
  }
  async function nextPolls(count) {
    const from = polls.length
    await soon(() => polls.length).toBeGreaterThanOrEqual(from + count)
    return polls.slice(from, from + count)
  }
  await nextPolls(2)
  // One tab needs ten intervals for eleven requests, and five on their own would need two.
  const run = await nextPolls(11)
  expect(run.at(-1).at - run[0].at).toBeGreaterThan(8 * INTERVAL)
  for (const page of tabs) await eventually(page, () => client.get('/count')).toBeGreaterThan(10)

  /** Resolves with the tab that makes the next request, whose reply never ends. */
  const nextWorker = () =>
    new Promise((resolve) => (onPoll = resolve)).finally(() => (onPoll = undefined))
  const gone = []
  const expectTakeOver = async (worker) => {
    gone.push(worker)
    await nextPolls(1)
    for (const { by } of await nextPolls(2)) expect(gone).not.toContain(by)
  }

  const closing = await nextWorker()
  await tabs[closing].close()
  await expectTakeOver(closing)

  const hiding = polls.at(-1).by
  await tabs[hiding].evaluate(() => {
    Object.defineProperty(document, 'visibilityState', { value: 'hidden' })
    document.dispatchEvent(new Event('visibilitychange'))
  })
  await expectTakeOver(hiding)

  const freezing = await nextWorker()
  await freeze(tabs[freezing])
  await expectTakeOver(freezing)
})
