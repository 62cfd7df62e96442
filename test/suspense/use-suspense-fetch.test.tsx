import { lazy, startTransition, StrictMode, Suspense, useState } from 'react'
import { FetchBoundary, useFetch, useIsFetching, useSuspenseFetch } from 'react-freshet'
import { expect, test, vi } from 'vitest'
import { manualApi, mount, pass, Show, step, watchConsole } from './helpers'

const waiting = (children) => <Suspense fallback="wait">{children}</Suspense>

test.each([false, true])(
  'readers suspend, share one request and log nothing (StrictMode: %s)',
  async (isStrict) => {
    const logged = watchConsole()
    const { client, q, answer, names } = manualApi({ staleTime: 0 })
    const tree = waiting([<Show key="1" query={q('a')} />, <Show key="2" query={q('a')} />])
    const page = await mount(client, isStrict ? <StrictMode>{tree}</StrictMode> : tree)
    expect(page.text()).toBe('wait')
    await answer('a', 'A')
    expect(page.text()).toBe('AA')
    expect(names()).toEqual(['a'])
    expect(logged).not.toHaveBeenCalled()
  },
)

test('cached data shows with no fallback, and reloads if it is stale', async () => {
  const { client, q, answer } = manualApi({ staleTime: 0 })
  client.set(q('a'), 'old')
  const Fallback = vi.fn(() => null)
  const page = await mount(
    client,
    <Suspense fallback={<Fallback />}>
      <Show query={q('a')} />
    </Suspense>,
  )
  expect(page.text()).toBe('old')
  await answer('a', 'new')
  expect(page.text()).toBe('new')
  expect(Fallback).not.toHaveBeenCalled()
})

test('a source that answers at once logs nothing in a transition', async () => {
  const logged = watchConsole()
  const { client } = manualApi()
  let go
  function Page() {
    const [id, setId] = useState(1)
    go = setId
    return <Show query={{ key: [id], fn: () => `item ${id}` }} />
  }
  const page = await mount(client, waiting(<Page />))
  await step(() => startTransition(() => go(2)))
  expect(page.text()).toBe('item 2')
  expect(logged).not.toHaveBeenCalled()
})

test('a load that a render starts updates other components without a warning', async () => {
  const logged = watchConsole()
  const { client, q } = manualApi()
  const Busy = () => `${useIsFetching()} `
  const page = await mount(client, [<Busy key="busy" />])
  await page.show([
    <Busy key="busy" />,
    <Suspense key="reader" fallback="wait">
      <Show query={q('a')} />
    </Suspense>,
  ])
  expect(page.text()).toBe('1 wait')
  expect(logged).not.toHaveBeenCalled()
})

test('with gcTime 0, a sibling that takes minutes makes nothing load twice', async () => {
  vi.useFakeTimers()
  const { client, q, answer, names, last } = manualApi({ gcTime: 0, staleTime: 0 })
  const page = await mount(
    client,
    waiting([<Show key="a" query={q('a')} />, <Show key="b" query={q('b')} />]),
  )
  await answer('a', 'A')
  await pass(120_000)
  expect(last('b').signal.aborted).toBe(false)
  await answer('b', 'B')
  expect(page.text()).toBe('AB')
  expect(names()).toEqual(['a', 'b'])

  await page.show(null)
  await pass(1)
  expect(client.get(q('a'))).toBeUndefined()
})

test('with gcTime 0, data waits for a lazy sibling', async () => {
  vi.useFakeTimers()
  const { client, q, answer, names } = manualApi({ gcTime: 0 })
  let arrive
  const Lazy = lazy(() => new Promise((resolve) => (arrive = resolve)))
  const page = await mount(client, waiting([<Show key="a" query={q('a')} />, <Lazy key="b" />]))
  await answer('a', 'A')
  await pass(15_000)
  await step(() => arrive({ default: () => 'B' }))
  expect(page.text()).toBe('AB')
  expect(names()).toEqual(['a'])
})

test('a set wakes a suspended reader', async () => {
  const { client, q, last } = manualApi()
  const page = await mount(client, waiting(<Show query={q('a')} />))
  await step(() => client.set(q('a'), 'by hand'))
  expect(page.text()).toBe('by hand')
  expect(last('a').signal.aborted).toBe(true)
})

test('an invalidation during the first load is not lost', async () => {
  const { client, q, last, answer } = manualApi()
  const page = await mount(client, waiting(<Show query={q('a')} />))
  const first = last('a')
  await step(() => client.invalidate())
  await step(() => first.resolve('before'))
  expect(page.text()).toBe('wait')
  await answer('a', 'after')
  expect(page.text()).toBe('after')
})

test('a reload never shows the fallback, and one that fails keeps the data', async () => {
  const { client, q, answer, fail } = manualApi({ staleTime: 0 })
  function Page() {
    const { data, fetching, error } = useSuspenseFetch(q('a'))
    return [data, fetching && 'fetching', error?.message].filter(Boolean).join(' ')
  }
  const page = await mount(client, <StrictMode>{waiting(<Page />)}</StrictMode>)
  await answer('a', 'A')
  expect(page.text()).toBe('A')
  await step(() => client.invalidate())
  expect(page.text()).toBe('A fetching')
  await fail('a')
  expect(page.text()).toBe('A a failed')
})

test('a change of query keeps the old screen in a transition, and not outside one', async () => {
  const { client, q, answer } = manualApi()
  let go
  function Page() {
    const [name, setName] = useState('a')
    go = setName
    return <Show query={q(name)} />
  }
  const page = await mount(client, waiting(<Page />))
  await answer('a', 'A')
  await step(() => startTransition(() => go('b')))
  expect(page.text()).toBe('A')
  await step(() => client.set(q('a'), 'A2'))
  expect(page.text()).toBe('A2')
  await answer('b', 'B')
  expect(page.text()).toBe('B')
  await step(() => go('c'))
  expect(page.text()).toBe('wait')
})

test('a load whose tree never commits is aborted in the end, and leaves no timer', async () => {
  vi.useFakeTimers()
  const { client, q, last, names } = manualApi()
  const page = await mount(client, waiting(<Show query={q('a')} />))
  await page.show(null)
  await pass(20_000)
  expect(last('a').signal.aborted).toBe(true)
  expect(names()).toEqual(['a'])
  expect(vi.getTimerCount()).toBe(0)
})

test('data whose tree never commits is evicted in the end', async () => {
  vi.useFakeTimers()
  const { client, q, answer } = manualApi({ gcTime: 1000 })
  const page = await mount(client, waiting(<Show query={q('a')} />))
  await page.show(null)
  await answer('a', 'A')
  await pass(22_000)
  expect(client.get(q('a'))).toBeUndefined()
})

test('a suspended reader keeps a request alive that a mounted one leaves', async () => {
  const { client, q, answer, names } = manualApi()
  const Plain = () => useFetch(q('a')).status
  const suspended = (
    <Suspense key="suspended" fallback="wait">
      <Show query={q('a')} />
    </Suspense>
  )
  const page = await mount(client, [<Plain key="plain" />, suspended])
  await page.show([suspended])
  await answer('a', 'A')
  expect(page.text()).toBe('A')
  expect(names()).toEqual(['a'])
})

test('after clear, the old data is hidden until the new has come', async () => {
  const { client, q, answer, names } = manualApi()
  const page = await mount(client, waiting(<Show query={q('a')} />))
  await answer('a', 'first user')
  await step(() => client.clear())
  expect(page.text()).toBe('wait')
  await answer('a', 'second user')
  expect(page.text()).toBe('second user')
  expect(names()).toEqual(['a', 'a'])
})

test('a cancelled first load starts over, as there is nothing to show', async () => {
  const { client, q, answer } = manualApi()
  const page = await mount(client, waiting(<Show query={q('a')} />))
  await step(() => client.cancel())
  await answer('a', 'A')
  expect(page.text()).toBe('A')
})

test('offline, the fallback stays until the network returns', async () => {
  vi.useFakeTimers()
  const onLine = vi.spyOn(navigator, 'onLine', 'get').mockReturnValue(false)
  const { client, q, answer, fail, names } = manualApi({ retry: 1 })
  const page = await mount(client, waiting(<Show query={q('a')} />))
  await fail('a', new TypeError('Failed to fetch'))
  await pass(60_000)
  // The second request is a probe.
  expect([page.text(), names()]).toEqual(['wait', ['a', 'a']])
  onLine.mockReturnValue(true)
  await step(() => window.dispatchEvent(new Event('online')))
  await answer('a', 'A')
  expect(page.text()).toBe('A')
})

test('select shapes the data, and its error goes to the boundary', async () => {
  watchConsole()
  const { client, q, answer } = manualApi()
  const page = await mount(
    client,
    <FetchBoundary renderError={(error) => error.name}>
      <Show query={q('a')} options={{ select: (user) => user.name }} />
    </FetchBoundary>,
  )
  await answer('a', { name: 'A' })
  expect(page.text()).toBe('A')
  await step(() => client.set(q('a'), null))
  expect(page.text()).toBe('TypeError')
})

test('an idle query is an error that names the remedy', async () => {
  watchConsole()
  const page = await mount(
    manualApi().client,
    <FetchBoundary renderError={(error) => error.message}>
      <Show query={null} />
    </FetchBoundary>,
  )
  expect(page.text()).toBe('useSuspenseFetch needs a query: useFetch can be idle')
})

test('a failed reload is not thrown when select gives undefined', async () => {
  const { client, q, answer, fail } = manualApi()
  const page = await mount(
    client,
    <FetchBoundary renderError={() => 'thrown'}>
      alerts:
      <Show query={q('a')} options={{ select: (list) => list[0] }} />
    </FetchBoundary>,
  )
  await answer('a', [])
  await step(() => client.invalidate())
  await fail('a')
  expect(page.text()).toBe('alerts:')
})

test('a tree that went while it was suspended loads nothing after clear', async () => {
  const { client, q, answer, names } = manualApi()
  const page = await mount(client, waiting(<Show query={q('a')} />))
  await page.show('sign in')
  await answer('a', 'A')
  await step(() => client.clear())
  expect(names()).toEqual(['a'])
})
