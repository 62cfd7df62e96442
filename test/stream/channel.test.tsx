import * as React from 'react'
import { sse } from 'react-freshet/stream'
import { describe, expect, test, vi } from 'vitest'
import { collect, createReader, manual, mount, read, serveStream, until } from './support'

const lastIds = (api) => api.requests.map(({ headers }) => headers['last-event-id'])

/** Has `reader` receive the message 1, with the id `a`, on the first connection. */
async function receiveFirst(api, reader) {
  const response = await api.connection(0)
  response.write('id: a\ndata: 1\n\n')
  await until(() => expect(reader.now.data).toEqual([1]))
  return response
}

describe('client.clear()', () => {
  test('drops the data and the last id, and reconnects with the new headers', async () => {
    const api = await serveStream()
    let user = 'first'
    const reader = read(sse(api.url), collect, { baseUrl: api.url, headers: () => ({ user }) })
    await receiveFirst(api, reader)
    user = 'second'
    reader.renders.length = 0
    reader.client.clear()
    ;(await api.connection(1)).write('data: 2\n\n')
    await until(() => expect(reader.now.data).toEqual([2]))
    expect(reader.renders.flatMap(({ data }) => data)).not.toContain(1)
    expect(api.requests[1].headers.user).toBe('second')
    expect(lastIds(api)).toEqual([undefined, undefined])
    await until(() => expect(api.requests[0].aborted).toBe(true))
  })

  test('leaves a POST idle and empty', async () => {
    const api = await serveStream()
    const reader = read(sse({ url: api.url, body: {} }), collect)
    await receiveFirst(api, reader)
    reader.client.clear()
    await until(() => expect(api.requests[0].aborted).toBe(true))
    expect(reader.now).toMatchObject({ status: 'idle', data: [] })
  })

  test('from a callback keeps that message and those behind it from everyone', async () => {
    const feed = manual('feed', { onMessage: (_, { client }) => client.clear() })
    const onMessage = vi.fn()
    const reader = read(feed.stream, { ...collect, onMessage })
    await reader.reaches('open')
    feed.push('sign out', 'secret')
    await until(() => expect(feed.runs).toHaveLength(2))
    await reader.reaches('open')
    expect(reader.renders.flatMap(({ data }) => data)).toEqual([])
    expect(onMessage).not.toHaveBeenCalled()
  })
})

describe('reconnect()', () => {
  test('resumes a GET that has not finished', async () => {
    const api = await serveStream()
    const reader = read(sse({ url: api.url, retry: 0 }), collect)
    ;(await receiveFirst(api, reader)).destroy()
    await reader.reaches('error')
    reader.now.reconnect()
    ;(await api.connection(1)).write('data: 2\n\n')
    await until(() => expect(reader.now).toMatchObject({ data: [1, 2], error: undefined }))
    expect(lastIds(api)).toEqual([undefined, 'a'])
  })

  test.each([
    ['a POST that broke', { body: {} }, (response) => response.destroy(), 'error'],
    ['a GET that is done', {}, (response) => response.end('data: [DONE]\n\n'), 'done'],
  ])('starts %s over, once for two calls', async (_, options, finish, status) => {
    const api = await serveStream()
    const reader = read(sse({ url: api.url, retryDelay: 0, ...options }), collect)
    finish(await receiveFirst(api, reader))
    await reader.reaches(status)
    reader.now.reconnect()
    reader.now.reconnect()
    ;(await api.connection(1)).write('data: 2\n\n')
    await until(() => expect(reader.now.data).toEqual([2]))
    expect(lastIds(api)).toEqual([undefined, undefined])
  })
})

describe.skipIf(!React.Activity)('under <Activity>', () => {
  function readInActivity(stream) {
    const reader = createReader()
    const tree = (mode) => (
      <React.Activity mode={mode}>
        <reader.View stream={stream} options={collect} />
      </React.Activity>
    )
    const app = mount(tree('visible'))
    return Object.assign(reader, app, { setMode: (mode) => app.show(tree(mode)) })
  }

  async function hideAfterFirst(options) {
    const api = await serveStream()
    const reader = readInActivity(sse({ url: api.url, ...options }))
    await receiveFirst(api, reader)
    reader.setMode('hidden')
    await until(() => expect(api.requests[0].aborted).toBe(true))
    return { api, reader }
  }

  test('a GET closes while hidden, and resumes with its data', async () => {
    const { api, reader } = await hideAfterFirst({})
    reader.setMode('visible')
    ;(await api.connection(1)).write('data: 2\n\n')
    await until(() => expect(reader.now.data).toEqual([1, 2]))
    expect(lastIds(api)).toEqual([undefined, 'a'])
  })

  test('a POST is not sent again, and keeps what had come', async () => {
    const { reader } = await hideAfterFirst({ body: {} })
    reader.setMode('visible')
    await reader.reaches('idle')
    expect(reader.now.data).toEqual([1])
  })

  test('a sign-out while hidden is not missed', async () => {
    const { api, reader } = await hideAfterFirst({})
    reader.client.clear()
    reader.renders.length = 0
    reader.setMode('visible')
    await reader.reaches('open')
    expect(reader.renders.flatMap(({ data }) => data)).toEqual([])
    expect(lastIds(api)).toEqual([undefined, undefined])
  })

  test('an unfinished fn starts over, and a finished one stays as it is', async () => {
    const feed = manual()
    const reader = readInActivity(feed.stream)
    await reader.reaches('open')
    feed.push(1)
    await until(() => expect(reader.now.data).toEqual([1]))
    reader.setMode('hidden')
    await until(() => expect(feed.runs[0].signal.aborted).toBe(true))
    reader.setMode('visible')
    await until(() => expect(feed.runs).toHaveLength(2))
    feed.push(1, 2)
    feed.end()
    await reader.reaches('done')
    reader.setMode('hidden')
    await Promise.resolve()
    reader.setMode('visible')
    expect(reader.now).toMatchObject({ status: 'done', data: [1, 2] })
  })
})
