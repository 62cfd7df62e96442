import { screen } from '@testing-library/react'
import { renderToString } from 'react-dom/server'
import { createClient, FetchProvider, useFetch } from 'react-freshet'
import { ndjson, sse, useStream, websocket } from 'react-freshet/stream'
import { describe, expect, test, vi } from 'vitest'
import { collect, createReader, manual, mount, read, serveStream, until } from './support'

const sum = { reduce: (total, n) => total + n, initial: 0 }

describe('one reader', () => {
  test('goes from connecting through open to done, with the latest message as data', async () => {
    const feed = manual()
    const reader = read(feed.stream)
    expect(reader.renders[0]).toMatchObject({ status: 'connecting', data: undefined })
    await reader.reaches('open')
    feed.push(1, 2)
    await until(() => expect(reader.now.data).toBe(2))
    feed.push(undefined)
    feed.end()
    await reader.reaches('done')
    expect(reader.now).toMatchObject({ data: null, error: undefined })
    expect(feed.runs).toHaveLength(1)
  })

  test.each([null, undefined, false])('is idle with %s', (nothing) => {
    expect(read(nothing, sum).now).toMatchObject({ status: 'idle', data: 0, error: undefined })
  })

  test('reads an async generator, and keeps its data beside what it throws', async () => {
    async function* fn() {
      yield* [1, 2]
      throw 'broken'
    }
    const reader = read({ key: ['numbers'], fn }, sum)
    await reader.reaches('error')
    expect(reader.now).toMatchObject({ data: 3, error: { message: 'broken' } })
  })

  test('on leaving, aborts the signal and closes an iterator that is silent', async () => {
    const iterator = { next: () => new Promise(() => {}), return: vi.fn() }
    const fn = vi.fn(async () => ({ [Symbol.asyncIterator]: () => iterator }))
    const reader = read({ key: ['silent'], fn })
    await reader.reaches('open')
    reader.unmount()
    await until(() => expect(iterator.return).toHaveBeenCalledOnce())
    expect(fn.mock.calls[0][0].signal.aborted).toBe(true)
  })

  test('inline sources and options keep the connection, and the latest reduce is used', async () => {
    const api = await serveStream()
    const reader = read(sse(`${api.url}?a=1&b=2`), { ...collect, initial: [] })
    const response = await api.connection()
    const { data: before, send } = reader.now
    reader.change(sse({ url: api.url, params: { b: 2, a: 1 } }), {
      reduce: (list, n) => [...list, -n],
      initial: [],
    })
    expect(reader.now.data).toBe(before)
    expect(reader.now.send).toBe(send)
    response.write('data: 1\n\n')
    await until(() => expect(reader.now.data).toEqual([-1]))
    expect(api.requests).toHaveLength(1)
  })

  test('no render shows one stream’s data or status under another', async () => {
    const [first, second] = [manual('a'), manual('b')]
    const reader = read(first.stream, sum)
    await reader.reaches('open')
    first.push(1)
    await until(() => expect(reader.now.data).toBe(1))
    first.push(10)
    reader.renders.length = 0
    reader.change(second.stream)
    expect(reader.renders[0].status).toBe('connecting')
    await reader.reaches('open')
    second.push(100)
    await until(() => expect(reader.now.data).toBe(100))
    expect(new Set(reader.renders.map(({ data }) => data))).toEqual(new Set([0, 100]))
    expect(first.runs[0].signal.aborted).toBe(true)
  })

  test('cancel keeps the data and goes idle; reconnect starts an fn over', async () => {
    const feed = manual()
    const reader = read(feed.stream, sum)
    await reader.reaches('open')
    feed.push(1)
    await until(() => expect(reader.now.data).toBe(1))
    reader.now.cancel()
    await reader.reaches('idle')
    expect([reader.now.data, feed.runs[0].signal.aborted]).toEqual([1, true])
    reader.now.reconnect()
    await reader.reaches('open')
    expect([reader.now.data, feed.runs.length]).toEqual([0, 2])
  })

  test('a server renders it as connecting, and opens nothing', async () => {
    const feed = manual()
    function Total() {
      const { status, data } = useStream(feed.stream, sum)
      return `${status} ${data}`
    }
    const app = (
      <FetchProvider client={createClient()}>
        <Total />
      </FetchProvider>
    )
    expect(renderToString(app)).toBe('connecting 0')
    await Promise.resolve()
    expect(feed.runs).toEqual([])
  })
})

describe('rendering', () => {
  test('messages wait for the next frame, and a timer stands in where none comes', async () => {
    const frames = []
    vi.stubGlobal('requestAnimationFrame', (callback) => frames.push(callback))
    const feed = manual()
    const reader = read(feed.stream, sum)
    await reader.reaches('open')
    reader.renders.length = 0
    feed.push(...Array(1000).fill(1))
    await until(() => expect(reader.now?.data).toBe(1000))
    expect(frames).toHaveLength(1)
    expect(new Set(reader.renders.map(({ data }) => data)).size).toBe(1)
  })

  test('a component that does not read data does not render for it', async () => {
    const feed = manual()
    const watcher = createReader()
    const onRender = vi.fn()
    function Status() {
      onRender()
      return useStream(feed.stream).status
    }
    mount([<Status key="a" />, <watcher.View key="b" stream={feed.stream} />])
    await screen.findByText('open')
    onRender.mockClear()
    feed.push(1)
    await until(() => expect(watcher.now.data).toBe(1))
    expect(onRender).not.toHaveBeenCalled()
  })
})

describe('several readers', () => {
  /** Mounts a reader for each of the options; `only(...)` picks which stay mounted. */
  function readTogether(stream, ...options) {
    const readers = options.map(createReader)
    const views = readers.map(({ View }, n) => (
      <View key={n} stream={stream} options={options[n]} />
    ))
    const app = mount(null)
    return { ...app, readers, only: (...picks) => app.show(picks.map((n) => views[n])) }
  }

  test('share one connection, each with its own reduce, until the last leaves', async () => {
    const feed = manual()
    const { readers, only } = readTogether(feed.stream, sum, collect)
    only(0, 1)
    await readers[1].reaches('open')
    feed.push(1, 2)
    await until(() => expect(readers.map(({ now }) => now.data)).toEqual([3, [1, 2]]))
    only(1)
    feed.push(3)
    await until(() => expect(readers[1].now.data).toEqual([1, 2, 3]))
    only()
    await until(() => expect(feed.runs).toMatchObject([{ signal: { aborted: true } }]))
  })

  test('a late one starts from the latest message, a twin’s data, or its initial', async () => {
    const feed = manual()
    const late = [undefined, { ...collect, initial: [] }, { ...collect, initial: [0] }, sum]
    const { readers, only } = readTogether(feed.stream, collect, ...late)
    only(0)
    await readers[0].reaches('open')
    feed.push(1, 2)
    await until(() => expect(readers[0].now.data).toEqual([1, 2]))
    only(0, 1, 2, 3, 4)
    expect(readers.slice(1).map(({ renders }) => renders[0])).toMatchObject(
      [2, [1, 2], [0], 0].map((data) => ({ status: 'open', data })),
    )
    feed.push(3)
    await until(() =>
      expect(readers.slice(1).map(({ now }) => now.data)).toEqual([3, [1, 2, 3], [0, 3], 3]),
    )
  })

  test('a finished stream stays finished while it has a reader, and no longer', async () => {
    const feed = manual()
    const { readers, only } = readTogether(feed.stream, undefined, undefined, undefined)
    only(0)
    await readers[0].reaches('open')
    feed.push('last')
    feed.end()
    await readers[0].reaches('done')
    only(0, 1)
    expect(readers[1].now).toMatchObject({ status: 'done', data: 'last' })
    only(2)
    await readers[2].reaches('open')
    expect([readers[2].now.data, feed.runs.length]).toEqual([undefined, 2])
  })

  test('one that replaces the last keeps a feed’s connection, unless it reduces', async () => {
    const feed = manual('feed', { retry: Infinity })
    const { readers, only } = readTogether(feed.stream, undefined, undefined, sum)
    only(0)
    await readers[0].reaches('open')
    only(1)
    feed.push(1)
    await until(() => expect(readers[1].now.data).toBe(1))
    expect(feed.runs).toHaveLength(1)
    only(2)
    await until(() => expect(feed.runs.map(({ signal }) => signal.aborted)).toEqual([true, false]))
  })

  test('a reduce that throws stops its own reader alone, until it reconnects', async () => {
    const feed = manual('feed', { retry: Infinity })
    const failure = new Error('No twos')
    const reduce = (total, n) => {
      if (n === 2) throw failure
      return total + n
    }
    const { readers, only, onError } = readTogether(feed.stream, { reduce, initial: 0 }, sum)
    only(0, 1)
    await readers[1].reaches('open')
    feed.push(1, 2, 3)
    await until(() => expect(readers[1].now).toMatchObject({ status: 'open', data: 6 }))
    expect(readers[0].now).toMatchObject({ status: 'error', data: 1, error: failure })
    expect(onError.mock.calls).toEqual([[failure, { kind: 'callback' }]])
    readers[0].now.reconnect()
    await readers[0].reaches('open')
    feed.push(4)
    await until(() => expect(readers[0].now.data).toBe(5))
  })

  test('callbacks that throw or reject are reported, and harm nobody', async () => {
    const throwing = () => {
      throw new Error('thrown')
    }
    const feed = manual('feed', { onOpen: throwing, onMessage: async () => throwing() })
    const onMessage = vi.fn()
    const { readers, only, onError } = readTogether(
      feed.stream,
      { onMessage: throwing },
      { onMessage },
    )
    only(0, 1)
    await readers[0].reaches('open')
    feed.push(1)
    await until(() => expect(readers.map(({ now }) => now.data)).toEqual([1, 1]))
    expect(onMessage.mock.calls).toEqual([[1, { event: 'message', id: '', index: 0 }]])
    expect(onError).toHaveBeenCalledTimes(3)
  })

  test('a message updates and invalidates the cache once', async () => {
    const feed = manual()
    let loads = 0
    function Inbox() {
      const { data: count } = useFetch({ key: ['count'], fn: () => ++loads })
      const { status } = useStream({
        ...feed.stream,
        onMessage(line, { client }) {
          client.set({ key: ['lines'] }, (lines = []) => [...lines, line])
          client.invalidate(['count'])
        },
      })
      return <p>{`${status} ${count}`}</p>
    }
    const { client } = mount([<Inbox key="a" />, <Inbox key="b" />])
    await until(() => expect(screen.getAllByText('open 1')).toHaveLength(2))
    feed.push('hello')
    await screen.findAllByText('open 2')
    expect(client.get({ key: ['lines'] })).toEqual(['hello'])
  })

  test('streams that differ in transport, body, events or client share nothing', async () => {
    const api = await serveStream()
    const { url } = api
    const streams = [sse(url), ndjson(url), sse({ url, body: 1 }), sse({ url, events: ['a'] })]
    const { View } = createReader()
    mount([...streams, ...streams].map((stream, n) => <View key={n} stream={stream} />))
    const other = read(sse(url))
    await other.reaches('open')
    await until(() => expect(api.requests).toHaveLength(5))
  })
})

describe('bad input', () => {
  test.each([
    [() => sse(undefined), 'expected a URL or { url }, got Undefined'],
    [() => ndjson(''), 'got an empty string'],
    [() => sse({ url: '/a', as: 'blob' }), 'as must be json or text'],
    [() => sse({ url: '/a', events: 'price' }), 'events must be an array'],
    [() => sse({ url: '/a', maxMessageBytes: NaN }), 'maxMessageBytes must be a number'],
    [() => ndjson({ url: '/a', timeout: -1 }), 'timeout must be a number'],
    [() => websocket({ url: '/a', headers: { a: 'b' } }), 'a WebSocket cannot have headers'],
    [() => read('/prices'), 'expected sse(), ndjson(), websocket() or { key, fn }, got String'],
    [() => read({ key: ['a'] }), 'fn must be a function'],
    [() => read(null, { reduce: [] }), 'reduce must be a function'],
  ])('%# throws: %s', (make, message) => {
    vi.spyOn(console, 'error').mockImplementation(() => {})
    expect(make).toThrow(message)
  })

  test('an fn that returns no async iterable is an error', async () => {
    const reader = read({ key: ['a'], fn: async () => [1] })
    await reader.reaches('error')
    expect(reader.now.error.message).toContain('fn must return an async iterable, got Array')
  })
})
