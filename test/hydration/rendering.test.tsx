import { act } from '@testing-library/react'
import { StrictMode, Suspense } from 'react'
import { hydrateRoot } from 'react-dom/client'
import { renderToString } from 'react-dom/server'
import {
  createClient,
  dehydrate,
  FetchProvider,
  hydrate,
  Hydrate,
  toScriptJson,
  useFetch,
  useSuspenseDashboard,
} from 'react-freshet'
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { manualApi, mount, Show, step, watchConsole } from '../suspense/helpers'

let logged, server, browser
beforeEach(() => {
  logged = watchConsole()
  server = manualApi()
  browser = manualApi({ staleTime: 60_000 })
})
afterEach(() => expect(logged.mock.calls).toEqual([]))

function Plain({ query }) {
  const { data, status } = useFetch(query)
  return <b>{data ?? status}</b>
}

function Board({ sections }) {
  const board = useSuspenseDashboard(sections)
  return <b>{board.sections.map(({ data, status }) => data ?? status).join()}</b>
}

const app = (client, state, children) => (
  <StrictMode>
    <FetchProvider client={client}>
      <Hydrate state={state}>
        <Suspense fallback="wait">{children}</Suspense>
      </Hydrate>
    </FetchProvider>
  </StrictMode>
)

async function hydratePage(html, state, children) {
  const container = document.createElement('div')
  container.innerHTML = html
  const onRecoverableError = (error) => console.error(error)
  const root = await act(async () =>
    hydrateRoot(container, app(browser.client, state, children), { onRecoverableError }),
  )
  onTestFinished(() => step(() => root.unmount()))
  return container
}

describe.each([
  ['useFetch', Plain],
  ['useSuspenseFetch', Show],
])('%s', (_, Reader) => {
  function serverPage() {
    server.client.set(server.q('a'), 'served')
    const state = JSON.parse(toScriptJson(dehydrate(server.client)))
    return [renderToString(app(server.client, null, <Reader query={server.q('a')} />)), state]
  }

  test('renders on a server and hydrates with no request', async () => {
    const [html, state] = serverPage()
    expect(html).toContain('<b>served</b>')
    const page = await hydratePage(html, state, <Reader query={browser.q('a')} />)
    expect([page.textContent, browser.names()]).toEqual(['served', []])
  })

  test("hydrates with no mismatch when the cache filled first, then shows the browser's data", async () => {
    browser.client.set(browser.q('a'), 'mine')
    const page = await hydratePage(...serverPage(), <Reader query={browser.q('a')} />)
    expect(page.textContent).toBe('mine')
    await browser.answer('a', 'reloaded')
    expect(page.textContent).toBe('reloaded')
  })

  test('a later state reaches a mounted reader', async () => {
    const stateOf = (data, now) => {
      vi.setSystemTime(now)
      server.client.set(server.q('a'), data)
      return dehydrate(server.client)
    }
    const tree = (state) => (
      <Hydrate state={state}>
        <Reader query={browser.q('a')} />
      </Hydrate>
    )
    const page = await mount(browser.client, tree(stateOf('first', 1000)))
    await page.show(tree(stateOf('second', 2000)))
    expect([page.text(), browser.names()]).toEqual(['second', []])
  })
})

test('a state that is rendered again after clear brings nothing back', async () => {
  server.client.set(server.q('a'), 'first user')
  const state = dehydrate(server.client)
  const tree = (key) => (
    <Hydrate key={key} state={state}>
      <Plain query={browser.q('a')} />
    </Hydrate>
  )
  const page = await mount(browser.client, tree(1))
  await step(() => browser.client.clear())
  await page.show(tree(2))
  expect(page.text()).toBe('loading')
})

test('a section that failed on the server hydrates as loading, and loads in the browser', async () => {
  server.client.set(server.q('a'), 'A')
  void server.client.prefetch(server.q('b'))
  await server.fail('b')
  const state = dehydrate(server.client)
  const board = ({ q }) => <Board sections={[q('a'), q('b')]} />
  const html = renderToString(app(createClient(), state, board(server)))
  const page = await hydratePage(html, state, board(browser))
  expect([page.textContent, browser.names()]).toEqual(['A,loading', ['b']])
  await browser.answer('b', 'B')
  expect(page.textContent).toBe('A,B')
})

test('after clear, a section that had failed on the server suspends like any other', async () => {
  void server.client.prefetch(server.q('a'))
  await server.fail('a')
  const board = <Board sections={[browser.q('a')]} />
  const page = await mount(browser.client, app(browser.client, dehydrate(server.client), board))
  await browser.answer('a', 'A')
  await step(() => browser.client.clear())
  expect(page.text()).toBe('wait')
})

test('HTML that came with no state stays until the browser has loaded the same', async () => {
  const html = '<!--$--><b>A</b><!--/$-->'
  const page = await hydratePage(html, null, <Show query={browser.q('a')} />)
  expect(page.textContent).toBe('A')
  await browser.answer('a', 'A')
  await step(() => browser.client.set(browser.q('a'), 'alive'))
  expect(page.textContent).toBe('alive')
})

describe('a load passed on still pending', () => {
  let state
  beforeEach(() => {
    void server.client.prefetch(server.q('a'))
    state = dehydrate(server.client)
  })
  const mountReader = (Reader = Show) =>
    mount(browser.client, app(browser.client, state, <Reader query={browser.q('a')} />))

  test.each([
    ['useFetch', Plain, 'loading'],
    ['useSuspenseFetch', Show, 'wait'],
  ])('reaches %s with no request', async (_, Reader, meanwhile) => {
    const page = await mountReader(Reader)
    expect(page.text()).toBe(meanwhile)
    await server.answer('a', 'A')
    expect([page.text(), browser.names()]).toEqual(['A', []])
  })

  test('lands with no reader', async () => {
    hydrate(browser.client, state)
    await server.answer('a', 'A')
    expect(browser.client.get(browser.q('a'))).toBe('A')
  })

  test('is made again in the browser if it fails, and its error stays behind', async () => {
    const page = await mountReader()
    await server.fail('a', new Error('secret'))
    await browser.answer('a', 'A')
    expect(page.text()).toBe('A')
    expect(await state.pending[0].result).toBeNull()
  })

  test('is made again if the state went through JSON', async () => {
    state = JSON.parse(JSON.stringify(state))
    await mountReader()
    expect(browser.names()).toEqual(['a'])
  })

  test.each(['invalidate', 'remove', 'clear'])('does not land after %s', async (method) => {
    const page = await mountReader()
    await step(() => browser.client[method]())
    await server.answer('a', 'before')
    expect(page.text()).toBe('wait')
    await browser.answer('a', 'after')
    expect(page.text()).toBe('after')
  })

  test('does not land after a clear that came before any reader', async () => {
    hydrate(browser.client, state)
    browser.client.clear()
    await server.answer('a', 'first user')
    expect(browser.client.get(browser.q('a'))).toBeUndefined()
  })

  test.each(['before', 'after'])(
    'is not shown by a late boundary if it came %s a clear',
    async (when) => {
      await mountReader(Plain)
      if (when === 'before') await server.answer('a', 'first user')
      await step(() => browser.client.clear())
      await browser.answer('a', 'second user')
      if (when === 'after') await server.answer('a', 'first user')
      const select = vi.fn((data) => data)
      const html = '<!--$--><b>second user</b><!--/$-->'
      await hydratePage(html, null, <Show query={browser.q('a')} options={{ select }} />)
      expect(new Set(select.mock.calls.flat())).toEqual(new Set(['second user']))
    },
  )

  test('does not replace a set', async () => {
    const page = await mountReader()
    await step(() => browser.client.set(browser.q('a'), 'mine'))
    await server.answer('a', 'theirs')
    expect(page.text()).toBe('mine')
  })

  test('hydrates a useFetch as loading, even if the result came first', async () => {
    hydrate(browser.client, state)
    await server.answer('a', 'A')
    const html = '<!--$--><b>loading</b><!--/$-->'
    const page = await hydratePage(html, null, <Plain query={browser.q('a')} />)
    expect([page.textContent, browser.names()]).toEqual(['A', []])
  })

  test("hydrates a useSuspenseFetch with the server's result, even if the cache filled first", async () => {
    browser.client.set(browser.q('a'), 'mine')
    const html = '<!--$--><b>theirs</b><!--/$-->'
    const page = await hydratePage(html, state, <Show query={browser.q('a')} />)
    await server.answer('a', 'theirs')
    expect([page.textContent, browser.names()]).toEqual(['mine', ['a']])
  })
})
