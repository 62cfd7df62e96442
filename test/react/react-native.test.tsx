import { render, screen } from '@testing-library/react'
import { createClient, FetchProvider, useFetch } from 'react-freshet'
import { expect, test, vi } from 'vitest'
import { manualApi, mountFetch, step } from './helpers'

function manualSource() {
  const listeners = new Set()
  let value = true
  return {
    listeners,
    get: () => value,
    subscribe(listener) {
      listeners.add(listener)
      return () => listeners.delete(listener)
    },
    turn: (next) =>
      step(() => {
        value = next
        listeners.forEach((listener) => listener())
      }),
  }
}

test('a hook loads without window events, a document, AbortSignal.any or response.body', async () => {
  const response = Object.defineProperty(new Response('"hello"'), 'body', { value: undefined })
  const client = createClient({ baseUrl: 'http://127.0.0.1', fetch: async () => response })
  const Greeting = () => useFetch('/greeting').data ?? null
  const { rerender } = render(null)
  const { window, document } = globalThis
  vi.stubGlobal('AbortSignal', {})
  vi.stubGlobal('window', { HTMLIFrameElement: window.HTMLIFrameElement })
  vi.stubGlobal('document', undefined)
  try {
    await step(() =>
      rerender(
        <FetchProvider client={client}>
          <Greeting />
        </FetchProvider>,
      ),
    )
    await step(() => client.prefetch('/greeting'))
    await vi.waitFor(() => step(() => expect(document.body.textContent).toBe('hello')))
    await step(() => rerender(null))
  } finally {
    vi.unstubAllGlobals()
  }
  expect(screen.queryByText('hello')).toBeNull()
})

test("the app's own focus and connectivity drive reloads, while a provider is mounted", async () => {
  const [focusSource, onlineSource] = [manualSource(), manualSource()]
  const { client, q, answer, fail, calls } = manualApi({
    focusSource,
    onlineSource,
    staleTime: 0,
    retry: 1,
  })
  const hook = mountFetch(client, q('a'))
  await onlineSource.turn(false)
  await fail('a', new TypeError('Network request failed'))
  expect(hook.result.paused).toBe(true)
  await onlineSource.turn(true)
  await answer('a', 'A')
  await focusSource.turn(false)
  expect(calls).toHaveLength(2)
  await focusSource.turn(true)
  expect(calls).toHaveLength(3)
  await hook.unmount()
  expect([focusSource.listeners.size, onlineSource.listeners.size]).toEqual([0, 0])
})
