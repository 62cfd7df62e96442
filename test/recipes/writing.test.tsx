import { act, renderHook, screen, waitFor } from '@testing-library/react'
import { mutate, useFetch } from 'react-freshet'
import { expect, onTestFinished, test, vi } from 'vitest'
import { WebSocket, WebSocketServer } from 'ws'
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

test('a form shows a 422 under its field, and navigates after a save', async () => {
  await serveApi(({ body }, response) =>
    JSON.parse(body).email.includes('@')
      ? json(response, { id: 5 }, 201)
      : json(response, { errors: { email: 'Not an address' } }, 422),
  )
  const { NewUser } = await recipe('forms-and-validation-errors')
  const navigate = vi.fn()
  show(<NewUser navigate={navigate} />)
  click('Save')
  await shows(['Not an address'])
  expect(screen.getByLabelText('Email').getAttribute('aria-invalid')).toBe('true')

  type('Email', 'ada@example.com')
  click('Save')
  await waitFor(() => expect(navigate.mock.calls).toEqual([['/users/5']]))
  await shows([])
})

test('If-Match saves over the version that was read, and a 412 brings the newer one', async () => {
  let stored = { version: 1, text: 'first' }
  await serveApi(({ method, headers, body }, response) => {
    if (method === 'PUT') {
      if (headers['if-match'] !== `"${stored.version}"`) return json(response, {}, 412)
      stored = { version: stored.version + 1, ...JSON.parse(body) }
    }
    json(response, { text: stored.text }, 200, { etag: `"${stored.version}"` })
  })
  const { doc, useSaveDoc } = await recipe('etag-and-if-match')
  const { result } = renderHook(() => ({ ...useSaveDoc(), doc: useFetch(doc).data }), provide())
  const reads = (text) => waitFor(() => expect(result.current.doc?.body.text).toBe(text))
  const save = (text) =>
    act(() => result.current.mutate({ body: { text }, etag: result.current.doc.headers.etag }))

  await reads('first')
  await save('mine')
  await reads('mine')

  stored = { version: 3, text: 'theirs' }
  await save('lost')
  expect(result.current.error.status).toBe(412)
  await reads('theirs')
})

test('big integers come and go whole', async () => {
  const text = '{"id":9007199254740993,"count":2,"ratio":0.5}'
  const { requests } = await serveApi((_, response) => response.end(text))
  const { client } = await recipe('big-integers')
  const order = await client.fetch('/order')
  expect(order).toEqual({ id: 9007199254740993n, count: 2, ratio: 0.5 })

  await client.request({ url: '/order', params: { id: order.id }, body: order })
  expect(requests[1]).toMatchObject({ url: '/api/order?id=9007199254740993', body: text })
})

test('axios reads, writes and invalidates, and its 404 is not retried', async () => {
  const asked = await serveData({ posts: [{ id: 1, title: 'Old' }] })
  const { post, savePost } = await recipe('axios-or-an-sdk')
  const { client, wrapper } = provide()
  const { result } = renderHook(() => useFetch(post(1)).data?.title, { wrapper })
  await waitFor(() => expect(result.current).toBe('Old'))

  await act(() => mutate(client, savePost, { id: 1, title: 'New' }))
  await waitFor(() => expect(result.current).toBe('New'))

  await expect(client.fetch(post(2))).rejects.toMatchObject({ response: { status: 404 } })
  expect(asked.filter((line) => line.endsWith('/2'))).toHaveLength(1)
})

test('a chat shows each message once, and catches up whenever its socket opens', async () => {
  const messages = [{ id: 'a', text: 'Morning' }]
  let answerPost
  const { server } = await serveApi(({ method, body }, response) => {
    if (method === 'GET') return json(response, messages)
    say(JSON.parse(body))
    answerPost = () => json(response, {}, 201)
  })
  let letIn
  const isLetIn = new Promise((resolve) => (letIn = resolve))
  const verifyClient = (_, accept) => isLetIn.then(() => accept(true))
  const sockets = new WebSocketServer({ server, path: '/api/messages/live', verifyClient })
  const dropSockets = () => sockets.clients.forEach((socket) => socket.terminate())
  onTestFinished(dropSockets)
  function say(message) {
    messages.push(message)
    for (const socket of sockets.clients) socket.send(JSON.stringify(message))
  }
  vi.stubGlobal('WebSocket', WebSocket)

  const { useChat } = await recipe('live-chat')
  function Chat() {
    const { messages, send } = useChat()
    return (
      <>
        {messages?.map(({ id, text }) => (
          <p key={id}>{text}</p>
        ))}
        <button onClick={() => send('Hello')}>Send</button>
      </>
    )
  }
  show(<Chat />)
  await shows(['Morning'])
  say({ id: 'early', text: 'Early' })
  letIn()
  await shows(['Morning', 'Early'])

  click('Send')
  expect(paragraphs()).toEqual(['Morning', 'Early', 'Hello'])
  await waitFor(() => expect(answerPost).toBeDefined())
  say({ id: 'b', text: 'Welcome' })
  await shows(['Morning', 'Early', 'Hello', 'Welcome'])
  answerPost()

  dropSockets()
  messages.push({ id: 'c', text: 'Missed' })
  await shows(['Morning', 'Early', 'Hello', 'Welcome', 'Missed'])
})
