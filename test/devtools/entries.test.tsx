import { fireEvent, render } from '@testing-library/react'
import { renderToString } from 'react-dom/server'
import { createClient, FetchProvider, mutate } from 'react-freshet'
import { FetchDevtools } from 'react-freshet/devtools'
import { beforeEach, expect, test, vi } from 'vitest'
import { counting, host, later, settle, setUp, Show } from './support'

beforeEach(() => void vi.useFakeTimers())

/** Opens the details of an entry that holds `data`. */
async function inspect(data) {
  const tools = await setUp(null)
  tools.client.set('/it', () => data)
  await settle()
  await tools.select('/it')
  return tools
}

test('an entry shows its state, age and readers as they change', async () => {
  const query = counting('user', { staleTime: 3000 })
  const { rows, rerender } = await setUp([1, 2].map((key) => <Show key={key} query={query} />))
  expect(rows()).toEqual(['loading["user"] 2'])
  await settle(100)
  expect(rows()).toEqual(['fresh["user"]0 s 2'])
  await rerender(null)
  await settle(3500)
  expect(rows()).toEqual(['stale["user"]3 s 0'])
})

test('a search finds URLs, keys and tags by every word, and a chip picks a state', async () => {
  const { client, rows, search, press } = await setUp(null)
  client.set('/users/1', 1)
  client.set('/users/2', 2)
  client.set({ key: ['Report', { year: 2024 }], tags: ['money'] }, 3)
  await client.invalidate('/users/2')
  await settle()

  search('report 2024')
  expect(rows()).toEqual([expect.stringContaining('["Report", {year: 2024}]')])
  search('MONEY')
  expect(rows()).toHaveLength(1)
  search('users')
  expect(rows()).toHaveLength(2)
  await press('stale 1')
  expect(rows()).toEqual([expect.stringContaining('/users/2')])
})

test('data is text, whatever it holds', async () => {
  const { tree, root } = await inspect({
    '<b>': '<img src=x onerror=alert(1)>',
    big: 10n,
    when: new Date(0),
    map: new Map([['a', 1]]),
    bytes: new Uint8Array([1, 2]),
  })
  expect(tree().slice(1)).toEqual([
    '<b>: "<img src=x onerror=alert(1)>"',
    'big: 10n',
    'when: 1970-01-01T00:00:00.000Z',
    'map: Map {a: 1}',
    'bytes: Uint8Array [1, 2]',
  ])
  expect(root.querySelector('img')).toBeNull()
})

test('a cycle, a getter and a revoked proxy are shown without being followed', async () => {
  const getter = vi.fn()
  const { proxy, revoke } = Proxy.revocable({}, {})
  const inner = Object.defineProperty({ proxy }, 'lazy', { get: getter, enumerable: true })
  const data = { inner }
  inner.owner = data
  revoke()
  const { tree, toggle } = await inspect(data)
  await toggle('inner: {proxy')
  expect(getter).not.toHaveBeenCalled()
  await toggle('data:')
  expect(tree()).toEqual(['data: {inner: {…}}'])
  await toggle('data:')
  expect(tree().slice(2)).toEqual(['proxy: (unreadable)', 'lazy: (getter)', 'owner: (circular)'])
})

test('a million items open by groups, and a long string by pieces', async () => {
  const items = Array.from({ length: 1_000_000 }, (_, index) => index)
  items[0] = 'x'.repeat(5_000_000)
  const { tree, toggle, root } = await inspect(items)
  expect(tree()[1]).toBe('0 … 9999')
  await toggle('0 … 9999')
  fireEvent.click(root.querySelectorAll('[role=treeitem]')[2])
  await toggle('0: "xxx')
  expect(tree().slice(2, 6)).toEqual([
    '0 … 99',
    expect.stringMatching(/^0: "x{120}…"$/),
    '0 … 9999',
    '10000 … 19999',
  ])
  expect(root.textContent.length).toBeLessThan(2000)
})

test('data of any depth is read only as far as it is opened', async () => {
  let data = {}
  for (let depth = 0; depth < 100_000; depth++) data = { next: data }
  expect((await inspect(data)).tree()).toEqual(['data: {next: {…}}', 'next: {next: {…}}'])
})

test('no header value reaches the page, from any view', async () => {
  const headers = { 'X-Token': 'SECRET-own' }
  const client = createClient({
    baseUrl: 'http://127.0.0.1',
    headers: { authorization: 'SECRET-shared' },
    fetch: async () => new Response('{}', { status: 403, headers: { 'x-reply': 'SECRET-reply' } }),
  })
  const axiosLike = Object.assign(new Error('No'), { config: { headers }, status: 400 })
  const { root, rows, tree, select, tab, search } = await setUp(
    <>
      <Show query={{ url: '/me', headers }} />
      <Show query={{ url: '/proxy', body: { headers: Object.entries(headers) } }} />
      <Show query={{ key: ['sdk', { headers }], fn: () => Promise.reject(axiosLike) }} />
    </>,
    { client },
  )
  client.set('/kept', { reply: new Headers(headers), cookie: 'SECRET-cookie', headers })
  void mutate(
    client,
    {
      fn: () => later(null, 60_000),
      optimistic: (_, update) => update('/kept', (data) => ({ ...data, headers: { a: 'SECRET' } })),
    },
    { url: '/me', headers },
  )
  await settle()

  const openAll = async () => {
    for (let row; (row = root.querySelector('[aria-expanded=false]'));) {
      fireEvent.click(row)
      await settle()
      expect(root.innerHTML).not.toContain('SECRET')
    }
    expect(root.innerHTML).not.toContain('SECRET')
  }
  for (const label of ['/me', 'POST /proxy', 'sdk', '/kept']) {
    await select(label)
    await openAll()
    expect(tree()).toContain('headers: (values hidden)')
  }
  expect(tree()).toContain('x-token: (hidden)')
  search('secret')
  expect(rows()).toEqual([])

  for (const name of ['Timeline', 'Writes']) {
    await tab(name)
    for (const label of rows()) {
      await select(label.slice(0, 15))
      await openAll()
    }
  }
  expect(tree()).toContain('headers: (values hidden)')
})

test('a burst of events draws the panel once, at the next frame', async () => {
  const { client, rows } = await setUp(null)
  const frames = vi.spyOn(window, 'requestAnimationFrame')
  for (let id = 0; id < 1000; id++) client.set(`/items/${id}`, id)
  expect(frames).toHaveBeenCalledTimes(1)
  expect(rows()).toEqual([])
  await settle()
  expect(rows()[0]).toContain('/items/0')
  expect(rows().length).toBeLessThan(50)
})

test('it follows a change of client', async () => {
  const clients = [createClient(), createClient()]
  clients.forEach((client, index) => client.set(`/of/${index}`, 1))
  const page = (client) => (
    <FetchProvider client={client}>
      <FetchDevtools inline />
    </FetchProvider>
  )
  render(page(clients[0])).rerender(page(clients[1]))
  await settle()
  expect(host().shadowRoot.querySelector('[role=listbox]').textContent).toMatch(/^fresh\/of\/1/)
})

test('it hydrates without a mismatch, and leaves nothing behind', async () => {
  const logged = vi.spyOn(console, 'error')
  const page = (
    <FetchProvider>
      <p>App</p>
      <FetchDevtools defaultOpen />
    </FetchProvider>
  )
  const container = document.body.appendChild(document.createElement('div'))
  container.innerHTML = renderToString(page)
  const { unmount } = render(page, { container, hydrate: true })
  await settle()
  expect(host().shadowRoot.textContent).toContain('The cache is empty')
  unmount()
  expect(host()).toBeNull()
  expect(vi.getTimerCount()).toBe(0)
  expect(logged).not.toHaveBeenCalled()
})

test('a malformed historyLimit is named', () => {
  vi.spyOn(console, 'error').mockImplementation(() => {})
  expect(() => render(<FetchDevtools historyLimit={-1} />, { wrapper: FetchProvider })).toThrow(
    'historyLimit must be a number',
  )
})

test('disabled subscribers are counted, and an entry with no other is marked', async () => {
  const query = counting('user')
  const off = <Show key="off" query={query} options={{ enabled: false }} />
  const { rows, select, details, rerender, press, shown } = await setUp([off])
  expect(rows()).toEqual(['stale["user"]disabled 1'])
  await select('user')
  await press('Reload')
  await settle(100)
  expect(shown()).toBe('success: user 1')
  await rerender([off, <Show key="on" query={query} />])
  await settle(1000)
  expect(rows()[0]).not.toContain('disabled')
  expect(details()).toContain('Read by2 subscribers, 1 disabled')
})
