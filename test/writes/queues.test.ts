import { mutate } from 'react-freshet/core'
import { describe, expect, test } from 'vitest'
import { manualServer, tick, watch } from './helpers'

const send = (client, request, more?, variables?) =>
  watch(mutate(client, { request: () => request, ...more }, variables))

describe('order', () => {
  test('the PUTs, PATCHes and DELETEs to one URL go one at a time, past a failure', async () => {
    const { client, sent, answer } = manualServer()
    for (const method of ['PUT', 'patch', 'DELETE']) send(client, { url: '/a', method })
    await tick()
    expect(sent()).toEqual(['PUT /a'])
    await answer(0, 422)
    expect(sent()).toEqual(['PUT /a', 'PATCH /a'])
    await answer(1)
    expect(sent()).toEqual(['PUT /a', 'PATCH /a', 'DELETE /a'])
  })

  test.each([
    ['a POST', { method: 'POST' }, {}],
    ['another path', { url: '/b' }, {}],
    ['other params', { params: { id: 2 } }, {}],
    ['queue: false', {}, { queue: false }],
    ['a named queue', {}, { queue: '/a' }],
  ])('%s does not wait', async (_, other, more) => {
    const { client, sent } = manualServer()
    send(client, { url: '/a', method: 'PUT' })
    send(client, { url: '/a', method: 'PUT', ...other }, more)
    await tick()
    expect(sent()).toHaveLength(2)
  })

  test('a function names a queue for each call', async () => {
    const { client, sent, answer } = manualServer()
    const queue = (id) => `row ${id}`
    for (const [id, url] of [
      [1, '/a'],
      [2, '/b'],
      [1, '/c'],
    ])
      send(client, url, { queue }, id)
    await tick()
    expect(sent()).toEqual(['POST /a', 'POST /b'])
    await answer(0)
    expect(sent()).toEqual(['POST /a', 'POST /b', 'POST /c'])
  })

  test("in a named queue, a request can use the last write's result", async () => {
    const { client, sent, answer } = manualServer()
    let version = 1
    const request = () => ({ url: '/a', method: 'PUT', body: { version } })
    const save = { request, queue: 'a', onSuccess: (next) => (version = next) }
    void [mutate(client, save), mutate(client, save)]
    await tick()
    await answer(0, 200, 2)
    expect(sent()).toEqual(['PUT /a {"version":1}', 'PUT /a {"version":2}'])
  })

  test('a queue of the wrong kind is refused by name', async () => {
    const { client } = manualServer()
    await expect(mutate(client, { fn() {}, queue: true })).rejects.toThrow('queue must be')
  })
})

describe('time', () => {
  test.each(['PUT', 'PATCH', 'DELETE'])('a %s times out, and frees its queue', async (method) => {
    const { client, sent } = manualServer()
    const [first] = [1, 2].map(() => send(client, { url: '/a', method }))
    await tick(29_999)
    expect([first, sent().length]).toEqual([{}, 1])
    await tick(1)
    expect([first.error.name, sent().length]).toEqual(['TimeoutError', 2])
  })

  test.each([
    ['a POST', { method: 'POST' }],
    ['a file', { body: new Blob(['a']) }],
    ['a write with its own timeout', { timeout: Infinity }],
  ])('%s has no such limit', async (_, more) => {
    const { client } = manualServer()
    const outcome = send(client, { url: '/a', method: 'PUT', ...more })
    await tick(3_600_000)
    expect(outcome).toEqual({})
  })
})

describe("a request's own signal", () => {
  test('takes a write out of its queue at once', async () => {
    const { client, sent, answer, errors } = manualServer()
    const controller = new AbortController()
    send(client, { url: '/a', method: 'PUT' })
    const second = send(client, { url: '/a', method: 'PATCH', signal: controller.signal })
    send(client, { url: '/a', method: 'DELETE' })
    controller.abort()
    await tick()
    expect([second.error.name, sent()]).toEqual(['AbortError', ['PUT /a']])
    await answer(0)
    expect([sent(), errors]).toEqual([['PUT /a', 'DELETE /a'], []])
  })

  test('that has aborted already sends nothing', async () => {
    const { client, sent, errors } = manualServer()
    const outcome = send(client, { url: '/a', signal: AbortSignal.abort() })
    await tick()
    expect([outcome.error.name, sent(), errors]).toEqual(['AbortError', [], []])
  })

  test('that is a timeout is a failure', async () => {
    const { client, errors } = manualServer()
    const controller = new AbortController()
    send(client, { url: '/a', signal: controller.signal })
    await tick()
    controller.abort(new DOMException('Too slow', 'TimeoutError'))
    await tick()
    expect(errors).toMatchObject([{ kind: 'write', error: { name: 'TimeoutError' } }])
  })
})
