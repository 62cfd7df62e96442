import { act, render, renderHook, screen, waitFor } from '@testing-library/react'
import { useFetch } from 'react-freshet'
import { expect, onTestFinished, test } from 'vitest'
import { json } from '../support/server'
import { click, paragraphs, provide, run, serveApi, show, shows, type } from './support'

test('the read shows a name', async () => {
  await serveApi(({ url }, response) => json(response, { name: url }))
  const { App } = await run('README.md', 0)
  render(<App />)
  await screen.findByText('/api/users/1')
})

test.each([
  [{ detail: 'No such user' }, 'No such user'],
  [{}, 'Could not load'],
])('a read that is refused with %j shows words for a person', async (body, text) => {
  await serveApi((_, response) => json(response, body, 404))
  const { App } = await run('README.md', 0)
  render(<App />)
  await shows([text])
})

test('of two overlapping writes the failed one alone is undone, and the list refetches', async () => {
  const list = [1, 2].map((id) => ({ id, done: false }))
  const held = {}
  await serveApi(({ method, url }, response) => {
    if (method === 'GET') json(response, list)
    else held[url.at(-1)] = response
  })
  const { todos, useSetDone } = await run('README.md', 1)
  const { result } = renderHook(
    () => ({ done: useFetch(todos).data?.map(({ done }) => done), mutate: useSetDone().mutate }),
    provide(),
  )
  const settlesAt = (done) => waitFor(() => expect(result.current.done).toEqual(done))
  await settlesAt([false, false])

  act(() => [1, 2].forEach((id) => result.current.mutate({ id, done: true })))
  expect(result.current.done).toEqual([true, true])
  await waitFor(() => expect(Object.keys(held)).toHaveLength(2))
  json(held[1], {}, 403)
  await settlesAt([false, true])

  list.splice(1, 1, { id: 2, done: true }, { id: 3, done: false })
  json(held[2], {})
  await settlesAt([false, true, false])
})

test('the dashboard stands when a section fails, and retries that one', async () => {
  let status = 403
  const { requests } = await serveApi(({ url }, response) =>
    url === '/api/revenue' ? json(response, 90, status) : json(response, 3),
  )
  const { Overview } = await run('README.md', 2)
  show(<Overview />)
  await screen.findByText('Retry')
  expect(paragraphs()).toEqual(['3 orders', ' earned'])

  status = 200
  click('Retry')
  await shows(['3 orders', '90 earned'])
  expect(requests).toHaveLength(3)
})

test('the draft is stored at once, and previewed after a pause', async () => {
  onTestFinished(() => localStorage.clear())
  const { Draft } = await run('README.md', 3)
  render(<Draft />)
  type('Draft', 'Dear all')
  expect([localStorage.getItem('draft'), paragraphs()]).toEqual(['"Dear all"', ['']])
  await shows(['Dear all'])
})
