import {
  act,
  cleanup,
  fireEvent,
  render,
  renderHook,
  screen,
  waitFor,
} from '@testing-library/react'
import { createClient, FetchProvider, useFetch } from 'react-freshet'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'

function Profile(options) {
  const { data, error, loading, refetch } = useFetch('/me', options)
  return <button onClick={refetch}>{loading ? 'Loading' : (error?.name ?? data.name)}</button>
}

function wrapperWith(options) {
  const client = createClient(options)
  return ({ children }) => <FetchProvider client={client}>{children}</FetchProvider>
}

function mockFetch(...replies) {
  const fetch = vi.fn(async () => replies.shift())
  vi.stubGlobal('fetch', fetch)
  return fetch
}

const reply = (name, status = 200) => new Response(JSON.stringify({ name }), { status })

/** Tests as users write them, to be run in each DOM. None may log a warning, act()'s included. */
export function describeUserTests() {
  beforeEach(() => void vi.spyOn(console, 'error'))
  afterEach(() => expect(console.error).not.toHaveBeenCalled())

  test('a mocked fetch and findBy need no act()', async () => {
    mockFetch(reply('one'), reply('two'), reply('', 404))
    render(<Profile />, { wrapper: wrapperWith() })
    fireEvent.click(await screen.findByText('one'))
    fireEvent.click(await screen.findByText('two'))
    expect(await screen.findByText('HttpError')).toBeTruthy()
  })

  test('renderHook sees fields that no render has read', async () => {
    mockFetch(reply('one'))
    const { result } = renderHook(() => useFetch('/me'), { wrapper: wrapperWith() })
    await waitFor(() => expect(result.current.status).toBe('success'))
    expect(result.current.data).toEqual({ name: 'one' })
  })

  test('fake timers drive retries and polling, and none is left after unmounting', async () => {
    vi.useFakeTimers()
    const fetch = mockFetch(reply('', 503), reply('one'), reply('two'))
    const { container } = render(<Profile refetchInterval={10_000} />, {
      wrapper: wrapperWith({ retryDelay: 1000 }),
    })
    const pass = (ms) => act(() => vi.advanceTimersByTimeAsync(ms))
    await pass(999)
    expect(fetch).toHaveBeenCalledTimes(1)
    await pass(1001)
    expect(container.textContent).toBe('one')
    await pass(10_000)
    expect(container.textContent).toBe('two')
    cleanup()
    await pass(0)
    expect(vi.getTimerCount()).toBe(0)
  })
}
