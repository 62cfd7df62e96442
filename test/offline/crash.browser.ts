// CRASH_RUNS=200 runs more seeds, and CRASH_SEED says which is the first.

import { expect, test } from 'vitest'
import { json } from '../support/server'
import { eventually, notesApi, runAndHalt, setUpPages, soon } from './support'

const RUNS = Number(process.env.CRASH_RUNS ?? 4)
const FIRST_SEED = Number(process.env.CRASH_SEED ?? 1)

const visit = setUpPages('./bare-page.ts')

/** Starts an outbox that logs each record the browser commits. `isDeleteLost` undoes its deletions. */
async function boot() {
  const { add, delete: remove } = IDBObjectStore.prototype
  IDBObjectStore.prototype.add = function (record, position) {
    const request = add.call(this, record, position)
    this.transaction.addEventListener('complete', () =>
      console.info(`stored ${record.variables} ${position}`),
    )
    return request
  }
  IDBObjectStore.prototype.delete = function (key) {
    return remove.call(this, window.isDeleteLost ? -1 : key)
  }
  start()
  window.box = outbox(client, { mutations: { addNote } })
  await box.ready
}

async function drain(tab) {
  const page = await tab(boot)
  await eventually(page, () => storedWrites()).toEqual([])
}

const STEPS = {
  'stored, and not yet sent': async (page, _, setOffline) => {
    await setOffline(true)
    await page.evaluate(() => add('one'))
    await eventually(page, () => isStored()).toBe(true)
    return 1
  },
  'sent, and not yet applied': async (page, api) => {
    api.intercept = () => true
    await page.evaluate(() => add('one'))
    await soon(() => api.posts.length).toBe(1)
    return 2
  },
  'applied, and not yet answered': async (page, api) => {
    api.intercept = api.apply
    await page.evaluate(() => add('one'))
    await soon(() => api.posts.length).toBe(1)
    return 2
  },
  'answered, and not yet deleted': async (page) => {
    await page.evaluate(() => ((window.isDeleteLost = true), add('one'), outcomes.one))
    return 2
  },
  deleted: async (page) => {
    await page.evaluate(() => (add('one'), outcomes.one))
    await eventually(page, () => storedWrites()).toEqual([])
    return 1
  },
}

test.each(Object.keys(STEPS))('a page closed when its write is %s loses nothing', async (step) => {
  const api = notesApi()
  const { tab, setOffline, context } = await visit(api.handler)
  const page = await tab(boot)
  const requests = await STEPS[step](page, api, setOffline)
  await page.close()
  api.intercept = undefined
  await context.setOffline(false)
  await drain(tab)
  expect(api.notes).toEqual(['one'])
  expect(api.posts).toHaveLength(requests)
})

// A read that waited for its page to end it would hold up the write behind it, and every other tab.
test.each([
  ['idle', () => add('one')],
  ['reading its store', () => (box.retry(), add('one'))],
])(
  'a write is stored even if its page runs no task after it, with the outbox %s',
  async (_, act) => {
    const api = notesApi()
    const { tab, open } = await visit(api.handler)
    const page = await tab(boot)
    await runAndHalt(page, act)
    await eventually(await open(), () => storedWrites()).toEqual(['one'])
    await page.close()
    await drain(tab)
    expect(api.notes).toEqual(['one'])
  },
)

/** Whole numbers below a bound, from a seed. */
function dice(seed) {
  let state = Math.imul(seed, 0x9e3779b1)
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return Math.floor((state / 2 ** 32) * bound)
  }
}

const seeds = Array.from({ length: RUNS }, (_, index) => FIRST_SEED + index)

test.each(seeds)('seed %i: no stored write is lost, applied twice or overtaken', async (seed) => {
  const [roll, rollServer] = [dice(seed), dice(-seed)]
  const api = notesApi()
  const hanging = []
  api.intercept = (request, response) => {
    const fault = rollServer(8)
    // Applied or not, then: the connection breaks, the server fails, or no reply comes.
    if (fault < 6 && fault % 2) api.apply(request)
    if (fault < 2) response.destroy()
    else if (fault < 4) json(response, {}, [401, 429, 503][rollServer(3)])
    else if (fault < 6) hanging.push(response)
    return fault < 6
  }
  const { tab, context } = await visit(api.handler)
  /** The position in the outbox of each write that is known to have been stored. */
  const stored = new Map()
  context.on('console', (message) => {
    const [word, text, position] = message.text().split(' ')
    if (word === 'stored') stored.set(text, Number(position))
  })

  const tabs = [await tab(boot)]
  if (roll(3)) tabs.push(await tab(boot))
  let made = 0
  for (let round = 0; round < 3; round++) {
    for (let count = 1 + roll(3); count > 0; count--) {
      const maker = roll(tabs.length)
      await tabs[maker].evaluate((text) => add(text), `${'ab'[maker]}${++made}`)
    }
    // The first round always leaves something to lose. Later ones may strike before the storing.
    if (!round) await soon(() => stored.size).toBeGreaterThan(0)
    const victim = roll(tabs.length)
    if (!roll(3)) await tabs[victim].evaluate(() => void (window.isDeleteLost = true))
    await new Promise((resolve) => setTimeout(resolve, roll(2) * roll(80)))
    if (roll(2)) await tabs[victim].restart()
    else {
      await tabs[victim].close()
      tabs[victim] = await tab(boot)
    }
    if (roll(2)) hanging.splice(0).forEach((response) => response.destroy())
  }

  api.intercept = undefined
  hanging.forEach((response) => response.destroy())
  await tabs[0].evaluate(() => box.retry())
  await eventually(tabs[0], () => storedWrites()).toEqual([])

  expect(api.notes).toEqual(expect.arrayContaining([...stored.keys()]))
  expect(new Set(api.notes).size).toBe(api.notes.length)
  // One tab's writes go in the order they were made, and all go in the order they were stored.
  const madeIn = (tab) => api.notes.flatMap((text) => (text[0] === tab ? +text.slice(1) : []))
  const positions = api.notes.flatMap((text) => stored.get(text) ?? [])
  for (const order of [madeIn('a'), madeIn('b'), positions]) {
    expect(order).toEqual(order.toSorted((a, b) => a - b))
  }
})
