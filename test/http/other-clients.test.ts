import { createTRPCUntypedClient, httpBatchLink, httpLink } from '@trpc/client'
import axios from 'axios'
import ky from 'ky'
import { createClient, mutate } from 'react-freshet/core'
import { outbox } from 'react-freshet/offline'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { holdMessages, memoryStore } from '../offline/stand-ins'
import { json, serve } from '../support/server'
import { failureOf } from './helpers'

const throwBody = async (url) => Promise.reject(await (await fetch(url)).json())
const trpc = (link) => (url) => createTRPCUntypedClient({ links: [link({ url })] }).mutation('save')
const trpcError = (httpStatus) => ({ error: { code: -32600, message: 'No', data: { httpStatus } } })

describe.each([
  ['axios', (url) => axios.get(url, { proxy: false }), () => ({})],
  ['ky', (url) => ky.get(url, { retry: 0 }), () => ({})],
  ['tRPC', trpc(httpLink), trpcError],
  ['tRPC in a batch', trpc(httpBatchLink), (status) => [trpcError(status)], 207],
  ['tRPC behind a proxy', trpc(httpLink), () => 'Refused'],
  ['a thrown body', throwBody, (status) => ({ status })],
  ['a thrown body with digits', throwBody, (status) => ({ status: `${status}` })],
  ['a thrown body with a statusCode', throwBody, (statusCode) => ({ status: 'error', statusCode })],
])('the status of an error of %s', (_, call, bodyOf, replyStatus?) => {
  async function start(status) {
    const { url, requests } = await serve((_, out) =>
      json(out, bodyOf(status), replyStatus ?? status),
    )
    return { client: createClient({ retry: 1, retryDelay: 0 }), fn: () => call(url), requests }
  }

  test.each([
    [400, 1],
    [503, 2],
  ])('decides retries: a %d is asked for %d times', async (status, count) => {
    const { client, fn, requests } = await start(status)
    await failureOf(client.fetch({ key: ['a'], fn }))
    expect(requests).toHaveLength(count)
  })

  test.each([
    [400, false],
    [504, true],
  ])('decides invalidation: after a %d it is %s', async (status, isInvalidated) => {
    const { client, fn } = await start(status)
    client.set('/a', 1)
    const events = []
    client.subscribe(({ type }) => events.push(type))
    await failureOf(mutate(client, { fn, invalidates: ['/a'] }))
    expect(events.includes('invalidate')).toBe(isInvalidated)
  })

  test('lets the outbox go on: after a 400 the write fails, and the next is sent', async () => {
    const { fn, requests } = await start(400)
    holdMessages()
    vi.stubGlobal('navigator', {})
    const client = createClient({ user: false, onError() {} })
    const mutations = { refused: { fn }, next: { fn: () => 'sent' } }
    const box = outbox(client, { mutations, store: memoryStore() })
    onTestFinished(box.stop)
    await box.ready
    const writes = [failureOf(mutate(client, mutations.refused)), mutate(client, mutations.next)]
    expect(box.unsent()).toHaveLength(2)
    expect(await Promise.all(writes)).toEqual([expect.any(Error), 'sent'])
    expect([requests.length, box.unsent()]).toEqual([1, []])
  })
})
