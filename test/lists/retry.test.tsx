import { expect, test } from 'vitest'
import { mountList } from './harness'

/** The same error each time, so that nothing can tell the failures apart by it. */
const error = new Error('down')

async function failAt(...actions) {
  const list = mountList()
  await list.loadPages(2)
  for (const action of actions) {
    await list.run(list.result.current[action])
    await list.run(() => list.calls.at(-1).reject(error))
  }
  list.calls.length = 0
  return list
}

test.each([
  [['fetchNext'], [3], 'a1 a2 a3'],
  [['fetchPrevious'], [0], 'a0 a1 a2'],
  [['refetch'], [1, 2], 'a1 a2'],
  [['fetchNext', 'refetch'], [1, 2], 'a1 a2'],
  [['refetch', 'fetchPrevious'], [0], 'a0 a1 a2'],
  [['fetchNext', 'retry', 'retry'], [3], 'a1 a2 a3'],
])('after a failed %j, retry loads %j at once', async (actions, cursors, items) => {
  const list = await failAt(...actions)
  await list.run(list.result.current.retry)
  for (let left = cursors.length; left; left--) await list.answer()
  expect(list.cursors()).toEqual(cursors)
  expect([list.items(), list.result.current.error]).toEqual([items, undefined])
})

test('retry repeats a failed first load', async () => {
  const list = mountList()
  await list.run(() => list.calls[0].reject(error))
  await list.run(list.result.current.retry)
  await list.answer()
  expect(list.items()).toBe('a1')
})

test('retry does nothing where nothing has failed', async () => {
  const list = await failAt()
  await list.run(list.result.current.retry)
  expect(list.calls).toEqual([])
})
