import { StrictMode } from 'react'
import { createClient } from 'react-freshet'
import { describe, expect, test, vi } from 'vitest'
import { expectErrorReports, manualApi, mountDashboard, step, summary } from './helpers'

const totals = { read: ({ status, progress }) => `${status} ${progress.settled}/${progress.total}` }
const rows = { read: ({ sections }) => Object.values(sections).map(summary).join(' | ') }

describe('sections and totals', () => {
  test('each section shows as it lands, and one that fails leaves the rest', async () => {
    const { client, q, answer, fail } = manualApi()
    const board = mountDashboard(client, { a: q('a'), b: q('b'), c: null }, undefined, rows)
    await answer('b', 'B')
    await fail('a')
    expect(board.renders).toEqual([
      'loading | loading | idle',
      'loading | success B | idle',
      'error (a failed) | success B | idle',
    ])
  })

  test.each([
    ['answer', 'answer', 'success'],
    ['fail', 'answer', 'partial'],
    ['fail', 'fail', 'error'],
  ])('%s and %s end as %s, and idle sections do not count', async (first, second, status) => {
    const api = manualApi()
    const sections = [api.q('a'), null, api.q('b'), false, undefined]
    const board = mountDashboard(api.client, sections, undefined, totals)
    await api[first]('a')
    await api[second]('b')
    expect(board.renders).toEqual(['loading 0/2', 'loading 1/2', `${status} 2/2`])
  })

  test('a dashboard with nothing to load is a success, in the shape that it was given', async () => {
    const board = mountDashboard(createClient(), [], undefined, totals)
    expect(board.now()).toBe('success 0/0')
    expect(board.result.sections).toEqual([])
    await board.update({})
    expect(board.result.sections).toEqual({})
  })

  test('any name will do for a section', async () => {
    const { client, q, answer } = manualApi()
    const names = ['7', '__proto__', 'constructor', 'length', 'toString', 'view', 'url', '']
    const sectionsOf = () => Object.fromEntries(names.map((name) => [name, q(name)]))
    const board = mountDashboard(client, [], undefined, rows)
    await board.update(sectionsOf())
    for (const name of names) await answer(name, `data of ${name}`)
    await board.update(sectionsOf())
    expect(Object.entries(board.result.sections).map(([name, { data }]) => [name, data])).toEqual(
      names.map((name) => [name, `data of ${name}`]),
    )
  })

  test('kept data is shown, but counts as loading until the new has come', async () => {
    const { client, q, answer } = manualApi()
    const board = mountDashboard(client, [q('a')], { keepPrevious: true }, totals)
    await answer('a', 'A')
    await board.update([q('b')], { keepPrevious: true })
    await answer('b', 'B')
    expect(board.renders).toEqual(['loading 0/1', 'success 1/1', 'loading 0/1', 'success 1/1'])
    await board.update([q('c')], { keepPrevious: true })
    expect(summary(board.result.sections[0])).toBe('success B placeholder')
  })

  test('kept data whose successor waits for the network has not settled', async () => {
    const { client, q, answer, fail } = manualApi({ retry: 1 })
    const board = mountDashboard(client, [q('a')], { keepPrevious: true }, totals)
    await answer('a', 'A')
    await board.update([q('b')], { keepPrevious: true })
    vi.spyOn(navigator, 'onLine', 'get').mockReturnValue(false)
    await fail('b', new TypeError('Failed to fetch'))
    expect(board.now()).toBe('loading 0/1')
  })

  test('StrictMode makes one request a section, and unmounting aborts them', async () => {
    const { client, q, calls } = manualApi()
    const board = mountDashboard(client, [q('a'), q('b'), q('a')], undefined, {
      ...rows,
      wrapper: StrictMode,
    })
    await step()
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([false, false])
    await board.unmount()
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([true, true])
  })

  test("a change of client shows nothing of the old one's", async () => {
    const { client, q, answer } = manualApi()
    const board = mountDashboard(client, [q('a')], undefined, rows)
    await answer('a', 'old')
    await board.switchClient(createClient())
    await answer('a', 'new')
    expect(board.renders).toEqual(['loading', 'success old', 'loading', 'success new'])
  })

  test.each(['/me', null, new Map()])('%o is refused as sections', (sections) => {
    expectErrorReports()
    expect(() => mountDashboard(createClient(), sections)).toThrow('an object or an array')
  })
})

describe('an array that changes', () => {
  test('growing loads only what is new, and shrinking aborts only what has gone', async () => {
    const { client, q, answer, calls } = manualApi({ staleTime: 0 })
    const board = mountDashboard(client, [q('a')], undefined, rows)
    await answer('a', 'A')
    await board.update(['a', 'b', 'c'].map(q))
    await board.update(['a', 'b'].map(q))
    expect(board.renders.slice(2)).toEqual(['success A | loading | loading', 'success A | loading'])
    expect(calls.map(({ name, signal }) => `${name} ${signal.aborted}`)).toEqual([
      'a false',
      'b false',
      'c true',
    ])
  })

  test('a section that moves keeps its result, its error and its request', async () => {
    const { client, q, answer, fail, names, last } = manualApi({ staleTime: 0 })
    const board = mountDashboard(client, ['a', 'b', 'c'].map(q), undefined, rows)
    await answer('a', 'A')
    await fail('b')
    const [a] = board.result.sections
    board.renders.length = 0
    await board.update(['b', 'c', 'a'].map(q))
    expect(board.result.sections[2]).toBe(a)
    await board.update(['c', 'a'].map(q))
    expect(last('c').signal.aborted).toBe(false)
    await answer('c', 'C')
    expect(board.renders).toEqual([
      'error (b failed) | loading | success A',
      'loading | success A',
      'success C | success A',
    ])
    expect(names()).toEqual(['a', 'b', 'c'])
  })

  test('a section put in front does not keep the data of the one that it pushed aside', async () => {
    const { client, q, answer } = manualApi()
    const board = mountDashboard(client, [q('a')], { keepPrevious: true }, rows)
    await answer('a', 'A')
    await board.update(['b', 'a', 'a'].map(q), { keepPrevious: true })
    expect(board.now()).toBe('loading | success A | success A')
    await answer('b', 'B')
    await board.update(['b', 'a'].map(q), { keepPrevious: true })
    await step(() => client.set(q('a'), 'A2'))
    expect(board.now()).toBe('success B | success A2')
  })
})

describe('loading again', () => {
  test('retryFailed loads the failed sections alone, and resolves when they have settled', async () => {
    const { client, q, answer, fail, names } = manualApi()
    const board = mountDashboard(client, { a: q('a'), b: q('b'), c: null }, undefined, totals)
    await answer('a', 'A')
    await fail('b')
    const resolved = vi.fn()
    await step(() => board.result.retryFailed().then(resolved))
    expect(resolved).not.toHaveBeenCalled()
    await answer('b', 'B')
    expect(resolved).toHaveBeenCalledExactlyOnceWith(undefined)
    expect(board.renders.slice(2)).toEqual(['partial 2/2', 'loading 1/2', 'success 2/2'])
    expect(names()).toEqual(['a', 'b', 'b'])
  })

  test('refetch stays one function, loads each current query once and never rejects', async () => {
    const { client, q, answer, fail, names } = manualApi()
    const board = mountDashboard(client, [], undefined, totals)
    const { refetch, retryFailed } = board.result
    await board.update([q('a'), null, q('b'), q('a')])
    expect(board.result).toMatchObject({ refetch, retryFailed })
    const resolved = vi.fn()
    await step(() => refetch().then(resolved))
    await answer('a', 'A')
    await fail('b')
    expect(resolved).toHaveBeenCalledOnce()
    expect(names()).toEqual(['a', 'b', 'a', 'b'])
  })
})

describe('rendering', () => {
  test('only the fields that are read, of the board or of a section, cause a render', async () => {
    const { client, q, answer } = manualApi()
    const reading = (read) => mountDashboard(client, { a: q('a'), b: q('b') }, undefined, { read })
    const status = reading((board) => board.status)
    const settled = reading((board) => board.progress.settled)
    const data = reading((board) => board.sections.a.data)
    await answer('a', 'A')
    await answer('b', 'B')
    await step(client.invalidate)
    await answer('a', 'A')
    await answer('b', 'B2')
    expect(status.renders).toEqual(['loading', 'success'])
    expect(settled.renders).toEqual([0, 1, 2])
    expect(data.renders).toEqual([undefined, 'A'])
    expect(status.result.sections.b.data).toBe('B2')
  })

  test('what has not changed keeps its identity', async () => {
    const { client, q, answer } = manualApi()
    const board = mountDashboard(client, [q('a'), q('b')], undefined, rows)
    await answer('a', 'A')
    const { result } = board
    const [a] = result.sections
    await board.update([q('a'), q('b')])
    expect(board.result).toBe(result)
    await answer('b', 'B')
    expect(board.result.sections[0]).toBe(a)
  })

  test('changes in one tick make one render', async () => {
    const { client, q } = manualApi()
    const board = mountDashboard(client, ['a', 'b', 'c'].map(q), undefined, totals)
    await step(() => ['a', 'b', 'c'].forEach((name) => client.set(q(name), name)))
    expect(board.renders).toEqual(['loading 0/3', 'success 3/3'])
  })
})

test.each(['first', 'last'])(
  'refetch loads each query once and waits for all, with a source as the %s section',
  async (place) => {
    const { client, q, answer, names } = manualApi({ staleTime: 60_000 })
    const me = q('me')
    const team = { key: ['team'], fn: async ({ load }) => load(q(await load(me))) }
    const board = mountDashboard(client, place === 'first' ? { me, team } : { team, me }, {}, rows)
    await answer('me', 'red')
    await answer('red', 'Red')
    const ended = vi.fn()
    await step(() => board.result.refetch().then(ended))
    await answer('me', 'blue')
    expect(ended).not.toHaveBeenCalled()
    await answer('blue', 'Blue')
    expect(ended).toHaveBeenCalled()
    expect([board.result.sections.team.data, names()]).toEqual([
      'Blue',
      ['me', 'red', 'me', 'blue'],
    ])
  },
)
