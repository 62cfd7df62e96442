import { act, render } from '@testing-library/react'
import { FetchProvider, useSuspenseFetch } from 'react-freshet'
import { onTestFinished, vi } from 'vitest'
import { manualApi, step } from '../react/helpers'

export { manualApi, step }

/** Moves fake timers on a second at a time, so that React renders in between. */
export async function pass(ms) {
  for (let left = ms; left > 0; left -= 1000) {
    await act(async () => void (await vi.advanceTimersByTimeAsync(Math.min(left, 1000))))
  }
}

export function Show({ query, options }) {
  return <b>{useSuspenseFetch(query, options).data}</b>
}

/** Renders under a provider. `text()` leaves out what Suspense has hidden. */
export async function mount(client, children, options) {
  const wrapper = (props) => <FetchProvider client={client} {...props} />
  const { container, rerender } = await act(async () => render(children, { wrapper, ...options }))
  return {
    show: (next) => step(() => rerender(next)),
    text: () =>
      [...container.childNodes]
        .filter((node) => node.style?.display !== 'none')
        .map((node) => node.textContent)
        .join(''),
  }
}

/** Collects what React logs, and keeps the errors that a test expects out of the output. */
export function watchConsole() {
  const handled = (event) => event.preventDefault()
  window.addEventListener('error', handled)
  onTestFinished(() => window.removeEventListener('error', handled))
  return vi.spyOn(console, 'error').mockImplementation(() => {})
}
