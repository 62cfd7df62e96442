// A write's result may or may not include the writes that overlap it, so an edit that counts from
// one could stay wrong for as long as further edits follow.

import { describe, expect, test } from 'vitest'
import { begin, like, mounted, setUp } from './helpers'

const post = (likes) => ({ id: 'p1', title: 'Rain', likes })

describe.each([
  ['no query holds the entity', {}],
  ['a query holds the entity without the field', { '/titles': [{ id: 'p1', title: 'Rain' }] }],
])('when %s', (_, entries) => {
  test("a like that another write's result includes counts once", async () => {
    const { client, change } = setUp(entries)
    const first = change('p1', like)
    await begin(client).succeed(post(1))
    const second = change('p1', like)
    await first.succeed()
    const detail = await mounted(client, 'post', post(1))
    await second.succeed()
    expect(detail.shown).toEqual([post(2)])
  })

  test("a like that another write's result lacks still counts", async () => {
    const { client, change } = setUp(entries)
    // Keeps what the result tells from being forgotten.
    begin(client)
    const other = begin(client)
    await change('p1', like).succeed()
    await other.succeed(post(0))
    change('p1', like)
    expect((await mounted(client, 'post', post(1))).shown).toEqual([post(2)])
  })

  test('the other fields of that result still outrank an older load', async () => {
    const { client, change } = setUp(entries)
    const detail = await mounted(client, 'post')
    change('p1', like)
    await begin(client).succeed({ ...post(1), title: 'Sun' })
    await detail.answer(post(0))
    expect(detail.shown).toEqual([{ ...post(1), title: 'Sun' }])
  })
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
  expect([detail.now().tags, errors]).toEqual([['new'], []])
})
