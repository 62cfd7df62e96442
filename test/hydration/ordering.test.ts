import { createClient, dehydrate, hydrate, mutate } from 'react-freshet/core'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'

const HOUR = 3_600_000
const NOON = Date.parse('2026-01-01T12:00:00Z')
const item = { key: ['item'], fn: () => 'reloaded' }

beforeEach(() => void vi.useFakeTimers({ now: NOON }))
afterEach(() => void vi.useRealTimers())

/** A state made when the server's clock stood `offset` after noon. */
function stateAt(offset, data) {
  const now = Date.now()
  vi.setSystemTime(NOON + offset)
  const server = createClient()
  server.set(item, data)
  const state = dehydrate(server)
  vi.setSystemTime(now)
  return state
}

describe.each([-5, 0, 5])("with the browser's clock off by %i hours", (hours) => {
  let browser
  beforeEach(() => {
    vi.setSystemTime(NOON + hours * HOUR)
    browser = createClient({ staleTime: Infinity })
  })

  test("the newer of two servers' states wins, in either order", async () => {
    hydrate(browser, stateAt(1000, 'second'))
    hydrate(browser, stateAt(0, 'first'))
    expect(await browser.fetch(item)).toBe('second')
    hydrate(browser, stateAt(2000, 'third'))
    expect(await browser.fetch(item)).toBe('third')
  })

  test.each([-HOUR, HOUR])("the browser's own data is kept, and reloads", async (offset) => {
    browser.set(item, 'mine')
    hydrate(browser, stateAt(offset, 'theirs'))
    expect(browser.get(item)).toBe('mine')
    expect(await browser.fetch(item)).toBe('reloaded')
  })

  test('an edit of hydrated data is kept against a later state', () => {
    hydrate(browser, stateAt(0, 'first'))
    browser.set(item, 'mine')
    hydrate(browser, stateAt(1000, 'second'))
    expect(browser.get(item)).toBe('mine')
  })

  test('a state that was seen before causes no reload', async () => {
    hydrate(browser, stateAt(0, 'first'))
    browser.set(item, 'mine')
    hydrate(browser, stateAt(0, 'first'))
    expect(await browser.fetch(item)).toBe('mine')
  })

  test('equal data causes no reload', async () => {
    browser.set(item, { same: true })
    hydrate(browser, stateAt(0, { same: true }))
    expect(await browser.fetch(item)).toEqual({ same: true })
  })
})

test('a page that sat in a CDN shows its data, which is stale', async () => {
  const browser = createClient({ staleTime: 60_000 })
  hydrate(browser, stateAt(-3 * HOUR, 'cached page'))
  expect(browser.get(item)).toBe('cached page')
  expect(await browser.fetch(item)).toBe('reloaded')
})

test('a newer state does not answer an invalidation', async () => {
  const browser = createClient({ staleTime: Infinity })
  hydrate(browser, stateAt(0, 'first'))
  await browser.invalidate()
  hydrate(browser, stateAt(1000, 'second'))
  expect([browser.get(item), await browser.fetch(item)]).toEqual(['second', 'reloaded'])
})

test('a state that may include a pending edit does not show that edit twice', () => {
  const browser = createClient()
  hydrate(browser, stateAt(0, ['a']))
  void mutate(browser, {
    fn: () => new Promise(() => {}),
    optimistic: (_, update) => update(item, (list) => [...list, 'b']),
  })
  hydrate(browser, stateAt(1000, ['a', 'b']))
  expect(browser.get(item)).toEqual(['a', 'b'])
})

test('after clear, the same or an earlier page brings nothing back, and a later one is taken', () => {
  const browser = createClient()
  hydrate(browser, stateAt(0, 'first user'))
  browser.clear()
  hydrate(browser, stateAt(0, 'first user'))
  hydrate(browser, stateAt(-1000, 'first user'))
  expect(browser.get(item)).toBeUndefined()
  hydrate(browser, stateAt(1000, 'second user'))
  expect(browser.get(item)).toBe('second user')
})

test('with gcTime 0, data waits for its part of the page and then goes', () => {
  const browser = createClient({ gcTime: 0 })
  hydrate(browser, stateAt(0, 'A'))
  vi.advanceTimersByTime(29_000)
  expect(browser.get(item)).toBe('A')
  vi.advanceTimersByTime(1000)
  expect(browser.get(item)).toBeUndefined()
})
