import { act, render } from '@testing-library/react'
import * as React from 'react'
import { createClient, FetchProvider, useDashboard, useFetch } from 'react-freshet'
import { onTestFinished, vi } from 'vitest'

export const isBefore19 = parseInt(React.version) < 19

/** Runs `change`, and lets React and the client finish all that it began. */
export const step = (change = () => {}) => act(async () => void change())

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

/**
 * Mounts a component that calls `useHook(...args)`. `renders` holds what `read` made of the result
 * in every render, committed or not, and `update(...args)` renders again with other arguments.
 */
export function mountHook(client, useHook, args, { read = summary, wrapper } = {}) {
  const hook = { renders: [], now: () => hook.renders.at(-1) }
  const record = (result) => {
    hook.result = result
    hook.renders.push(read(result))
  }
  function Probe({ args }) {
    record(useHook(...args))
    return null
  }
  const tree = () => (
    <FetchProvider client={client}>
      <Probe args={args} />
    </FetchProvider>
  )
  const { rerender, unmount } = render(tree(), { wrapper })
  hook.unmount = () => step(unmount)
  hook.update = (...next) => {
    args = next
    return step(() => rerender(tree()))
  }
  hook.switchClient = (next) => {
    client = next
    return hook.update(...args)
  }
  return hook
}

export const mountFetch = (client, query, options, how) =>
  mountHook(client, useFetch, [query, options], how)

export const mountDashboard = (client, sections, options, how) =>
  mountHook(client, useDashboard, [sections, options], how)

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
