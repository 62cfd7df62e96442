import * as React from 'react'
import { useDashboard, useFetch } from 'react-freshet'
import { describe, expect, test, vi } from 'vitest'
import { isBefore19, manualApi, pass, renderWith, step, summary } from './helpers'

const { Activity, startTransition, Suspense, useLayoutEffect } = React

const forever = new Promise(() => {})
function Stuck() {
  throw forever
}

describe.each([
  ['useFetch', useFetch],
  [
    'useDashboard',
    function useSection(query, options) {
      return useDashboard({ only: query }, options).sections.only
    },
  ],
])('%s', (_, useRead) => {
  function setUp(clientOptions) {
    const api = manualApi(clientOptions)
    const renders = []
    const results = []
    function Reader({ name, ...options }) {
      const result = useRead(api.q(name), options)
      const text = `${name}: ${summary(result)}`
      renders.push(text)
      useLayoutEffect(() => void results.push(result))
      return text
    }
    return { ...api, Reader, renders, committed: () => results.at(-1) }
  }

  test('a render that a sibling suspends leaves the cache alone', async () => {
    const { client, Reader, calls, answer } = setUp()
    const listener = vi.fn()
    client.subscribe(listener)
    const tree = (sibling) => (
      <Suspense fallback="waiting">
        <Reader name="a" />
        {sibling}
      </Suspense>
    )
    const page = renderWith(client, tree(<Stuck />))
    await step()
    expect(page.text()).toBe('waiting')
    expect(listener).not.toHaveBeenCalled()
    const isCached = vi.fn()
    client.cancel(isCached)
    expect(isCached).not.toHaveBeenCalled()
    await page.show(tree(null))
    await answer('a', 'A')
    expect(page.text()).toBe('a: success A')
    expect(calls).toHaveLength(1)
  })

  test('a load goes on behind the fallback of a sibling that suspends later', async () => {
    const { client, Reader, calls, answer } = setUp()
    const tree = (sibling) => (
      <Suspense fallback="waiting">
        <Reader name="a" />
        {sibling}
      </Suspense>
    )
    const page = renderWith(client, tree(null))
    await page.show(tree(<Stuck />))
    await answer('a', 'A')
    await page.show(tree(null))
    expect(page.text()).toBe('a: success A')
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([false])
  })

  test('during a transition that never commits, the query on screen stays live', async () => {
    const { client, q, Reader, renders, committed, names, answer } = setUp()
    const tree = (name) => (
      <Suspense>
        <Reader name={name} keepPrevious />
        {name === 'b' && <Stuck />}
      </Suspense>
    )
    const page = renderWith(client, tree('a'))
    await step(() => startTransition(() => page.rerender(tree('b'))))
    expect(renders).toContain('b: loading')
    await answer('a', 'A')
    expect(page.text()).toBe('a: success A')
    await step(() => client.set(q('a'), 'A2'))
    expect(page.text()).toBe('a: success A2')
    await step(committed().refetch)
    await page.show(tree('c'))
    expect(page.text()).toBe('c: success A2 placeholder')
    expect(names()).toEqual(['a', 'a', 'c'])
  })

  test('data that is set between a render and its effects is shown, and not loaded', async () => {
    const { client, q, Reader, calls, committed } = setUp({ staleTime: Infinity })
    function Setter() {
      useLayoutEffect(() => client.set(q('a'), 'A'), [])
      return null
    }
    const page = renderWith(
      client,
      <>
        <Reader name="a" />
        <Setter />
      </>,
    )
    await step()
    expect(page.text()).toBe('a: success A')
    expect(committed().fetching).toBe(false)
    expect(calls).toEqual([])
  })

  test('data that turns stale between a render and its effects shows its reload', async () => {
    vi.useFakeTimers()
    const { client, q, calls } = setUp({ staleTime: 1000 })
    client.set(q('a'), 'A')
    function Slow() {
      useLayoutEffect(() => void vi.setSystemTime(Date.now() + 1000), [])
      return `${useRead(q('a')).fetching}`
    }
    const page = renderWith(client, <Slow />)
    await step()
    expect(page.text()).toBe('true')
    expect(calls).toHaveLength(1)
  })

  describe.skipIf(isBefore19)('under Activity', () => {
    /** The reader's element stays the same, so that only the store can make it render. */
    function mountActivity(client, element, mode = 'visible') {
      const page = renderWith(client, <Activity mode={mode}>{element}</Activity>)
      return {
        ...page,
        turn: (mode, next = element) => page.show(<Activity mode={mode}>{next}</Activity>),
      }
    }

    test('a hidden hook loads nothing: hiding aborts, and showing loads', async () => {
      const { client, Reader, calls, answer } = setUp()
      const page = mountActivity(client, <Reader name="a" />, 'hidden')
      await step()
      expect(calls).toEqual([])
      for (const mode of ['visible', 'hidden', 'visible']) await page.turn(mode)
      await answer('a', 'A')
      expect(page.text()).toBe('a: success A')
      expect(calls.map(({ signal }) => signal.aborted)).toEqual([true, false])
    })

    test('a set while hidden shows on return, and so do later ones', async () => {
      const { client, q, Reader, calls, answer } = setUp({ staleTime: Infinity })
      const page = mountActivity(client, <Reader name="a" />)
      await answer('a', 'A')
      await page.turn('hidden')
      await step(() => client.set(q('a'), 'B'))
      await page.turn('visible')
      expect(page.text()).toBe('a: success B')
      await step(() => client.set(q('a'), 'C'))
      expect(page.text()).toBe('a: success C')
      expect(calls).toHaveLength(1)
    })

    test.each(['a', 'b'])(
      'after a clear while hidden, query %s shows nothing old',
      async (name) => {
        const { client, Reader, renders, answer } = setUp()
        const page = mountActivity(client, <Reader name="a" keepPrevious />)
        await answer('a', 'secret')
        await page.turn('hidden')
        renders.length = 0
        await step(client.clear)
        await page.turn('visible', name === 'b' ? <Reader name="b" keepPrevious /> : undefined)
        await answer(name, 'new')
        // The hidden reader of `a` renders for the clear as well.
        expect(new Set(renders)).toEqual(
          new Set(['a: loading', `${name}: loading`, `${name}: success new`]),
        )
      },
    )

    test('a return is no change of query, so debounce does not delay it', async () => {
      vi.useFakeTimers()
      const { client, Reader, names } = setUp()
      const page = mountActivity(client, <Reader name="a" debounce={300} />)
      const changed = <Reader name="b" debounce={300} />
      await page.turn('visible', changed)
      await pass(300)
      await page.turn('hidden', changed)
      await page.turn('visible', changed)
      expect(names()).toEqual(['a', 'b', 'b'])
    })
  })
})
