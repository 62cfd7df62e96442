import { act, fireEvent, screen } from '@testing-library/react'
import { StrictMode, startTransition, useState } from 'react'
import { hydrateRoot } from 'react-dom/client'
import { renderToString } from 'react-dom/server'
import {
  dehydrate,
  FetchBoundary,
  FetchProvider,
  Hydrate,
  useSuspenseInfiniteFetch,
} from 'react-freshet'
import { expect, onTestFinished, test, vi } from 'vitest'
import { expectErrorReports, manualApi, renderWith, step } from '../react/helpers'

const listOf = ({ q }, topic = 'a') => ({
  key: ['feed', topic],
  initial: 1,
  page: (page) => q(`${topic}${page}`),
  next: (_, page) => page + 1,
})

function Feed({ list, options }) {
  const { pages, error, fetchNext } = useSuspenseInfiniteFetch(list, options)
  return <button onClick={fetchNext}>{[...pages, error?.message].join(' ').trim()}</button>
}

const bounded = (children) => (
  <StrictMode>
    <FetchBoundary
      fallback="waiting"
      renderError={(error, retry) => <button onClick={retry}>caught {error.message}</button>}
    >
      {children}
    </FetchBoundary>
  </StrictMode>
)
const click = () => step(() => fireEvent.click(screen.getByRole('button')))

async function mountFeed(options?) {
  const api = manualApi({ staleTime: 0 })
  const page = renderWith(api.client, bounded(<Feed list={listOf(api)} options={options} />))
  await step()
  return { ...api, ...page }
}

test('it suspends for the first page alone, which loads once however short its staleTime', async () => {
  const { client, text, answer, names } = await mountFeed()
  expect(text()).toBe('waiting')
  await answer('a1', 'one')
  await click()
  expect(text()).toBe('one')
  await answer('a2', 'two')
  await step(() => client.invalidate())
  expect([text(), names()]).toEqual(['one two', ['a1', 'a2', 'a1']])
})

test('a first page that fails is thrown, and a later one shows beside the others', async () => {
  expectErrorReports()
  const { text, answer, fail } = await mountFeed()
  await fail('a1')
  expect(text()).toBe('caught a1 failed')
  await click()
  await answer('a1', 'one')
  await click()
  await fail('a2')
  expect(text()).toBe('one a2 failed')
})

test('what select throws goes to the boundary', async () => {
  expectErrorReports()
  const select = () => {
    throw new Error('bad select')
  }
  const { text, answer } = await mountFeed({ select })
  await answer('a1', 'one')
  expect(text()).toBe('caught bad select')
})

test('it needs a list', () => {
  expectErrorReports()
  const { text } = renderWith(manualApi().client, bounded(<Feed list={null} />))
  expect(text()).toContain('needs a list')
})

test('during a transition to another list, the one on screen goes on paging', async () => {
  const api = manualApi()
  let setTopic
  function Topic() {
    const [topic, set] = useState('a')
    setTopic = set
    return <Feed list={listOf(api, topic)} />
  }
  const { text } = renderWith(api.client, bounded(<Topic />))
  await step()
  await api.answer('a1', 'one')
  await step(() => startTransition(() => setTopic('b')))
  await click()
  expect([text(), api.names()]).toEqual(['one', ['a1', 'b1', 'a2']])
  await api.answer('b1', 'other')
  await click()
  expect([text(), api.names().at(-1)]).toEqual(['other', 'b2'])
})

test("a change of user suspends it again, at the next user's first page", async () => {
  const { client, text, answer } = await mountFeed()
  await answer('a1', 'one')
  await click()
  await answer('a2', 'two')
  await step(() => client.setUser('bob'))
  expect(text()).toContain('waiting')
  await answer('a1', 'his')
  expect(text()).toBe('his')
})

test("it hydrates a server's pages with no request, and goes on from them", async () => {
  const server = manualApi()
  const atOnce = { q: (name) => ({ key: [name], fn: () => name }) }
  await server.client.prefetch(listOf(atOnce), { pages: 2 })
  const state = dehydrate(server.client)
  const app = (api) => (
    <FetchProvider client={api.client}>
      <Hydrate state={state}>{bounded(<Feed list={listOf(api)} />)}</Hydrate>
    </FetchProvider>
  )
  const container = document.body.appendChild(document.createElement('div'))
  container.innerHTML = renderToString(app(server))
  expect(container.textContent).toBe('a1 a2')

  const browser = manualApi({ staleTime: 60_000 })
  const onRecoverableError = vi.fn()
  const root = await act(async () => hydrateRoot(container, app(browser), { onRecoverableError }))
  onTestFinished(() => step(() => (root.unmount(), container.remove())))
  await click()
  expect([browser.names(), onRecoverableError.mock.calls]).toEqual([['a3'], []])
})
