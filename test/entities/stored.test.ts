// Entries are stored one by one, so after a reload the copies of an entity have different ages.

import { createClient, mutate } from 'react-freshet/core'
import { syncEntities, updateEntity } from 'react-freshet/entities'
import { persist } from 'react-freshet/offline'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { memoryStore } from '../offline/stand-ins'
import { identify } from './helpers'

beforeEach(() => void vi.useFakeTimers({ toFake: ['Date'] }))
afterEach(() => void vi.useRealTimers())

const post = (more?) => ({ id: 'p1', title: 'Rain', liked: false, ...more })
const LIST = { key: ['list'] }
const DETAIL = { key: ['detail'] }

const STARTS = {
  async 'syncEntities before persist'(client, store) {
    syncEntities(client, { identify })
    const saved = persist(client, { store })
    await saved.ready
    return saved
  },
  async 'persist before syncEntities'(client, store) {
    const saved = persist(client, { store })
    syncEntities(client, { identify })
    await saved.ready
    return saved
  },
  async 'syncEntities once all is restored'(client, store) {
    const saved = persist(client, { store })
    await saved.ready
    syncEntities(client, { identify })
    return saved
  },
}

const EDITS = {
  updateEntity: (client, fields) =>
    mutate(client, { fn: () => {}, optimistic: (_, update) => updateEntity(update, 'p1', fields) }),
  "a write's update": (client, fields) =>
    mutate(client, {
      fn: () => {},
      optimistic: (_, update) => update(LIST, ([row]) => [{ ...row, ...fields }]),
    }),
  'a set': (client, fields) => client.set(LIST, ([row]) => [{ ...row, ...fields }]),
  "a write's result": (client, fields) => mutate(client, { fn: () => ({ id: 'p1', ...fields }) }),
}

describe.each(Object.keys(STARTS))('with %s', (order) => {
  /** A page on `store`. Each of its steps takes a second, and ends with all changes stored. */
  async function visit(store) {
    const onError = vi.fn()
    const client = createClient({ user: false, onError, staleTime: 0 })
    const { flush, stop } = await STARTS[order](client, store)
    async function step(action) {
      vi.advanceTimersByTime(1000)
      await action()
      await flush()
      expect(onError).not.toHaveBeenCalled()
    }
    const load = (query, data) => step(() => client.fetch({ ...query, fn: () => data }))
    return { client, step, load, stop }
  }

  /** Runs `action`, and leaves the detail's record as it was, as if its entry had been evicted. */
  async function withoutDetail(store, action) {
    const record = [...store.texts].find(([key]) => key.includes('detail'))
    await action()
    store.texts.set(...record)
  }

  /** What the list and the detail show after a reload, whichever is restored first. */
  async function expectRestored(store, wanted) {
    for (const records of [[...store.texts], [...store.texts].reverse()]) {
      const copy = memoryStore()
      for (const record of records) copy.setItem(...record)
      const { client, stop } = await visit(copy)
      expect([client.get(LIST)[0], client.get(DETAIL)]).toEqual([wanted, wanted])
      stop()
    }
  }

  async function start() {
    const store = memoryStore()
    const page = await visit(store)
    await page.load(LIST, [post()])
    await page.load(DETAIL, post())
    return { store, ...page }
  }

  describe.each(Object.entries(EDITS))('a change by %s', (_, edit) => {
    test('outranks a copy that was loaded after its entry', async () => {
      const { store, client, step } = await start()
      await withoutDetail(store, () => step(() => edit(client, { liked: true })))
      await expectRestored(store, post({ liked: true }))
    })

    test('that is undone outranks a copy that has it still', async () => {
      const { store, client, step } = await start()
      await step(() => edit(client, { liked: true }))
      await withoutDetail(store, () => step(() => edit(client, { liked: false })))
      await expectRestored(store, post())
    })
  })

  test('a change keeps its date when another visit stores its entry again', async () => {
    const { store, client, step, stop } = await start()
    await withoutDetail(store, async () => {
      await step(() => EDITS.updateEntity(client, { liked: true }))
      stop()
      const next = await visit(store)
      await next.step(() => EDITS.updateEntity(next.client, { title: 'Sun' }))
    })
    await expectRestored(store, post({ liked: true, title: 'Sun' }))
  })

  test('what another tab has loaded since a change outranks it, despite later changes', async () => {
    const store = memoryStore()
    const [here, there] = [await visit(store), await visit(store)]
    await here.load(LIST, [post()])
    await here.step(() => EDITS.updateEntity(here.client, { title: 'Fog' }))
    await there.load(DETAIL, post({ title: 'Sun' }))
    await here.step(() => EDITS.updateEntity(here.client, { liked: true }))
    await expectRestored(store, post({ liked: true, title: 'Sun' }))
  })
})

test('a change adds its date to a record, not a second copy of the rows, until they reload', async () => {
  const store = memoryStore()
  const client = createClient({ user: false, staleTime: 0 })
  const { flush } = await STARTS['syncEntities before persist'](client, store)
  const rows = () => Array.from({ length: 100 }, (_, n) => post({ id: `p${n}` }))
  const sizeAfter = async (action) => {
    vi.advanceTimersByTime(1000)
    await action()
    await flush()
    return [...store.texts.values()].join('').length
  }
  const load = () => client.fetch({ ...LIST, fn: rows })
  const loaded = await sizeAfter(load)
  const edited = await sizeAfter(() => EDITS.updateEntity(client, { title: 'Hail' }))
  expect(edited - loaded).toBeGreaterThan(0)
  expect(edited - loaded).toBeLessThan(100)
  expect(await sizeAfter(load)).toBe(loaded)
})

test('a record with malformed dates is reported, and not restored', async () => {
  const store = memoryStore()
  const first = createClient({ user: false })
  const { flush } = persist(first, { store })
  first.set(DETAIL, post())
  await flush()
  for (const [key, text] of store.texts) {
    store.setItem(key, JSON.stringify({ ...JSON.parse(text), fieldDates: [['p1', 7]] }))
  }
  const onError = vi.fn()
  const client = createClient({ user: false, onError })
  await STARTS['syncEntities before persist'](client, store)
  expect([client.get(DETAIL), onError.mock.calls[0]?.[1].kind]).toEqual([undefined, 'storage'])
})
