import { Suspense } from 'react'
import { createClient, loadDashboard, useSuspenseDashboard } from 'react-freshet'
import { describe, expect, test, vi } from 'vitest'
import { mount } from '../suspense/helpers'
import { manualApi, mountDashboard, pass, step, summary } from './helpers'

const rows = { read: ({ sections }) => Object.values(sections).map(summary).join(' | ') }
const status = { read: ({ status }) => status }

describe("a section's own option", () => {
  test("wins over the dashboard's", async () => {
    vi.useFakeTimers()
    const fns = [vi.fn(), vi.fn(), vi.fn(), vi.fn()]
    const sections = [
      { key: [0], fn: fns[0] },
      { key: [1], fn: fns[1], refetchInterval: 30_000 },
      { query: { key: [2], fn: fns[2], refetchInterval: false }, select: String },
      { query: { key: [3], fn: fns[3], refetchInterval: undefined }, select: String },
    ]
    mountDashboard(createClient(), sections, { refetchInterval: 3000 }, rows)
    await pass(31_000)
    expect(fns.map((fn) => fn.mock.calls.length)).toEqual([11, 2, 1, 11])
  })

  test('wins in loadDashboard too', async () => {
    const client = createClient()
    const sections = [
      { key: [0], fn: () => 'new' },
      { key: [1], fn: () => 'new', staleTime: Infinity },
    ]
    for (const section of sections) client.set(section, 'old')
    const results = await loadDashboard(client, sections, { staleTime: 0 })
    expect(results.map(({ value }) => value)).toEqual(['new', 'old'])
  })
})

describe('select', () => {
  const fault = () => {
    throw new Error('bad selector')
  }

  test('derives a section, which renders only when that changes, and fails alone', async () => {
    const { client, q, answer } = manualApi()
    const sections = {
      count: { query: q('a'), select: (items) => items.length },
      broken: { query: q('b'), select: fault },
      idle: { query: null, select: fault },
    }
    const board = mountDashboard(client, sections, undefined, rows)
    await answer('a', [1, 2])
    await answer('b', 'B')
    await step(() => client.set(q('a'), [3, 4]))
    expect(board.renders.slice(1)).toEqual([
      'success 2 | loading | idle',
      'success 2 | error (bad selector) | idle',
    ])
    expect(board.result.status).toBe('partial')
    expect(client.get(q('a'))).toEqual([3, 4])
  })

  test('follows the newest render, with no request', async () => {
    const { client, q, answer, calls } = manualApi()
    const above = (limit) => [{ query: q('a'), select: (all) => all.filter((n) => n > limit) }]
    const board = mountDashboard(client, above(1), undefined, rows)
    await answer('a', [1, 2, 3])
    const { sections } = board.result
    await board.update(above(1))
    expect(board.result.sections).toBe(sections)
    await board.update(above(2))
    expect([board.now(), calls.length]).toEqual(['success [3]', 1])
  })

  test('applies in loadDashboard', async () => {
    const query = { key: ['a'], fn: () => [1, 2] }
    const results = await loadDashboard(createClient(), [
      { query, select: (items) => items.length },
      { query, select: fault },
      { query: null, select: fault },
    ])
    expect(results.map(({ value, reason }) => value ?? reason?.message)).toEqual([
      2,
      'bad selector',
      undefined,
    ])
  })
})

describe('combine', () => {
  const totalOf = (sections) => ({ total: sections.reduce((sum, { data = 0 }) => sum + data, 0) })
  const combined = { read: ({ combined }) => combined }

  test('keeps its identity while it is equal, and then causes no render', async () => {
    const { client, q, answer } = manualApi()
    const args = () => [[q('a'), q('b')], { combine: (sections) => totalOf(sections) }]
    const board = mountDashboard(client, ...args(), combined)
    await answer('a', 2)
    await answer('b', 0)
    expect(board.renders).toEqual([{ total: 0 }, { total: 2 }])
    await board.update(...args())
    expect(board.renders[2]).toBe(board.renders[1])
    await step(() => client.set(q('b'), 5))
    expect(board.now()).toEqual({ total: 7 })
  })

  test('runs again only for other results or another function', async () => {
    const { client, q, answer } = manualApi()
    const combine = vi.fn(totalOf)
    const board = mountDashboard(client, [q('a')], { combine }, combined)
    await answer('a', 2)
    await board.update([q('a')], { combine })
    expect(combine).toHaveBeenCalledTimes(2)
    await board.update([q('a')], { combine: ([{ data }]) => -data })
    expect(board.now()).toBe(-2)
  })

  test('works under Suspense, with select', async () => {
    const { client, q, answer } = manualApi()
    const sections = [q('a'), { query: q('b'), select: (items) => items.length }]
    const Total = () => useSuspenseDashboard(sections, { combine: totalOf }).combined.total
    const page = await mount(
      client,
      <Suspense fallback="loading">
        <Total />
      </Suspense>,
    )
    await answer('a', 2)
    await answer('b', [7, 7, 7])
    expect(page.text()).toBe('5')
  })
})

describe("the status 'idle'", () => {
  test('follows a sign-out with reload: false, until every section has data again', async () => {
    const { client, q, answer } = manualApi()
    const board = mountDashboard(client, [q('a'), q('b')], undefined, status)
    await answer('a', 'A')
    await answer('b', 'B')
    await step(() => client.clear({ reload: false }))
    expect(board.now()).toBe('idle')
    await step(() => client.set(q('a'), 'A'))
    expect(board.now()).toBe('idle')
    await step(() => client.set(q('b'), 'B'))
    expect(board.now()).toBe('success')
  })

  test('is that of a disabled dashboard, but one disabled section does not count', async () => {
    const { client, q, answer } = manualApi()
    const board = mountDashboard(client, [q('a')], { enabled: false }, status)
    expect(board.now()).toBe('idle')
    await board.update([q('a'), { ...q('b'), enabled: false }])
    await answer('a', 'A')
    expect(board.now()).toBe('success')
  })
})
