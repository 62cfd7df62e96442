import { fireEvent, screen } from '@testing-library/react'
import { StrictMode } from 'react'
import { ErrorBoundary } from 'react-error-boundary'
import { useFetch } from 'react-freshet'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import {
  expectErrorReports,
  manualApi,
  mountFetch,
  pass,
  renderWith,
  step,
  summary,
} from './helpers'

describe('select', () => {
  test('it reruns only when the data or the selector changes', async () => {
    const { client, q, answer } = manualApi()
    const select = vi.fn(({ name }) => name)
    const hook = mountFetch(client, q('a'), { select })
    await answer('a', { name: 'x' })
    await hook.update(q('a'), { select })
    await step(hook.result.refetch)
    await answer('a', { name: 'x' })
    expect(select).toHaveBeenCalledOnce()
    await step(() => client.set(q('a'), { name: 'y' }))
    expect(hook.now()).toBe('success y')
    await hook.update(q('a'), { select: ({ name }) => name.toUpperCase() })
    expect(hook.now()).toBe('success Y')
    expect(client.get(q('a'))).toEqual({ name: 'y' })
  })

  test('an equal selection causes no render and keeps its identity, even when inline', async () => {
    const { client, q, answer } = manualApi()
    const options = () => ({ select: (rows) => rows.map(({ id }) => id) })
    const hook = mountFetch(client, q('a'), options())
    await answer('a', [{ id: 1, n: 1 }])
    const { data } = hook.result
    await step(() => client.set(q('a'), [{ id: 1, n: 2 }]))
    expect(hook.renders).toEqual(['loading', 'success [1]'])
    await hook.update(q('a'), options())
    expect(hook.result.data).toBe(data)
  })

  test('selecting undefined is a success', async () => {
    const { client, q, answer } = manualApi()
    const hook = mountFetch(client, q('a'), { select: (rows) => rows[0] })
    await answer('a', [])
    expect(hook.renders).toEqual(['loading', 'success'])
  })

  test("a selector that throws is its own hook's error, until the data suits it", async () => {
    const { client, q, answer } = manualApi()
    const select = (data) => {
      if (!data.name) throw 'no name'
      return data.name
    }
    const [picky, plain] = [mountFetch(client, q('a'), { select }), mountFetch(client, q('a'))]
    await answer('a', {})
    expect(picky.result.error).toBeInstanceOf(Error)
    expect(plain.now()).toBe('success {}')
    await step(() => client.set(q('a'), { name: 'x' }))
    expect(picky.renders).toEqual(['loading', 'error (no name)', 'success x'])
  })

  test("an inline selector's error is stable until it fails in another way", async () => {
    const { client, q, answer } = manualApi()
    const failing = (message) => ({
      select() {
        throw new Error(message)
      },
    })
    const hook = mountFetch(client, q('a'), failing('one'))
    await answer('a', 'A')
    const { error } = hook.result
    await hook.update(q('a'), failing('one'))
    expect(hook.result.error).toBe(error)
    await hook.update(q('a'), failing('two'))
    expect(hook.now()).toBe('error (two)')
  })
})

describe('placeholder', () => {
  test('it goes through select and is never cached', async () => {
    const { client, q, answer } = manualApi()
    const hook = mountFetch(client, q('a'), { placeholder: [], select: (rows) => rows.length })
    expect(client.get(q('a'))).toBeUndefined()
    expect(hook.result).toMatchObject({ loading: false, fetching: true, updatedAt: undefined })
    await answer('a', [7])
    expect(hook.renders).toEqual(['success 0 placeholder', 'success 1'])
  })

  test('an inline one keeps its identity, and gives way to an error', async () => {
    const { client, q, fail } = manualApi()
    const hook = mountFetch(client, q('a'), { placeholder: [] })
    const { data } = hook.result
    await hook.update(q('a'), { placeholder: [] })
    expect(hook.result.data).toBe(data)
    await fail('a')
    expect(hook.now()).toBe('error (a failed)')
  })
})

describe('keepPrevious', () => {
  const keep = { keepPrevious: true }

  test('the last data shows through several changes, ahead of a placeholder', async () => {
    const { client, q, answer } = manualApi()
    const options = { ...keep, placeholder: 'p', select: (text) => `${text}!` }
    const hook = mountFetch(client, q('a'), options)
    await answer('a', 'A')
    await hook.update(q('b'), options)
    await hook.update(q('c'), options)
    await answer('c', 'C')
    expect(hook.renders).toEqual([
      'success p! placeholder',
      'success A!',
      'success A! placeholder',
      'success A! placeholder',
      'success C!',
    ])
  })

  test('no error is kept, no kept data shows beside an error, and going idle drops it', async () => {
    const { client, q, answer, fail } = manualApi()
    const hook = mountFetch(client, q('a'), keep)
    await answer('a', 'A')
    await hook.update(q('b'), keep)
    await fail('b')
    await hook.update(q('c'), keep)
    await hook.update(null, keep)
    await hook.update(q('d'), keep)
    expect(hook.renders.slice(3)).toEqual([
      'error (b failed)',
      'success A placeholder',
      'idle',
      'loading',
    ])
  })

  test('clear drops what is kept', async () => {
    const { client, q, answer } = manualApi()
    const hook = mountFetch(client, q('a'), keep)
    await answer('a', 'secret')
    await hook.update(q('b'), keep)
    hook.renders.length = 0
    await step(client.clear)
    await hook.update(q('c'), keep)
    await answer('c', 'C')
    expect(hook.renders).toEqual(['loading', 'loading', 'success C'])
  })

  test('nothing is kept across a clear and a change in one event', async () => {
    const { client, q, answer } = manualApi()
    const renders = []
    const Reader = ({ name }) => void renders.push(summary(useFetch(q(name), keep)))
    const page = renderWith(client, <Reader name="a" />)
    await answer('a', 'secret')
    renders.length = 0
    const { rerender } = page
    await step(() => {
      rerender(<Reader name="b" />)
      client.clear()
    })
    expect([...new Set(renders)]).toEqual(['loading'])
  })

  test('kept data does not come back when its successor is removed', async () => {
    const { client, q, answer } = manualApi()
    const hook = mountFetch(client, q('a'), keep)
    await answer('a', 'A')
    await hook.update(q('b'), keep)
    await answer('b', 'B')
    await step(() => client.remove(['b']))
    expect(hook.now()).toBe('loading')
  })
})

describe('debounce', () => {
  const slow = { debounce: 300 }
  beforeEach(() => void vi.useFakeTimers())

  test.each([undefined, StrictMode])(
    'the first query loads at once, and of later ones only the last (%#)',
    async (wrapper) => {
      const { client, q, names, last } = manualApi()
      const hook = mountFetch(client, q('a'), slow, { wrapper })
      await hook.update(q('ab'), slow)
      expect(last('a').signal.aborted).toBe(true)
      await pass(200)
      await hook.update(q('abc'), slow)
      await pass(200)
      await hook.update(q('abc'), { ...slow })
      await pass(99)
      expect(names()).toEqual(['a'])
      await pass(1)
      expect(names()).toEqual(['a', 'abc'])
      expect([...new Set(hook.renders)]).toEqual(['loading'])
    },
  )

  test('cached data shows at once, and only its reload waits', async () => {
    const { client, q, names } = manualApi({ staleTime: 0 })
    client.set(q('b'), 'B')
    const hook = mountFetch(client, null, slow)
    await hook.update(q('b'), slow)
    expect(hook.renders).toEqual(['idle', 'success B'])
    expect(hook.result.fetching).toBe(true)
    expect(names()).toEqual([])
    await pass(300)
    expect(names()).toEqual(['b'])
  })

  test('polling does not cut the wait short', async () => {
    const { client, q, names } = manualApi({ refetchInterval: 5000 })
    const hook = mountFetch(client, null, slow)
    await hook.update(q('a'), slow)
    await pass(299)
    expect(names()).toEqual([])
    await pass(1)
    expect(names()).toEqual(['a'])
  })

  test.each([
    ['cancel', ({ hook }) => step(hook.result.cancel), 'idle'],
    ['a set', ({ client, q }) => step(() => client.set(q('a'), 'A')), 'success A'],
    ['unmounting', ({ hook }) => hook.unmount(), 'loading'],
  ])('%s during the wait calls the load off', async (_, interrupt, shown) => {
    const { client, q, calls } = manualApi()
    const hook = mountFetch(client, null, slow)
    await hook.update(q('a'), slow)
    await interrupt({ client, q, hook })
    if (shown !== 'loading') expect(hook.result.fetching).toBe(false)
    await pass(5000)
    expect(calls).toEqual([])
    expect(hook.now()).toBe(shown)
  })

  test('refetch during the wait loads at once, and only once', async () => {
    const { client, q, answer, names } = manualApi({ staleTime: 0 })
    const hook = mountFetch(client, null, slow)
    await hook.update(q('a'), slow)
    await step(hook.result.refetch)
    await answer('a', 'A')
    await pass(300)
    expect(names()).toEqual(['a'])
  })
})

describe('throwOnError', () => {
  function mountGuarded(client, query, options) {
    expectErrorReports()
    const Reader = () => useFetch(query, { throwOnError: true, ...options }).data ?? 'loading'
    const fallback = ({ error, resetErrorBoundary }) => (
      <button onClick={resetErrorBoundary}>{error.message}</button>
    )
    return renderWith(
      client,
      <ErrorBoundary fallbackRender={fallback}>
        <Reader />
      </ErrorBoundary>,
    )
  }
  const reset = () => step(() => fireEvent.click(screen.getByRole('button')))

  test('an error reaches the boundary, and each reset loads again', async () => {
    const { client, q, answer, fail, calls } = manualApi()
    const page = mountGuarded(client, q('a'))
    for (const message of ['one', 'two']) {
      await fail('a', new Error(message))
      expect(page.text()).toBe(message)
      await reset()
      expect(page.text()).toBe('loading')
    }
    await answer('a', 'A')
    expect(page.text()).toBe('A')
    expect(calls).toHaveLength(3)
  })

  test('a reset after a failed reload shows the old data while it loads again', async () => {
    const { client, q, answer, fail } = manualApi()
    const page = mountGuarded(client, q('a'))
    await answer('a', 'A')
    await step(client.invalidate)
    await fail('a')
    expect(page.text()).toBe('a failed')
    await reset()
    expect(page.text()).toBe('A')
    await answer('a', 'B')
    expect(page.text()).toBe('B')
  })

  test("a selector's error is thrown too", async () => {
    const { client, q, answer } = manualApi()
    const page = mountGuarded(client, q('a'), { select: JSON.parse })
    await answer('a', '{')
    expect(page.text()).toContain('JSON')
  })
})
