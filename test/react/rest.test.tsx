// After two failed loads in a row an entry rests, and only what the user asks for loads it sooner.

import { fireEvent, screen } from '@testing-library/react'
import { useEffect } from 'react'
import { createClient, FetchBoundary, useInfiniteFetch } from 'react-freshet'
import { beforeEach, expect, test, vi } from 'vitest'
import { mount } from '../support/mount'
import { mount as mountTree, Show } from '../suspense/helpers'
import { expectErrorReports, manualApi, mountFetch, pass, step, summary } from './helpers'

beforeEach(() => void vi.useFakeTimers())

const refuse = async () => {
  await new Promise((resolve) => setTimeout(resolve, 20))
  throw Object.assign(new Error('Forbidden'), { status: 403 })
}

async function passInSteps(ms) {
  for (let left = ms; left > 0; left -= 20) await pass(20)
}

/** A query that has failed three times, whose hook has gone. It rests for two seconds. */
async function failedThrice() {
  const api = manualApi()
  const hook = mountFetch(api.client, api.q('a'))
  await api.fail('a')
  for (let count = 0; count < 2; count++) {
    await step(hook.result.refetch)
    await api.fail('a')
  }
  await hook.unmount()
  return api
}

test('a hook that mounts during a rest loads when that ends', async () => {
  const { client, q, calls, answer } = await failedThrice()
  const [hook] = [mountFetch(client, q('a')), mountFetch(client, q('a'))]
  await pass(1999)
  expect([hook.now(), calls.length]).toEqual(['error (a failed)', 3])
  await pass(1)
  await answer('a', 'A')
  await pass(60_000)
  expect([hook.now(), calls.length]).toEqual(['success A', 4])
})

test.each([
  ['has gone', (hook) => hook.unmount(), 3],
  ['is disabled', (hook, { q }) => hook.update(q('a'), { enabled: false }), 3],
  [
    'has loaded meanwhile',
    async (hook, { fail }) => {
      await step(hook.result.refetch)
      await fail('a')
    },
    4,
  ],
])('it does not if it %s', async (_, change, count) => {
  const api = await failedThrice()
  await change(mountFetch(api.client, api.q('a')), api)
  await pass(60_000)
  expect(api.calls).toHaveLength(count)
})

test('an effect that keeps asking for a page that fails backs off', async () => {
  const second = vi.fn(refuse)
  const list = {
    key: ['feed'],
    initial: 1,
    page: (page) => ({ key: [page], fn: page > 1 ? second : () => 'first' }),
    next: (_, page) => (page > 1 ? null : 2),
  }
  const useFeed = () => {
    const result = useInfiniteFetch(list)
    const { hasNext, fetchingNext, fetchNext } = result
    useEffect(() => void (hasNext && !fetchingNext && fetchNext()))
    return result
  }
  const hook = mount(createClient(), useFeed, { read: summary })
  await passInSteps(2000)
  expect(second).toHaveBeenCalledTimes(3)
  expect(hook.result.error.message).toBe('Forbidden')

  second.mockResolvedValue('second')
  await step(hook.result.retry)
  expect(hook.result.pages).toEqual(['first', 'second'])
  await pass(60_000)
  expect(second).toHaveBeenCalledTimes(4)
})

test('a prefetch in the render of a layout does not keep an error from showing', async () => {
  expectErrorReports()
  const client = createClient()
  const query = { key: ['page'], fn: vi.fn(refuse) }
  function Layout() {
    void client.prefetch(query)
    return <Show query={query} />
  }
  const renderError = (error, retry) => <button onClick={retry}>{error.message}</button>
  const page = await mountTree(
    client,
    <FetchBoundary fallback="loading" renderError={renderError}>
      <Layout />
    </FetchBoundary>,
  )
  await passInSteps(4000)
  expect(page.text()).toBe('Forbidden')
  expect(query.fn).toHaveBeenCalledTimes(2)

  query.fn.mockResolvedValue('data')
  await step(() => fireEvent.click(screen.getByText('Forbidden')))
  expect(page.text()).toBe('data')
})
