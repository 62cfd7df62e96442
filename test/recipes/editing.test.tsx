import { act, screen, waitFor } from '@testing-library/react'
import * as React from 'react'
import { expect, test } from 'vitest'
import { json } from '../support/server'
import {
  click,
  paragraphs,
  provide,
  recipe,
  serveApi,
  serveData,
  show,
  shows,
  type,
} from './support'

const writesOf = (requests) =>
  requests.flatMap(({ method, body }) => (method === 'GET' ? [] : body))
const valueOf = (label) => screen.getByLabelText(label).value

test('an autosave keeps a refused text and its message, and saves on leaving mid-word', async () => {
  let note = { text: '' }
  const { requests } = await serveApi(({ body }, response) =>
    body.includes('!')
      ? json(response, { detail: 'No shouting' }, 422)
      : json(response, (note = body ? JSON.parse(body) : note)),
  )
  const { NoteEditor } = await recipe('autosave')
  const { unmount } = show(<NoteEditor id="a" />)
  await shows(['Saved'])
  for (const text of ['H', 'Hi', 'Hi!']) type('Note', text)
  expect(paragraphs()).toEqual(['Unsaved'])
  await shows(['Unsaved', 'No shouting'])
  expect(valueOf('Note')).toBe('Hi!')

  type('Note', 'Hi')
  expect(paragraphs()).toEqual(['Unsaved', 'No shouting'])
  await shows(['Saved'])
  type('Note', 'Hi th')
  unmount()
  await waitFor(() => expect(note.text).toBe('Hi th'))
  expect(writesOf(requests).map((body) => JSON.parse(body).text)).toEqual(['Hi!', 'Hi', 'Hi th'])
})

test('a bulk edit lists the row that was refused, and tries only that again', async () => {
  const rows = [1, 2, 3, 4].map((id) => ({ id, closed: false }))
  let isLocked = true
  const { requests } = await serveApi(({ method, url }, response) => {
    if (method === 'GET') return json(response, rows)
    if (isLocked && url.endsWith('/3')) return json(response, { detail: 'Locked' }, 403)
    json(response, Object.assign(rows[url.at(-1) - 1], { closed: true }))
  })
  const { Tickets } = await recipe('bulk-edit')
  show(<Tickets selected={[1, 2, 3, 4]} />)
  await shows(['4 open'])
  click('Close')
  expect(paragraphs()).toEqual(['0 open'])
  await shows(['1 open', 'Ticket 3: Locked'])
  await waitFor(() => expect(requests.at(-1).method).toBe('GET'))
  expect(requests).toHaveLength(6)

  isLocked = false
  click('Try again')
  await waitFor(() => expect(rows[2].closed).toBe(true))
  expect([paragraphs(), writesOf(requests).length]).toEqual([['0 open'], 5])
})

test("an edit form shows a colleague's change, and does not save over it", async () => {
  await serveData({ tasks: [{ id: 'a', title: 'Theirs', notes: '' }] })
  const { EditTask } = await recipe('edit-form')
  const { client } = provide()
  client.set('/tasks/a', { id: 'a', title: 'Old', notes: '' })
  await client.invalidate()
  show(<EditTask id="a" />, client)
  type('Notes', 'Mine')
  expect(valueOf('Title')).toBe('Old')
  await waitFor(() => expect(valueOf('Title')).toBe('Theirs'))

  await client.request({ url: '/tasks/a', method: 'PATCH', body: { title: 'Newest' } })
  click('Save')
  await waitFor(() => expect(valueOf('Title')).toBe('Newest'))
  expect(await client.request('/tasks/a')).toEqual({ id: 'a', title: 'Newest', notes: 'Mine' })
  expect([valueOf('Notes'), screen.getByText('Save').disabled]).toEqual(['Mine', true])
})

test.skipIf(!React.useOptimistic)(
  'an action shows its row once throughout, and a refused text stays in the form',
  async () => {
    const rows = []
    await serveApi(({ method, body }, response) => {
      if (method === 'GET') return setTimeout(() => json(response, rows), 20)
      if (body.includes('!')) return json(response, { detail: 'No shouting' }, 422)
      json(response, rows.push(JSON.parse(body)), 201)
    })
    const { Comments } = await recipe('react-actions')
    const seen = []
    show(
      <React.Profiler id="comments" onRender={() => seen.push(paragraphs().join())}>
        <Comments />
      </React.Profiler>,
    )
    type('Comment', 'Hi!')
    await act(async () => click('Post'))
    await shows(['No shouting'])
    expect(valueOf('Comment')).toBe('Hi!')

    type('Comment', 'Hi')
    seen.length = 0
    await act(async () => click('Post'))
    await shows(['Hi'])
    expect([...new Set(seen)]).toEqual(['Hi,No shouting', 'Hi'])
    expect([valueOf('Comment'), rows.length]).toEqual(['', 1])
  },
)

test.each([
  [422, '', 'Could not save'],
  [422, '{"detail":"Try later"}', 'Try later'],
  [502, '<html>Bad gateway</html>', 'Could not save'],
])('a form outlives a %i with the body %j', async (status, body, text) => {
  await serveApi((_, response) => response.writeHead(status).end(body))
  const { NewUser } = await recipe('forms-and-validation-errors')
  show(<NewUser navigate={() => {}} />)
  type('Email', 'ada@example.com')
  click('Save')
  await shows([text])
  expect(valueOf('Email')).toBe('ada@example.com')
})
