import { Activity } from 'react'
import { flushSync } from 'react-dom'
import { createClient, useFetch, useIsFetching } from 'react-freshet'
import { expect, test } from 'vitest'
import { mount } from '../support/mount'
import { isBefore19, manualApi, mountFetch, renderWith, step } from './helpers'

const mountCount = (client, match) =>
  mount(client, useIsFetching, { args: [match], read: (count) => count })

test('it counts entries, not readers, however their loads end', async () => {
  const { client, q, answer, fail } = manualApi()
  const count = mountCount(client)
  const hooks = ['a', 'a', 'b', 'c', 'd'].map((name) => mountFetch(client, q(name)))
  await answer('a', 'A')
  await fail('b')
  await step(() => client.cancel(['c']))
  await hooks[4].unmount()
  expect(count.renders).toEqual([0, 1, 2, 3, 4, 3, 2, 1, 0])
})

test('a load that is replaced does not make it dip, and clear counts afresh', async () => {
  const { client, q } = manualApi()
  const hook = mountFetch(client, q('a'))
  void client.prefetch(q('b'))
  const count = mountCount(client)
  await step(hook.result.refetch)
  await step(() => client.invalidate(['a']))
  await step(client.clear)
  expect(count.renders).toEqual([2, 1])
})

test('a reload that clear forgets before it began is no longer counted', async () => {
  const { client, q, answer } = manualApi()
  const Reader = () => void useFetch(q('a'))
  const page = renderWith(client, <Reader />)
  await answer('a', 'A')
  const count = mountCount(client)
  await step(() => {
    void client.invalidate()
    flushSync(() => page.rerender(null))
    client.clear()
  })
  expect(count.now()).toBe(0)
})

test.each([
  ['a string', () => 'a'],
  ['a key prefix', () => ['a']],
  ['a query', () => ({ key: ['a'] })],
  ['a tag', () => ({ tag: 'mine' })],
  ['a predicate', () => (entry) => entry.key[0] === 'a'],
])('%s, written inline, counts only what it matches', async (_, matchOf) => {
  const { client, q, answer } = manualApi()
  const count = mount(client, () => useIsFetching(matchOf()), { read: (count) => count })
  mountFetch(client, q('b'))
  mountFetch(client, { ...q('a'), tags: ['mine'] })
  await answer('b', 'B')
  await answer('a', 'A')
  expect(count.renders).toEqual([0, 1, 0])
})

test('another match or client is counted in the same render', async () => {
  const { client, q } = manualApi()
  mountFetch(client, q('a'))
  const count = mountCount(client, ['b'])
  await count.update(['a'])
  await count.switchClient(createClient())
  expect(count.renders).toEqual([0, 1, 0])
})

test('it sees a load that began between its render and its effects', () => {
  const { client, q } = manualApi()
  const Child = () => void useFetch(q('a'))
  const Bar = () => (
    <>
      {useIsFetching()}
      <Child />
    </>
  )
  expect(renderWith(client, <Bar />).text()).toBe('1')
})

test.skipIf(isBefore19)('it catches up on return from a hidden Activity', async () => {
  const { client, q } = manualApi()
  const Count = ({ label }) => `${label} ${useIsFetching()}`
  const page = renderWith(
    client,
    <Activity>
      <Count label="first" />
    </Activity>,
  )
  const count = <Count label="second" />
  await page.show(<Activity mode="hidden">{count}</Activity>)
  void client.prefetch(q('a'))
  await page.show(<Activity>{count}</Activity>)
  expect(page.text()).toBe('second 1')
})
