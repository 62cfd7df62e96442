import { act, render, renderHook, screen, waitFor } from '@testing-library/react'
import { createClient, useFetch } from 'react-freshet'
import { expect, test, vi } from 'vitest'
import { click, paragraphs, provide, recipe, serveData, show, shows } from './support'

const postsUpTo = (count) =>
  Array.from({ length: count }, (_, at) => ({ id: at + 1, title: `Post ${at + 1}` }))

test('pagination keeps a page until the next has come, and stops at the total', async () => {
  await serveData({ posts: postsUpTo(12) })
  const { Posts } = await recipe('pagination')
  show(<Posts />)
  await screen.findByText('Post 10')

  click('Next')
  expect(paragraphs()).toHaveLength(10)
  await shows(['Post 11', 'Post 12'])
  expect(screen.getByText('Next').disabled).toBe(true)

  click('Previous')
  expect(paragraphs()[0]).toBe('Post 1')
})

test('a search asks once for a burst of typing', async () => {
  const asked = await serveData({ posts: postsUpTo(12) })
  const { useSearch } = await recipe('search-as-you-type')
  const Search = ({ text }) =>
    useSearch(text).data?.map(({ id, title }) => <p key={id}>{title}</p>) ?? null
  const { rerender } = show(<Search text="" />)
  for (const text of ['P', 'Post', 'Post 12']) rerender(<Search text={text} />)
  await shows(['Post 12'])
  expect(asked).toEqual(['GET /api/posts?q=Post%2012'])

  rerender(<Search text="Post 3" />)
  expect(paragraphs()).toEqual(['Post 12'])
  await shows(['Post 3'])
})

/** Fake time, and a client whose every request gets `reply`. `asked` lists their params. */
function offTheNetwork(reply) {
  vi.useFakeTimers()
  const asked = []
  const fetch = async (url) => {
    asked.push(Object.fromEntries(new URL(url).searchParams))
    return Response.json(reply(asked.length))
  }
  return { asked, client: createClient({ fetch }) }
}

const pass = (ms) => act(() => vi.advanceTimersByTimeAsync(ms))

test('in a table, typing waits and starts on the first page, and a click does not wait', async () => {
  const { useTable } = await recipe('search-as-you-type', 1)
  const { asked, client } = offTheNetwork(postsUpTo)
  const { result, rerender } = renderHook(useTable, { ...provide(client), initialProps: '' })
  await pass(0)
  act(() => result.current.goTo(2))
  await pass(0)
  expect(asked.at(-1)).toEqual({ q: '', page: '2' })

  for (const text of ['P', 'Post']) rerender(text)
  await pass(249)
  expect(asked).toHaveLength(2)
  await pass(1)
  expect(asked.slice(2)).toEqual([{ q: 'Post', page: '1' }])
})

test('a moving window asks for a new range at each poll, and at no render', async () => {
  const { useRecent } = await recipe('moving-time-window')
  const Chart = ({ minutes }) => <p>{useRecent(minutes).data}</p>
  const { asked, client } = offTheNetwork((count) => [count])
  vi.setSystemTime('2025-01-01T12:00:00Z')
  const { rerender } = show(<Chart minutes={15} />, client)
  await pass(2500)
  rerender(<Chart minutes={15} />)
  await pass(3000)
  expect(paragraphs()).toEqual(['2'])
  expect(asked).toEqual([
    { from: '2025-01-01T11:45:00.000Z', until: '2025-01-01T12:00:00.000Z' },
    { from: '2025-01-01T11:45:05.000Z', until: '2025-01-01T12:00:05.000Z' },
  ])
})

test.each([
  ['Loaded', 'Tea, Milk'],
  ['Empty', 'No orders yet'],
  ['Failed', 'Down'],
  ['Loading', 'Loading…'],
])('the story %s shows its state, and stays so with one request', async (name, text) => {
  const stories = await recipe('stories-and-tests')
  vi.useFakeTimers()
  const story = stories[name].render()
  const reply = vi.spyOn(story.props.replies, '/orders')
  render(story)
  await pass(60_000)
  expect(paragraphs()).toEqual([text])
  expect(reply).toHaveBeenCalledOnce()
})

test.each([0, 1])('dependent query %i follows what it depends on', async (index) => {
  const data = {
    me: { teamId: 1 },
    teams: ['Red', 'Blue'].map((name, at) => ({ id: at + 1, name })),
  }
  await serveData(data)
  const { myTeam, useMyTeam = () => useFetch(myTeam) } = await recipe('dependent-queries', index)
  const { client, wrapper } = provide()
  const { result } = renderHook(() => useMyTeam().data?.name, { wrapper })
  await waitFor(() => expect(result.current).toBe('Red'))

  data.me.teamId = 2
  await act(() => client.invalidate('/me'))
  await waitFor(() => expect(result.current).toBe('Blue'))
})

test('a lazy query waits for its click', async () => {
  const asked = await serveData({ report: { total: 7 } })
  const { Report } = await recipe('load-on-click')
  show(<Report />)
  await act(async () => {})
  expect(screen.getByText('Run the report').disabled).toBe(false)

  click('Run the report')
  await screen.findByText('Total: 7')
  expect(asked).toEqual(['GET /api/report'])
})

test("a detail page shows the list's row at once", async () => {
  await serveData({ posts: [{ id: 1, title: 'Weirs', text: 'All about them' }] })
  const { posts, usePost } = await recipe('detail-page-from-a-list')
  const { client, wrapper } = provide()
  client.set(posts, [{ id: 1, title: 'Weirs' }])
  const { result } = renderHook(() => usePost(1).data, { wrapper })
  expect(result.current).toEqual({ id: 1, title: 'Weirs' })
  await waitFor(() => expect(result.current.text).toBe('All about them'))
})
