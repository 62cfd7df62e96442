// A write's result may or may not include the writes that overlap it, so an edit that counts from
// one could stay wrong for as long as further edits follow.

import { describe, expect, test } from 'vitest'
import { begin, like, mounted, setUp } from './helpers'

const post = (likes) => ({ id: 'p1', title: 'Rain', likes })

describe.each([
  ['no query holds the entity', {}],
  ['a query holds the entity without the field', { '/titles': [{ id: 'p1', title: 'Rain' }] }],
])('when %s', (_, entries) => {
  test.each([0, 1])(
    'a like beside a result that says %i ends as the server has it',
    async (likes) => {
      const { client, change } = setUp(entries)
      const detail = await mounted(client, 'post')
      const liking = change('p1', like)
      await begin(client).succeed({ ...post(likes), title: 'Sun' })
      await detail.answer(post(0))
      await liking.succeed()
      await detail.answer({ ...post(1), title: 'Sun' })
      expect(detail.now()).toEqual({ ...post(1), title: 'Sun' })
      expect(detail.shown.filter(({ likes }) => likes > 1)).toEqual([])
    },
  )

  test('a first load that includes a like does not show it twice', async () => {
    const { client, change } = setUp(entries)
    const detail = await mounted(client, 'post')
    change('p1', like)
    await detail.answer(post(2))
    expect(detail.shown).toEqual([post(2)])
  })
})

test('a result that another write may have overtaken has its holders refetch', async () => {
  const { client, change } = setUp()
  const detail = await mounted(client, 'post', post(0))
  const slow = begin(client)
  await change('p1', like).succeed()
  await slow.succeed(post(5))
  expect([detail.now(), detail.calls.length]).toEqual([post(1), 2])
  await detail.answer(post(6))
  expect(detail.now()).toEqual(post(6))
})

test('the result of the last like in a queue outranks an older load', async () => {
  const { client, change } = setUp()
  const detail = await mounted(client, 'post')
  const writes = [0, 1].map(() => change('p1', like, { queue: 'q' }))
  await writes[0].succeed(post(1))
  await writes[1].succeed(post(2))
  await detail.answer(post(0))
  expect(detail.shown).toEqual([post(2)])
})

test('a result that lacks what a pending edit reads causes no error', async () => {
  const { client, change, errors } = setUp()
  change('p1', ({ tags }) => ({ tags: [...tags, 'new'] }))
  await begin(client).succeed({ id: 'p1' })
  const detail = await mounted(client, 'post', { id: 'p1', tags: [] })
  expect([detail.now().tags, errors]).toEqual([[], []])
})
