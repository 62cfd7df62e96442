// Without `act`, which would run the effects at once.

import { useEffect, useLayoutEffect } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { FetchProvider, useDashboard, useFetch, useInfiniteFetch } from 'react-freshet'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { manualApi, mountFetch, step } from './helpers'

function rootFor(client) {
  vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', false)
  const root = createRoot(document.createElement('div'))
  onTestFinished(() => root.unmount())
  return (children) => root.render(<FetchProvider client={client}>{children}</FetchProvider>)
}

const listOf = (query) => ({ key: ['list'], initial: 1, page: () => query, next: () => null })

describe.each([
  ['useFetch', useFetch],
  ['useDashboard', (query) => useDashboard([query])],
  ['useInfiniteFetch', (query) => useInfiniteFetch(listOf(query))],
])('%s', (_, useRead) => {
  function Reader({ query }) {
    useRead(query)
    return null
  }

  test('sends its first request in the task that commits it', async () => {
    const { client, q, names } = manualApi()
    let atPaint
    function Earlier() {
      useLayoutEffect(() => {
        // React lets the browser paint before plain effects once its slice of 5 ms is used up.
        for (const end = performance.now() + 10; performance.now() < end;);
      }, [])
      useEffect(() => void (atPaint = names()), [])
      return null
    }
    rootFor(client)(
      <>
        <Earlier />
        <Reader query={q('a')} />
      </>,
    )
    await vi.waitFor(() => expect(atPaint).toBeDefined())
    expect([atPaint, names()]).toEqual([['a'], ['a']])
  })

  test('that has gone by the end of that task stays gone', async () => {
    const { client, q, calls } = manualApi()
    const render = rootFor(client)
    flushSync(() => render(<Reader query={q('a')} />))
    flushSync(() => render(null))
    await vi.waitFor(() => expect(calls.map(({ signal }) => signal.aborted)).toEqual([true]))
  })
})

test('an option that a render adds or drops beside a new fn takes effect', async () => {
  const { client, q, answer } = manualApi()
  const hook = mountFetch(client, { ...q('a'), staleTime: 0 }, undefined, {
    read: ({ stale }) => stale,
  })
  await answer('a', 'A')
  await hook.update(q('a'))
  expect(hook.now()).toBe(false)
  await hook.update({ ...q('a'), staleTime: 0 })
  expect(hook.now()).toBe(true)
})

test('a render whose query differs only in its fn has that fn used', async () => {
  const { client } = manualApi()
  const hook = mountFetch(client, { key: ['a'], fn: () => 1 })
  for (const value of [2, 3]) await hook.update({ key: ['a'], fn: () => value })
  await step(hook.result.refetch)
  expect(hook.now()).toBe('success 3')
})
