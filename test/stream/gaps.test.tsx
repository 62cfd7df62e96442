import { useFetch } from 'react-freshet'
import { sse, useStream } from 'react-freshet/stream'
import { expect, test } from 'vitest'
import { json, serve } from '../support/server'
import { mount, until } from './support'

const append = (row, { client }) => client.set('/rows', (rows) => [...rows, row])
const invalidate = (_, { client }) => client.invalidate('/rows')

/** A list that a stream feeds, beside a query that it does not. Row 3 is sent into a dead socket. */
async function dropRowThree({ onMessage, hasIds }) {
  const rows = [{ id: 1 }]
  const feeds = []
  const event = ({ id }) => `${hasIds ? `id: ${id}\n` : ''}data: {"id":${id}}\n\n`
  const api = await serve(({ url, headers }, response) => {
    if (url !== '/feed') return json(response, url === '/rows' ? rows : 'other')
    response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders()
    for (const row of rows.slice(headers['last-event-id'] ?? Infinity)) response.write(event(row))
    feeds.push(response)
  })
  const add = (id) => (rows.push({ id }), feeds.at(-1).write(event({ id })))
  function App() {
    const { data } = useFetch('/rows')
    useFetch('/other')
    useStream(data && sse({ url: '/feed', retryDelay: 0, onMessage }))
    return null
  }
  const { client } = mount(<App />, { baseUrl: api.url })
  const shows = (...ids) =>
    until(() => expect(client.get('/rows')).toEqual(ids.map((id) => ({ id }))))

  await until(() => expect(feeds).toHaveLength(1))
  add(2)
  await shows(1, 2)
  feeds[0].destroy()
  add(3)
  await shows(1, 2, 3)
  add(4)
  await shows(1, 2, 3, 4)
  return (path) => api.requests.filter(({ url }) => url === path).length
}

test.each([
  ['edited', append],
  ['invalidated', invalidate],
])('a stream with no ids refetches what it has %s when it reconnects', async (_, onMessage) => {
  const count = await dropRowThree({ onMessage, hasIds: false })
  expect(count('/other')).toBe(1)
})

test('a stream with ids resumes, and refetches nothing', async () => {
  const count = await dropRowThree({ onMessage: append, hasIds: true })
  expect([count('/rows'), count('/other')]).toEqual([1, 1])
})
