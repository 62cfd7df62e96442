import { useEffect, useState } from 'react'
import { createClient, useDashboard, useFetch, useInfiniteFetch } from 'react-freshet'
import { beforeEach, expect, test, vi } from 'vitest'
import { mount } from '../support/mount'
import { manualApi, mountFetch, pass, summary } from './helpers'

beforeEach(() => {
  vi.useFakeTimers()
  vi.spyOn(console, 'warn').mockImplementation(() => {})
})

/** Mounts a hook against a server that answers in 30 ms, and lets three seconds pass. */
async function run(useHook, status = 200) {
  const fetch = vi.fn(async (url) => {
    await new Promise((resolve) => setTimeout(resolve, url.includes('slow') ? 60 : 30))
    return { ok: status < 400, status, text: async () => '[1]' }
  })
  const hook = mount(createClient({ fetch, retry: 0 }), useHook, { read: summary })
  const wait = async () => {
    for (let count = 0; count < 100; count++) await pass(30)
  }
  await wait()
  return { hook, fetch, wait }
}

const moving = () => ({ url: '/metrics', params: { a: 1, until: new Date(), z: 1 } })
const read = ({ request }) => request('/metrics')
const errorOf = (part) => `error (A query's ${part} changes on each render)`

test.each([
  ['params.until', moving],
  ['params.t', () => `/metrics?a=1&t=${Date.now()}`],
  ['url', () => `/metrics/${Date.now()}`],
  ['body.range.to', () => ({ url: '/metrics', body: { range: { from: 1, to: new Date() } } })],
  ['headers.x-id', () => ({ url: '/metrics', headers: { 'x-id': `${Date.now()}` } })],
  ['key.1.at', () => ({ key: ['metrics', { at: Date.now() }], fn: (context) => read(context) })],
])('a query whose %s changes on each render stops, and says so', async (part, queryOf) => {
  const { hook, fetch } = await run(() => useFetch(queryOf()))
  expect(hook.now()).toBe(errorOf(part))
  expect(hook.result.fetching).toBe(false)
  expect(fetch).toHaveBeenCalledTimes(5)
})

test.each([
  ['with keepPrevious', () => useFetch(moving(), { keepPrevious: true }), 200],
  ['when every load fails', () => useFetch(moving()), 404],
  ['in a dashboard', () => useDashboard(['/other', moving()]).sections[1], 200],
])('it stops %s too', async (_, useHook, status) => {
  const { hook, fetch } = await run(useHook, status)
  expect(hook.now()).toBe(errorOf('params.until'))
  expect(fetch.mock.calls.length).toBeLessThan(8)
})

const slow = () => ({ ...moving(), url: '/slow' })

test.each([
  ['two hooks', () => ({ ...useFetch(moving()), ...useFetch(slow()) })],
  ['a dashboard of two', () => ({ status: useDashboard([moving(), slow()]).status })],
])('%s in one component do not keep starting each other', async (_, useHook) => {
  const { hook, fetch, wait } = await run(useHook)
  const { length } = fetch.mock.calls
  await wait()
  expect(fetch).toHaveBeenCalledTimes(length)
  expect(hook.now()).toMatch(/^error/)
})

test('replies that change nothing on screen are not missed', async () => {
  const { client, q, answer, calls } = manualApi()
  const combine = ([section]) => section.data?.length > 100
  const useAlarm = (id) => useDashboard([q(id)], { combine }).combined
  const hook = mount(client, useAlarm, { args: [0], read: String })
  for (let at = 0; at < 20; at++) {
    await answer(at, 'data')
    await hook.update(at + 1)
  }
  expect(calls).toHaveLength(21)
})

test('a list stops too', async () => {
  const list = () => ({ key: [Date.now()], initial: 1, page: () => '/a', next: () => null })
  const { hook, fetch } = await run(() => useInfiniteFetch(list()))
  expect(hook.now()).toBe(errorOf('key.0'))
  expect(fetch).toHaveBeenCalledTimes(5)
})

test('an effect that answers the error with a render does not start it again', async () => {
  const { fetch } = await run(() => {
    const result = useFetch(moving())
    const [, setToasts] = useState(0)
    const { error } = result
    useEffect(() => void (error && setTimeout(() => setToasts((count) => count + 1), 5)), [error])
    return result
  })
  expect(fetch.mock.calls.length).toBeLessThan(7)
})

test('the hook recovers when its query holds still', async () => {
  const { hook, wait } = await run((query = moving()) => useFetch(query))
  await hook.update('/metrics')
  await wait()
  expect(hook.now()).toBe('success [1]')
  await hook.update('/next')
  expect(hook.now()).toBe('loading')
})

test.each([
  ['before', false],
  ['after', true],
])('a query that changes any number of times %s its reply is no error', async (_, isAnswered) => {
  const { client, q, answer } = manualApi()
  const hook = mountFetch(client, q(0))
  for (let at = 0; at < 20; at++) {
    if (isAnswered) await answer(at, 'data')
    await hook.update(q(at + 1))
  }
  await answer(20, 'last')
  expect(hook.now()).toBe('success last')
  expect(hook.renders.join()).not.toContain('error')
})
