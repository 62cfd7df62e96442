import { act, render } from '@testing-library/react'
import * as React from 'react'
import { createClient, FetchProvider, useDashboard, useFetch } from 'react-freshet'
import { onTestFinished, vi } from 'vitest'
import { mount, step } from '../support/mount'

export { step }

export const isBefore19 = parseInt(React.version) < 19

/** Moves fake timers on. */
export const pass = (ms) => act(async () => void (await vi.advanceTimersByTimeAsync(ms)))

/** A client with queries that a test answers by hand. `calls` lists each run of their `fn`. */
export function manualApi(options) {
  const calls = []
  const last = (name) => calls.findLast((call) => call.name === name)
  return {
    client: createClient({ retry: 0, ...options }),
    calls,
    last,
    names: () => calls.map(({ name }) => name),
    q: (name) => ({
      key: [name],
      fn: ({ signal }) =>
        new Promise((resolve, reject) => calls.push({ name, signal, resolve, reject })),
    }),
    answer: (name, data) => step(() => last(name).resolve(data)),
    fail: (name, error = new Error(`${name} failed`)) => step(() => last(name).reject(error)),
  }
}

/** A result in a few words, such as `success A placeholder`. It leaves `fetching` unread. */
export function summary({ status, data, error, isPlaceholder }) {
  const text = typeof data === 'object' ? JSON.stringify(data) : data
  return [status, text, error && `(${error.message})`, isPlaceholder && 'placeholder']
    .filter((word) => word !== undefined && word !== false)
    .join(' ')
}

export const mountFetch = (client, query, options, how) =>
  mount(client, useFetch, { args: [query, options], read: summary, ...how })

export const mountDashboard = (client, sections, options, how) =>
  mount(client, useDashboard, { args: [sections, options], read: summary, ...how })

/** Renders `children` under a provider. `show` replaces them. */
export function renderWith(client, children) {
  const wrapper = (props) => <FetchProvider client={client} {...props} />
  const { container, rerender } = render(children, { wrapper })
  return { text: () => container.textContent, rerender, show: (next) => step(() => rerender(next)) }
}

/** Keeps React's report of an error that a test expects out of the output. */
export function expectErrorReports() {
  vi.spyOn(console, 'error').mockImplementation(() => {})
  const handled = (event) => event.preventDefault()
  window.addEventListener('error', handled)
  onTestFinished(() => window.removeEventListener('error', handled))
}
