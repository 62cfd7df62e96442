import { mutate } from 'react-freshet'
import { expect, test, vi } from 'vitest'
import { manualApi, mountFetch, pass, step } from './helpers'

const KEEP = { keepPrevious: true }

/** A hook that has shown the rows of `a`, and now waits for `b`. */
async function moveOn(options = KEEP, clientOptions) {
  const api = manualApi(clientOptions)
  const hook = mountFetch(api.client, api.q('a'), options)
  await api.answer('a', [1, 2, 3])
  const before = { ...hook.result }
  await hook.update(api.q('b'), options)
  return { ...api, hook, before }
}

test('an optimistic update shows on the previous data, and so does its undoing', async () => {
  const { client, q, hook } = await moveOn()
  let refuse
  const remove = {
    fn: () => new Promise((_, reject) => (refuse = reject)),
    optimistic: (id, update) => update(q('a'), (rows) => rows.filter((row) => row !== id)),
  }
  await step(() => mutate(client, remove, 2).catch(() => {}))
  expect(hook.now()).toBe('success [1,3] placeholder')
  await step(() => refuse(Object.assign(new Error('no'), { status: 422 })))
  expect(hook.now()).toBe('success [1,2,3] placeholder')
})

test('the previous data keeps its identity and its updatedAt, through select too', async () => {
  const { hook, before } = await moveOn({ ...KEEP, select: (rows) => rows.slice(1) })
  expect(hook.result.data).toBe(before.data)
  expect(hook.result.updatedAt).toBe(before.updatedAt)
  expect(before.updatedAt).toBeGreaterThan(0)
})

test('the previous entry is never loaded, and is evicted only once it is off the screen', async () => {
  vi.useFakeTimers()
  const { client, q, names, answer, hook } = await moveOn(KEEP, { gcTime: 0 })
  await step(() => client.invalidate(['a']))
  await hook.update(q('c'), KEEP)
  await pass(1000)
  await step(() => client.set(q('a'), [9]))
  expect(hook.now()).toBe('success [9] placeholder')

  await answer('c', [4])
  await pass(1000)
  expect(hook.now()).toBe('success [4]')
  expect(names()).toEqual(['a', 'b', 'c'])
  expect(client.get(q('a'))).toBeUndefined()
})

test('a refetch of the previous entry is aborted', async () => {
  const { client, q, last, answer } = manualApi()
  const hook = mountFetch(client, q('a'), KEEP)
  await answer('a', 'A')
  await step(hook.result.refetch)
  await hook.update(q('b'), KEEP)
  expect(last('a').signal.aborted).toBe(true)
})

test('a previous entry that is removed does not come back', async () => {
  const { client, q, hook } = await moveOn()
  await step(() => client.remove(['a']))
  expect(hook.now()).toBe('loading')
  await step(() => client.set(q('a'), [9]))
  expect(hook.now()).toBe('loading')
})
