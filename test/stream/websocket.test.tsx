import { useEffect } from 'react'
import { ParseError } from 'react-freshet'
import { SocketClosedError, useStream, websocket } from 'react-freshet/stream'
import { expect, test, vi } from 'vitest'
import { collect, manual, mount, read, serveSocket, until } from './support'

test('opens one socket under baseUrl, reads JSON and bytes, and closes it on leaving', async () => {
  const api = await serveSocket()
  const stream = websocket({ url: '/chat', params: { room: 'a b' }, protocols: 'v2' })
  const reader = read(stream, collect, { baseUrl: `${api.url}/v1` })
  const socket = await api.connection()
  socket.send('{"a":"é"}')
  socket.send(Buffer.from([1, 2]))
  await until(() => expect(reader.now.data).toHaveLength(2))
  expect(reader.now.data[0]).toEqual({ a: 'é' })
  expect([...new Uint8Array(reader.now.data[1])]).toEqual([1, 2])
  expect(api.sockets).toMatchObject([{ path: '/v1/chat?room=a%20b', protocol: 'v2' }])
  reader.unmount()
  await until(() => expect(socket.closeCode).toBe(1000))
})

test('sends what onOpen does, then what was queued, then the rest', async () => {
  const api = await serveSocket()
  const reader = read(websocket({ url: api.url, onOpen: ({ send }) => send('hello') }))
  const draft = { n: 1 }
  expect([reader.now.send(draft), reader.now.send('text')]).toEqual([true, true])
  draft.n = 2
  await reader.reaches('open')
  reader.now.send(new Uint8Array([7]))
  const { received } = await api.connection()
  await until(() => expect(received).toEqual(['hello', '{"n":1}', 'text', [7]]))
})

test('queues while reconnecting, and tells onOpen that it is a reconnection', async () => {
  const api = await serveSocket()
  const onOpen = ({ send, isReconnect }) => send({ isReconnect })
  const reader = read(websocket({ url: api.url, onOpen, retryDelay: Infinity }))
  await reader.reaches('open')
  ;(await api.connection()).terminate()
  await reader.reaches('reconnecting')
  reader.now.send('meanwhile')
  reader.now.reconnect()
  const { received } = await api.connection(1)
  await until(() => expect(received).toEqual(['{"isReconnect":true}', 'meanwhile']))
})

test('a child’s effects send to the socket of their own render', async () => {
  const api = await serveSocket()
  function Presence({ room, send }) {
    useEffect(() => {
      send(`join ${room}`)
      return () => void send(`leave ${room}`)
    }, [room, send])
    return null
  }
  function Room({ room }) {
    return <Presence room={room} send={useStream(websocket(`${api.url}/${room}`)).send} />
  }
  const app = mount(<Room room="a" />)
  const first = await api.connection(0)
  await until(() => expect(first.received.at(-1)).toBe('join a'))
  app.show(<Room room="b" />)
  const second = await api.connection(1)
  await until(() => expect(second.received).toEqual(['join b']))
  await until(() => expect(first.closeCode).toBe(1000))
  expect(first.received.at(-1)).toBe('leave a')
  expect(first.received).not.toContain('join b')
})

test('after a remount that starts over, a child’s effect sends to the new socket', async () => {
  const api = await serveSocket()
  function Greeting({ name, send }) {
    useEffect(() => void send(name), [name, send])
    return null
  }
  function Chat({ name }) {
    return <Greeting name={name} send={useStream(websocket(api.url), collect).send} />
  }
  const app = mount(<Chat key="a" name="a" />)
  const first = await api.connection(0)
  await until(() => expect(first.received).toContain('a'))
  app.show(<Chat key="b" name="b" />)
  const second = await api.connection(1)
  await until(() => expect(second.received).toContain('b'))
  expect(first.received).not.toContain('b')
})

test('send gives false when the queue is full, the stream has stopped, or there is none', async () => {
  const api = await serveSocket()
  const reader = read(websocket(api.url))
  const taken = Array.from({ length: 1001 }, (_, n) => reader.now.send(n))
  expect(taken.indexOf(false)).toBe(1000)
  const { received } = await api.connection()
  await until(() => expect(received).toHaveLength(1000))
  reader.now.cancel()
  expect(reader.now.send('late')).toBe(false)
  expect(read(null).now.send('nowhere')).toBe(false)
})

test('send gives false with 64 MiB unsent, in the queue or in the socket', async () => {
  const api = await serveSocket()
  const reader = read(websocket(api.url))
  const part = new Uint8Array(16 * 2 ** 20)
  const taken = () => Array.from({ length: 5 }, () => reader.now.send(part)).indexOf(false)
  expect(taken()).toBe(4)
  reader.client.clear()
  ;(await api.connection()).pause()
  await reader.reaches('open')
  expect(taken()).toBe(4)
})

test('a long integer keeps its digits, and a Set is not sent as {}', async () => {
  const api = await serveSocket()
  const reader = read(websocket(api.url))
  ;(await api.connection()).send('[1234567890123456789]')
  await until(() => expect(reader.now.data).toEqual(['1234567890123456789']))
  expect(() => reader.now.send({ tags: new Set() })).toThrow('cannot send Set in "tags"')
})

test('send throws for a stream that cannot send, and for a message with no form', async () => {
  expect(() => read(manual().stream).now.send('x')).toThrow('Only a websocket() stream can send')
  const reader = read(websocket((await serveSocket()).url))
  expect(() => reader.now.send(undefined)).toThrow('Cannot send Undefined')
})

test('sign-out drops what was queued', async () => {
  const api = await serveSocket()
  const reader = read(websocket(api.url))
  reader.now.send('old user')
  reader.client.clear()
  reader.now.send('new user')
  const { received } = await api.connection()
  await until(() => expect(received).toEqual(['new user']))
})

test('a normal close is done, after every message before it', async () => {
  const api = await serveSocket()
  const reader = read(websocket({ url: api.url, as: 'text' }), collect)
  const socket = await api.connection()
  socket.send('a')
  socket.send('b')
  socket.close(1000)
  await reader.reaches('done')
  expect(reader.renders.find(({ status }) => status === 'done').data).toEqual(['a', 'b'])
})

test.each([1001, 1011, 1012, undefined])('comes back after the close code %s', async (code) => {
  const api = await serveSocket()
  const reader = read(websocket({ url: api.url, retryDelay: 0 }))
  ;(await api.connection(0)).close(code)
  ;(await api.connection(1)).send('1')
  await until(() => expect(reader.now).toMatchObject({ status: 'open', data: 1 }))
})

test.each([1008, 4401])('stops at the close code %d', async (code) => {
  const api = await serveSocket()
  const reader = read(websocket(`${api.url}/chat?token=secret`))
  ;(await api.connection()).close(code, 'Not allowed')
  await reader.reaches('error')
  expect(reader.now.error).toBeInstanceOf(SocketClosedError)
  expect(reader.now.error).toMatchObject({
    code,
    reason: 'Not allowed',
    message: `WebSocket /chat closed with code ${code}: Not allowed`,
  })
})

test.each([
  ['is not JSON', 'oops'],
  ['is too long in bytes', '"ééééé"'],
  ['is binary and too long', Buffer.alloc(11)],
])('a message that %s stops the stream', async (_, message) => {
  const api = await serveSocket()
  const reader = read(websocket({ url: api.url, maxMessageBytes: 10 }), collect)
  const socket = await api.connection()
  for (const each of ['1', message, '2']) socket.send(each)
  await reader.reaches('error')
  expect(reader.now).toMatchObject({ data: [1], error: expect.any(ParseError) })
  await until(() => expect(socket.closeCode).toBe(1000))
})

test('says so where there is no WebSocket', async () => {
  vi.stubGlobal('WebSocket', undefined)
  const reader = read(websocket('/chat'))
  await reader.reaches('error')
  expect(reader.now.error.message).toBe('WebSocket /chat: there is no global WebSocket')
})
