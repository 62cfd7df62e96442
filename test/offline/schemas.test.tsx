import { createClient, FetchBoundary, useInfiniteFetch } from 'react-freshet'
import { persist, syncTabs } from 'react-freshet/offline'
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { z } from 'zod'
import { mountFetch, pass, step } from '../react/helpers'
import { mount } from '../support/mount'
import { mount as mountTree, Show } from '../suspense/helpers'
import { holdMessages, memoryStore } from './stand-ins'

beforeEach(() => void vi.useFakeTimers())

const OLD = z.object({ name: z.string() })
const NEW = z.object({ first: z.string() })
const DATED = z.object({ at: z.string().transform((text) => new Date(text)) })
const AT = '2025-01-01T00:00:00.000Z'

/** A client whose data never ages, and whose server answers in 100 ms. */
function deploy(reply) {
  const fetch = vi.fn(async () => {
    await new Promise((resolve) => setTimeout(resolve, 100))
    return {
      ok: true,
      status: 200,
      headers: { etag: '1' },
      text: async () => JSON.stringify(reply),
    }
  })
  return { client: createClient({ user: false, staleTime: Infinity, fetch }), fetch }
}

describe('stored data', () => {
  /** Stores what one deployment loads, and opens the next, whose server gives `next`. */
  async function redeploy(query, reply, next, edit = (record) => record) {
    const store = memoryStore()
    const { client } = deploy(reply)
    const { stop } = persist(client, { store })
    void client.prefetch(query)
    await pass(1000)
    stop()
    await pass(100)
    for (const [key, text] of store.texts)
      store.setItem(key, JSON.stringify(edit(JSON.parse(text))))
    const later = deploy(next)
    onTestFinished(persist(later.client, { store }).stop)
    return { ...later, store }
  }
  const renamed = (query = { url: '/me', schema: OLD }) =>
    redeploy(query, { name: 'Ada', unknown: 1 }, { first: 'Ada' })

  test.each([
    ['before it is restored', 0, OLD],
    ['after it is restored', 1000, OLD],
    ['after it is restored, stored with no schema', 1000, undefined],
  ])('that the schema refuses never shows to a hook that mounts %s', async (_, wait, schema) => {
    const { client, fetch } = await renamed({ url: '/me', schema })
    if (wait) await pass(wait)
    expect(client.get('/me')?.name).toBe(wait ? 'Ada' : undefined)
    const hook = mountFetch(client, { url: '/me', schema: NEW })
    await pass(50)
    await pass(1000)
    expect(hook.renders).toEqual(['loading', 'success {"first":"Ada"}'])
    expect(fetch).toHaveBeenCalledOnce()
  })

  test('nor to get, which deletes its record', async () => {
    const { client, store } = await renamed()
    await pass(1000)
    expect(store.texts.size).toBe(1)
    expect(client.get({ url: '/me', schema: NEW })).toBeUndefined()
    await pass(1000)
    expect(store.texts.size).toBe(0)
  })

  test('nor to fetch', async () => {
    const { client } = await renamed()
    await pass(1000)
    const fetched = client.fetch({ url: '/me', schema: NEW })
    await pass(100)
    expect(await fetched).toEqual({ first: 'Ada' })
  })

  test('nor under Suspense', async () => {
    const { client } = await renamed()
    await pass(1000)
    const show = <Show query={{ url: '/me', schema: NEW }} options={{ select: JSON.stringify }} />
    const page = await mountTree(client, <FetchBoundary fallback="loading">{show}</FetchBoundary>)
    expect(page.text()).toBe('loading')
    await pass(100)
    expect(page.text()).toBe('{"first":"Ada"}')
  })

  test.each([
    [NEW, [[], [{ first: 'Ada' }]]],
    [OLD, [[{ name: 'Ada' }]]],
  ])("is checked by the schema of a list's pages (%#)", async (schema, renders) => {
    const listOf = (schema) => ({
      key: ['people'],
      initial: 1,
      page: () => ({ url: '/people', schema, withHeaders: ['etag'] }),
      next: () => null,
    })
    const { client } = await renamed(listOf(OLD))
    await pass(1000)
    const read = ({ pages }) => pages.map(({ body }) => body)
    const hook = mount(client, useInfiniteFetch, { args: [listOf(schema)], read })
    await pass(1000)
    expect(hook.renders).toEqual(renders)
  })

  const unsaid = (record) => ({ ...record, format: 2, checkable: undefined })
  const CENTS = z.number().transform((euros) => euros * 100)
  const WITH_DEFAULT = OLD.extend({ tags: z.array(z.string()).default([]) })
  const ada = { name: 'Ada' }

  test.each([
    ['that the schema accepts shows, fresh', OLD, OLD, ada, ada, 0],
    ['gains what the schema adds, and is stale', OLD, WITH_DEFAULT, ada, { ...ada, tags: [] }, 1],
    ['with a Date made of text shows, stale', DATED, DATED, { at: AT }, { at: new Date(AT) }, 1],
    ['is not transformed twice', CENTS, CENTS, 2, 200, 1],
    ['under an async schema shows, stale', OLD, OLD.refine(async () => true), ada, ada, 1],
    ['of an older format shows, stale, though refused', OLD, NEW, ada, ada, 1, unsaid],
  ])('%s', async (_, before, schema, reply, shown, requests, edit) => {
    const { client, fetch } = await redeploy({ url: '/me', schema: before }, reply, reply, edit)
    await pass(1000)
    const hook = mountFetch(client, { url: '/me', schema }, undefined, { read: ({ data }) => data })
    await pass(50)
    expect(hook.renders).toEqual([shown])
    expect(fetch).toHaveBeenCalledTimes(requests)
  })
})

describe("another tab's data", () => {
  function twoTabs(theirs, ours) {
    const deliver = holdMessages()
    const [other, own] = [deploy(theirs), deploy(ours)]
    for (const { client } of [other, own]) onTestFinished(syncTabs(client).stop)
    async function loadThere(schema) {
      void other.client.prefetch({ url: '/me', schema }, { staleTime: 0 })
      await pass(200)
      await step(deliver)
    }
    return { ...own, other: other.client, deliver, loadThere }
  }

  test('that the schema refuses stays out, and an edit there makes this tab load', async () => {
    const { client, fetch, other, deliver, loadThere } = twoTabs({ name: 'Ada' }, { first: 'Ada' })
    const hook = mountFetch(client, { url: '/me', schema: NEW })
    await pass(200)
    await step(deliver)
    await loadThere(OLD)
    expect(fetch).toHaveBeenCalledOnce()

    other.set({ url: '/me', schema: OLD }, () => ({ name: 'Grace' }))
    await step(deliver)
    await pass(200)
    expect(hook.renders).toEqual(['loading', 'success {"first":"Ada"}'])
    expect(fetch).toHaveBeenCalledTimes(2)
  })

  test.each([
    [NEW, 'loading'],
    [OLD, 'success {"name":"Ada"}'],
  ])('that came before any hook is checked when one mounts (%#)', async (schema, first) => {
    const { client, loadThere } = twoTabs({ name: 'Ada' }, { first: 'Ada' })
    await loadThere(OLD)
    expect(mountFetch(client, { url: '/me', schema }).renders).toEqual([first])
  })

  test('that a schema has transformed shows, stale', async () => {
    const { client, loadThere } = twoTabs({ at: AT }, { at: '2020-01-01' })
    const hook = mountFetch(client, { url: '/me', schema: DATED })
    await pass(200)
    await loadThere(DATED)
    expect({ ...hook.result }).toMatchObject({ data: { at: new Date(AT) }, stale: true })
  })
})
