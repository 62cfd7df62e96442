import { act, fireEvent } from '@testing-library/react'
import { useEffect } from 'react'
import { createClient, mutate, useInfiniteFetch, useMutation } from 'react-freshet'
import { beforeEach, expect, test, vi } from 'vitest'
import { counting, later, settle, setUp, Show } from './support'

beforeEach(() => void vi.useFakeTimers())

async function timeline(app, options) {
  const tools = await setUp(app, options)
  await tools.tab('Timeline')
  await settle(1000)
  const whys = () => [...tools.root.querySelectorAll('.why')].map((cell) => cell.title)
  /** Runs an action, lets its loads end, and gives the cause of the newest. */
  const causeOf = async (action) => {
    await act(async () => void action())
    await settle(1000)
    return whys()[0]
  }
  return { ...tools, whys, causeOf }
}

test('each load says why it began, even one that began before the panel listened', async () => {
  const query = counting('user', { staleTime: 0 })
  const { client, whys, causeOf } = await timeline(<Show query={query} />)
  expect(whys()).toEqual(['A component mounted'])
  expect(await causeOf(() => fireEvent.focus(window))).toBe('The page regained focus')
  expect(await causeOf(() => fireEvent.online(window))).toBe('The network came back')
  expect(await causeOf(() => client.invalidate())).toBe('Invalidated by invalidate()')
  expect(await causeOf(() => client.prefetch(query))).toBe('fetch() or prefetch()')
  expect(await causeOf(() => client.clear())).toBe('Removed or cleared while in use')
})

test('a poll and a further page are told from other loads', async () => {
  function Feed() {
    const page = (cursor) => counting(`page ${cursor}`)
    const { fetchNext } = useInfiniteFetch({ key: ['feed'], initial: 0, page, next: () => 1 })
    return <button onClick={fetchNext} />
  }
  const { whys, causeOf, rerender } = await timeline(<Feed />)
  expect(await causeOf(() => document.querySelector('button').click())).toBe('One more page')
  await rerender(<Show query={counting('job', { refetchInterval: 1000 })} />)
  await settle(1300)
  expect(whys()[0]).toBe('Poll')
})

test('a reload names the write that caused it, now or at the next mount', async () => {
  const query = counting('todos')
  const rename = { name: 'rename', fn: () => later(), invalidates: [['todos']] }
  const { client, whys, causeOf, rerender } = await timeline(<Show query={query} />)
  await causeOf(() => mutate(client, rename))
  expect(whys().slice(0, 2)).toEqual(['Write', 'Invalidated by the write rename'])
  expect(await causeOf(() => client.invalidate())).toBe('Invalidated by invalidate()')

  await rerender(null)
  await causeOf(() => mutate(client, rename))
  await rerender(<Show query={query} />)
  expect(whys()[0]).toBe('A component mounted, after the write rename invalidated it')
})

test('load() dependencies are nested, and a change names its source', async () => {
  const [user, rates] = [counting('user'), counting('rates')]
  const report = { key: ['report'], fn: ({ load }) => Promise.all([load(user), load(rates)]) }
  const { client, rows, whys, causeOf, select, details } = await timeline(<Show query={report} />)
  expect(whys()).toEqual(['A component mounted', 'load() in ["report"]', 'load() in ["report"]'])
  expect(rows()[1]).toContain('↳ ["user"]')
  await select('A component mounted')
  expect(details()).toContain('Loaded["user"], ["rates"]')
  expect(await causeOf(() => client.set(user, 'other'))).toBe('["user"] changed')
  expect(await causeOf(() => client.set(rates, 'other'))).toBe('["rates"] changed')
})

test('retries show with their errors and waits', async () => {
  const fn = () => later().then(() => Promise.reject(new Error('Busy')))
  const { rows, select, details } = await timeline(
    <Show query={{ key: ['flaky'], fn, retryDelay: 200 }} />,
  )
  expect(rows()).toEqual([expect.stringContaining('700 ms failed↻2')])
  await select('flaky')
  expect(details()).toContain('At 100 ms, before a wait of 200 ms: Error: BusyAt 400 ms')
})

test('an abort says what ended the load', async () => {
  const query = { key: ['slow'], fn: () => later(1, 60_000) }
  const { client, select, details, causeOf, rerender } = await timeline(<Show query={query} />)
  await causeOf(() => client.invalidate())
  await select('A component mounted')
  expect(details()).toMatch(/aborted.*Its reply would have been out of date/)
  await rerender(null)
  await select('Invalidated')
  expect(details()).toMatch(/aborted.*Its last subscriber left/)
})

test('the history keeps the newest loads up to its limit, and can be cleared', async () => {
  const { client, rows, press } = await timeline(null, { historyLimit: 3 })
  for (let id = 0; id < 10; id++) await client.fetch({ key: [id], fn: () => id })
  await settle()
  expect(rows().map((row) => row.match(/\[(\d)]/)[1])).toEqual(['7', '8', '9'])
  await press('Clear')
  expect(rows()).toEqual([])
})

test('pending writes show their queue and what each layer changes', async () => {
  const { client, tab, rows, select, details, root } = await setUp(null)
  client.set('/todos', [{ title: 'Gauge', done: false }])
  const write = (name, edit) =>
    mutate(client, {
      name,
      queue: 'todos',
      fn: () => later(null, 1000),
      optimistic: (_, update) => update('/todos', edit),
    })
  void write('finish', ([todo]) => [{ ...todo, done: true }])
  void write('add', (list) => [{ title: 'Weir' }, ...list])
  await tab('Writes')

  expect(rows()).toEqual([
    expect.stringMatching(/^sentfinish/),
    expect.stringMatching(/^waitingadd/),
  ])
  expect(details()).toContain(
    'QueuetodosEdits1 entry/todos layer 1 of 20.done: false → truevariables',
  )
  await select('add')
  expect(details()).toContain('layer 2 of 20: {title: "Weir"}variables')
  await settle(2000)
  expect(root.textContent).toContain('No write is pending')
})

test('a cancelled write is no failure, and says whether it was sent', async () => {
  let write
  function Form() {
    const result = useMutation({ name: 'save', queue: 'form', fn: () => later(null, 60_000) })
    useEffect(() => void (write = result))
    return null
  }
  const { rows, causeOf, root, details } = await timeline(<Form />)
  await causeOf(() => [write.mutate(), write.mutate()])
  await causeOf(write.cancel)
  expect(rows()).toEqual(Array(2).fill(expect.stringMatching(/cancelled$/)))
  const notes = [...root.querySelectorAll('[role=option]')].map((row) => {
    fireEvent.click(row)
    return details().split('Ended')[1]
  })
  expect(notes).toEqual([
    'By cancel(). The server may have applied it',
    'By cancel(). It was never sent',
  ])
})

test('a change of user ends loads and writes, and says so', async () => {
  const client = createClient({ user: 'ann' })
  const query = { key: ['slow'], fn: () => later(1, 60_000) }
  const { causeOf, select, details, root } = await timeline(<Show query={query} />, { client })
  await causeOf(() => mutate(client, { name: 'save', fn: query.fn }).catch(() => {}))
  await causeOf(() => client.setUser('bob'))
  for (const row of ['A component mounted', 'save']) {
    await select(row)
    expect(details()).toMatch(/aborted.*user changed/)
  }
  expect(root.textContent).not.toContain('failed')
})

test('a paused load shows its further tries, apart from the return of the network', async () => {
  const onLine = vi.spyOn(navigator, 'onLine', 'get').mockReturnValue(false)
  const fn = () => navigator.onLine || Promise.reject(new TypeError('Failed to fetch'))
  const { whys, causeOf, tab, select, details } = await timeline(
    <Show query={{ key: ['far'], fn }} />,
  )
  expect(whys()[0]).toBe('Another try while offline')
  await tab('Entries')
  await select('far')
  expect(details()).toMatch(/paused.*Next try/)
  await tab('Timeline')
  onLine.mockReturnValue(true)
  await causeOf(() => fireEvent.online(window))
  expect(whys()).toContain('The network came back')
})
