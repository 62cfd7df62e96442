import { act, fireEvent, render, within } from '@testing-library/react'
import { StrictMode } from 'react'
import { createClient, FetchProvider, useFetch } from 'react-freshet'
import { FetchDevtools } from 'react-freshet/devtools'
import { vi } from 'vitest'

/** Lets `ms` pass, and then the frame at which the panel draws. Needs fake timers. */
export async function settle(ms = 0) {
  await act(() => vi.advanceTimersByTimeAsync(ms))
  await act(() => vi.advanceTimersByTimeAsync(20))
}

/** A query whose every load takes 100 ms, and brings the number of that load. */
export function counting(name, options) {
  const fn = vi.fn(() => later(`${name} ${fn.mock.calls.length}`))
  return { key: [name], fn, staleTime: Infinity, ...options }
}

export function later(value, ms = 100) {
  return new Promise((resolve) => setTimeout(resolve, ms, value))
}

export function Show({ query, options }) {
  const { status, data, paused } = useFetch(query, options)
  return <p>{`${paused ? 'paused' : status}: ${typeof data === 'object' ? 'data' : data}`}</p>
}

export const host = () => document.querySelector('freshet-devtools')

/** Renders `app` beside an open panel, and returns the ways to read and work both. */
export async function setUp(app, { client = createClient(), ...props } = {}) {
  const page = (app, devtools = <FetchDevtools inline {...props} />) => (
    <StrictMode>
      <FetchProvider client={client}>
        <main>{app}</main>
        {devtools}
      </FetchProvider>
    </StrictMode>
  )
  const view = await act(async () => render(page(app)))
  await settle()
  const root = host().shadowRoot.querySelector('.root')
  const panel = within(root)
  const click = async (element) => {
    fireEvent.click(element)
    await settle()
  }
  const texts = (role) => [...root.querySelectorAll(`[role=${role}]`)].map((row) => row.textContent)
  const named = (role, text) =>
    [...root.querySelectorAll(`[role=${role}]`)].find((row) => row.textContent.includes(text))

  return {
    client,
    root,
    panel,
    shown: () => view.container.querySelector('main').textContent,
    rows: () => texts('option'),
    tree: () => texts('treeitem'),
    details: () => root.querySelector('.details').textContent,
    press: (name) => click(panel.getByRole('button', { name })),
    tab: (name) => click(named('tab', name)),
    select: (text) => click(named('option', text)),
    toggle: (start) =>
      click(panel.getAllByRole('treeitem').find((row) => row.textContent.startsWith(start))),
    search: (value) => fireEvent.change(root.querySelector('input'), { target: { value } }),
    async rerender(app, devtools) {
      view.rerender(page(app, devtools))
      await settle()
    },
  }
}
