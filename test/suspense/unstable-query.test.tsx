// In real time and without `act`, so that React retries as it does in a page.

import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import {
  createClient,
  FetchBoundary,
  FetchProvider,
  useSuspenseDashboard,
  useSuspenseFetch,
} from 'react-freshet'
import { expect, onTestFinished, test, vi } from 'vitest'
import { manualApi, mount, pass, Show, watchConsole } from './helpers'

const guarded = (children) => (
  <FetchBoundary fallback="loading" renderError={(error) => error.message}>
    {children}
  </FetchBoundary>
)

const moving = (url) => ({ url, params: { until: new Date() } })
const One = () => useSuspenseFetch(moving('/a')).data
const Several = () => useSuspenseDashboard(['/still', moving('/a'), moving('/b')]).status

test.each([
  ['a query', <One />],
  [
    'a query in StrictMode',
    <StrictMode>
      <One />
    </StrictMode>,
  ],
  ['a dashboard', <Several />],
])('%s that changes on each render ends in an error that names the part', async (_, child) => {
  watchConsole()
  vi.spyOn(console, 'warn').mockImplementation(() => {})
  vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', false)
  const fetch = vi.fn(async () => {
    await new Promise((resolve) => setTimeout(resolve, 30))
    return { ok: true, status: 200, text: async () => '1' }
  })
  const container = document.createElement('div')
  const root = createRoot(container)
  onTestFinished(() => root.unmount())
  root.render(<FetchProvider client={createClient({ fetch })}>{guarded(child)}</FetchProvider>)
  await vi.waitFor(
    () => expect(container.textContent).toBe("A query's params.until changes on each render"),
    10_000,
  )
  expect(fetch.mock.calls.length).toBeLessThan(40)
})

test('a user who keeps leaving before the data has come gets no error', async () => {
  vi.useFakeTimers()
  const { client, q, last, answer } = manualApi()
  const page = await mount(client, null)
  for (let at = 0; at < 20; at++) {
    await page.show(guarded(<Show query={q(at)} />))
    await pass(200)
    expect([page.text(), !!last(at)]).toEqual(['loading', true])
    await page.show(null)
    await answer(at, 'unseen')
  }
  await page.show(guarded(<Show query={q('last')} />))
  await pass(200)
  await answer('last', 'seen')
  expect(page.text()).toBe('seen')
})
