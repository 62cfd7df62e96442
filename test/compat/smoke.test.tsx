// Uses nothing that React 17 or its Testing Library lacks.
import { act, fireEvent, render, screen, waitFor } from '@testing-library/react'
import * as React from 'react'
import {
  createClient,
  FetchProvider,
  useDashboard,
  useDebounce,
  useFetch,
  useIsFetching,
  useLocalStorage,
  useObjectUrl,
} from 'react-freshet'
import { useSyncExternalStore } from 'use-sync-external-store/shim'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { json, serve } from '../support/server'

function wrapperWith(options) {
  const client = createClient(options)
  return ({ children }) => (
    <React.StrictMode>
      <FetchProvider client={client}>{children}</FetchProvider>
    </React.StrictMode>
  )
}

beforeEach(() => void vi.spyOn(console, 'error'))
afterEach(() => expect(console.error).not.toHaveBeenCalled())

test("the store shim is this React's own hook, or stands in for it on 17", () => {
  if (React.version.startsWith('17.')) expect(React.useSyncExternalStore).toBeUndefined()
  else expect(useSyncExternalStore).toBe(React.useSyncExternalStore)
  const Reader = () =>
    useSyncExternalStore(
      () => () => {},
      () => React.version,
    )
  expect(render(<Reader />).container.textContent).toBe(React.version)
})

test('useFetch shares a request, follows its query and aborts the one it left', async () => {
  const api = await serve(({ url }, response) => url !== '/slow' && json(response, url))
  const Reader = ({ url }) => useFetch(url).data ?? 'loading'
  const Page = ({ url }) => (
    <p>
      <Reader url={url} /> <Reader url={url} /> {useIsFetching()}
    </p>
  )
  const { rerender, container } = render(<Page url="/a" />, {
    wrapper: wrapperWith({ baseUrl: api.url }),
  })
  expect(container.textContent).toBe('loading loading 1')
  await screen.findByText('/a /a 0')
  rerender(<Page url="/slow" />)
  expect(container.textContent).toBe('loading loading 1')
  await waitFor(() => expect(api.requests).toHaveLength(2))
  rerender(<Page url="/b" />)
  await screen.findByText('/b /b 0')
  await waitFor(() => expect(api.requests[1].aborted).toBe(true))
  expect(api.requests.map(({ url }) => url)).toEqual(['/a', '/slow', '/b'])
})

test('useDashboard settles in part, and retries what failed', async () => {
  const failures = new Set(['/b'])
  const api = await serve(({ url }, response) =>
    json(response, url, failures.delete(url) ? 404 : 200),
  )
  function Overview() {
    const { sections, status, retryFailed } = useDashboard({ a: '/a', b: '/b', c: null })
    return (
      <button onClick={retryFailed}>{`${status} ${sections.a.data} ${sections.b.data}`}</button>
    )
  }
  render(<Overview />, { wrapper: wrapperWith({ baseUrl: api.url }) })
  fireEvent.click(await screen.findByText('partial /a undefined'))
  await screen.findByText('success /a /b')
  expect(api.requests).toHaveLength(3)
})

test('useLocalStorage stores a value, and every hook on the key agrees', () => {
  function Counter() {
    const [count, setCount] = useLocalStorage('count', 0)
    return <button onClick={() => setCount((last) => last + 1)}>{count}</button>
  }
  localStorage.setItem('count', '4')
  const { container } = render(
    <>
      <Counter />
      <Counter />
    </>,
    { wrapper: React.StrictMode },
  )
  fireEvent.click(screen.getAllByRole('button')[0])
  expect([container.textContent, localStorage.getItem('count')]).toEqual(['55', '5'])
})

test('useDebounce settles on the last value', () => {
  vi.useFakeTimers()
  const Echo = ({ text }) => useDebounce(text, 100)
  const { container, rerender } = render(<Echo text="a" />, { wrapper: React.StrictMode })
  rerender(<Echo text="ab" />)
  rerender(<Echo text="abc" />)
  act(() => void vi.advanceTimersByTime(99))
  expect(container.textContent).toBe('a')
  act(() => void vi.advanceTimersByTime(1))
  expect(container.textContent).toBe('abc')
})

test('useObjectUrl gives a URL', () => {
  vi.spyOn(URL, 'createObjectURL').mockReturnValue('blob:one')
  const blob = new Blob(['1'])
  const Image = () => useObjectUrl(blob) ?? null
  expect(render(<Image />).container.textContent).toBe('blob:one')
})
