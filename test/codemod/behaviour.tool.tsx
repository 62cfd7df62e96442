// One app, and one set of tests: before the codemod, and after it in each of its modes.
import { act, render, screen } from '@testing-library/react'
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest'
import { createProject, shop, writeFiles } from './project'

const generated = join(import.meta.dirname, 'generated/apps')

const withOneThatStays = {
  'src/app.tsx': shop['src/app.tsx'].replace(
    'api.cart() }',
    'api.cart(), structuralSharing: false }',
  ),
}
const versions = {
  before: { flags: undefined, has: ['useQuery(', 'QueryClientProvider'] },
  after: { flags: [], has: ['useFetch(', 'useInfiniteFetch(', '.invalidate('], lacks: '@tanstack' },
  'after --adapters': { flags: ['--adapters'], has: ['tanstack/react'], lacks: 'useFetch' },
  'with both providers': {
    flags: [],
    files: withOneThatStays,
    has: ['useFetch(', '<QueryClientProvider', '<FetchProvider'],
  },
}

afterAll(() => rmSync(generated, { recursive: true, force: true }))

describe.each(Object.keys(versions))('%s', (version) => {
  const { flags, files, has, lacks = 'nothing' } = versions[version]
  let App, api, source

  beforeAll(async () => {
    const project = createProject({ ...shop, ...files })
    if (flags) await project.migrate('src', ...flags)
    const folder = join(generated, version.replace(/\W+/g, '-'))
    writeFiles(folder, project.read())
    source = Object.entries(project.read())
      .filter(([path]) => path.startsWith('src'))
      .join()
    project.remove()
    ;({ App } = await import(/* @vite-ignore */ `${folder}/src/app.tsx`))
    ;({ api } = await import(/* @vite-ignore */ `${folder}/src/api.ts`))
  })

  const advance = (ms = 500) => act(() => vi.advanceTimersByTimeAsync(ms))
  const shown = (title) => screen.getByTitle(title).textContent
  const click = (label, ms) => (act(() => screen.getByText(label).click()), advance(ms))
  const slow = (answer) =>
    vi.fn((...args) =>
      new Promise((resolve) => setTimeout(resolve, 20)).then(() => answer(...args)),
    )
  const refusal = () => slow(() => Promise.reject(Object.assign(new Error('No'), { status: 422 })))
  const callsOf = (...names) => names.map((name) => api[name].mock.calls.length)

  beforeEach(async () => {
    vi.useFakeTimers()
    const products = [
      { id: 1, name: 'Sencha', category: 'tea' },
      { id: 2, name: 'Mocha', category: 'coffee' },
    ]
    Object.assign(api, {
      products: slow((wanted) => products.filter(({ category }) => !wanted || category === wanted)),
      product: slow((id) => products[id - 1]),
      reviews: slow((page) => ({ texts: [`r${page}`], next: page + 1 })),
      cart: slow(() => [1]),
      offer: slow(() => '10% off'),
      add: slow(() => undefined),
      rename: slow((id, name) => (products[id - 1] = { ...products[id - 1], name })),
    })
    await act(async () => render(<App />))
  })

  test('this is the version that it is meant to be', () => {
    for (const text of has) expect(source).toContain(text)
    expect(source).not.toContain(lacks)
  })

  test('each query loads once, and a skipped one not at all', async () => {
    expect(['products', 'cart', 'spinner'].map(shown)).toEqual(['loading', 'loading', 'busy'])
    await advance()
    const titles = ['products', 'featured', 'cart', 'reviews', 'offer', 'spinner']
    expect(titles.map(shown)).toEqual(['Sencha,Mocha', 'Sencha', '1 items', 'r1', 'none', 'still'])
    expect(callsOf('products', 'product', 'cart', 'reviews', 'offer')).toEqual([1, 1, 1, 1, 0])
  })

  describe('once loaded', () => {
    beforeEach(() => advance())

    test('the old rows stay while a category loads', async () => {
      await click('Tea', 5)
      expect(['products', 'spinner'].map(shown)).toEqual(['Sencha,Mocha', 'busy'])
      await advance()
      expect(shown('products')).toBe('Sencha')
    })

    test('a count of retries covers a refusal too, but a prefetch has none', async () => {
      Object.assign(api, { products: refusal(), product: refusal() })
      await click('Tea')
      await click('Prefetch', 60_000)
      expect(shown('products')).toBe('No')
      expect(callsOf('products', 'product')).toEqual([2, 1])
    })

    test('a write sets its result, and is pending until its refetch is over', async () => {
      await click('Rename', 30)
      expect(['rename', 'featured'].map(shown)).toEqual(['saving', 'Oolong'])
      await advance()
      expect(['rename', 'products'].map(shown)).toEqual(['ready', 'Oolong,Mocha'])
      expect(callsOf('products', 'product')).toEqual([2, 1])
    })

    test('onSettled refetches after a refusal', async () => {
      api.rename = refusal()
      await click('Rename')
      expect(shown('rename')).toBe('refused')
      expect(callsOf('products', 'rename')).toEqual([2, 1])
    })

    test("onMutate's guess shows, and its snapshot comes back", async () => {
      api.add = refusal()
      await click('Add', 5)
      expect(shown('cart')).toBe('2 items')
      await advance()
      expect(shown('cart')).toBe('1 items')
    })

    test('offline, a read and a write wait for the network', async () => {
      act(() => void window.dispatchEvent(new Event('offline')))
      await click('Tea')
      await click('Rename')
      const whileOffline = [shown('rename'), ...callsOf('products', 'rename')]
      act(() => void window.dispatchEvent(new Event('online')))
      await advance()
      expect(whileOffline).toEqual(['saving', 1, 0])
      expect(['rename', 'products'].map(shown)).toEqual(['ready', 'Oolong'])
    })

    test('a mounted hook loads again after removeQueries', async () => {
      api.cart = slow(() => [1, 2, 3])
      await click('Forget cart')
      expect(shown('cart')).toBe('3 items')
    })

    test('refetchQueries loads data that is no longer mounted', async () => {
      await click('none')
      expect(shown('offer')).toBe('10% off')
      await click('Hide offer')
      await click('Refetch offer')
      expect(callsOf('offer')).toEqual([2])
    })

    test('an undefined field in a filter matches no other value', async () => {
      await click('Refresh all categories')
      expect(callsOf('products')).toEqual([2])
      await click('Tea')
      await click('Refresh all categories')
      expect(callsOf('products')).toEqual([3])
    })

    test('a list pages, is cut by hand, and refetches what it holds', async () => {
      await click('More')
      await click('More')
      expect(shown('reviews')).toBe('r1,r2,r3')
      expect(screen.queryByText('More')).toBeNull()
      await click('Less')
      await click('More')
      api.reviews.mockClear()
      await click('Refresh by predicate')
      expect(api.reviews.mock.calls).toEqual([[1], [2]])
    })
  })
})
