import { updateEntity } from 'react-freshet/entities'
import { describe, expect, test } from 'vitest'
import { setUp as setUpClient } from '../writes/helpers'
import { begin, edit, like, mounted, orders, setUp, subsets, tick } from './helpers'

const post = (likes, more?) => ({ id: 'p1', likes, ...more })
const likesOf = ({ shown }) => shown.map((data) => [data].flat()[0].likes)

describe.each(orders([0, 1, 2]))('three edits of an entity that end as %i, %i, %i', (...order) => {
  test.each(subsets([0, 1, 2]).map((failing) => [failing]))(
    'leave exactly the others in every query when %j fail',
    async (failing) => {
      const { client, change } = setUp({ '/list': [post(0)], '/post': post(0) })
      const writes = [1, 10, 100].map((n) => change('p1', ({ likes }) => ({ likes: likes + n })))
      let expected = 111
      for (const n of order) {
        if (failing.includes(n)) expected -= 10 ** n
        await (failing.includes(n) ? writes[n].fail() : writes[n].succeed())
        expect([client.get('/list'), client.get('/post')]).toEqual([
          [post(expected)],
          post(expected),
        ])
      }
    },
  )
})

describe('a query that loads while an edit is pending', () => {
  test.each([5, 6])('shows it once, whether its reply says %i', async (likes) => {
    const { client, change } = setUp({ '/post': post(5) })
    const write = change('p1', like)
    const list = await mounted(client, 'list', [post(likes)])
    await write.succeed(post(6))
    expect([likesOf(list), client.get('/post')]).toEqual([[6], post(6)])
  })

  test('rolls back with the rest', async () => {
    const { client, change } = setUp({ '/post': post(5) })
    const write = change('p1', like)
    const list = await mounted(client, 'list', [post(5)])
    await write.fail()
    expect([likesOf(list), client.get('/post')]).toEqual([[6, 5], post(5)])
  })

  test('does not repeat a later edit that had succeeded before it loaded', async () => {
    const { change, arrive } = setUp()
    change('p1', () => ({ isSaved: true }))
    await change('p1', (current) => ({ ...like(current), isSaved: false })).succeed()
    expect(await arrive(post(6, { isSaved: false }))).toEqual(post(6, { isSaved: false }))
  })

  test('shows as it was sent if no query held the entity before, since it may include the write', async () => {
    const { client, change } = setUp()
    change('p1', like)
    const load = client.fetch({ key: ['post'], fn: () => post(5) })
    expect(await load).toEqual(post(5))
  })
})

test('a successful edit beats a reply that was asked for before it ended', async () => {
  const { client, change } = setUp({ '/post': post(5) })
  const write = change('p1', like)
  const list = await mounted(client, 'list')
  await write.succeed()
  await list.answer([post(5)])
  expect([likesOf(list), client.get('/post')]).toEqual([[6], post(6)])
})

test('an updater sees every known field, and a copy takes only those it has', () => {
  const { client, change } = setUp({ '/a': post(5), '/b': { id: 'p1', title: 'Rain' } })
  change('p1', ({ title, likes }) => ({ title: `${title} (${likes})` }))
  expect([client.get('/a'), client.get('/b')]).toEqual([post(5), { id: 'p1', title: 'Rain (5)' }])
})

test('the fields that an edit leaves alone stay in step while it is pending', async () => {
  const { client, change, arrive } = setUp({ '/post': post(5, { title: 'old' }) })
  const write = change('p1', (current) => ({ ...current, ...like(current) }))
  await arrive(post(9, { title: 'new' }))
  expect(client.get('/post')).toEqual(post(6, { title: 'new' }))
  await write.fail()
  expect(client.get('/post')).toEqual(post(9, { title: 'new' }))
})

test('an edit holds back the reloads of its holders only', async () => {
  const { client, change } = setUp()
  const holder = await mounted(client, 'holder', post(5))
  const other = await mounted(client, 'other', { id: 'p2' })
  change('p1', like)
  void client.invalidate()
  await tick()
  expect([holder.calls.length, other.calls.length]).toEqual([1, 2])
})

test('an edit reaches a row that is itself a guess', async () => {
  const { client, change } = setUp()
  const list = await mounted(client, 'list', [])
  edit(client, list, (rows) => [...rows, post(0)])
  change('p1', like)
  expect(list.now()).toEqual([post(1)])
})

describe("a write's result", () => {
  test('replaces its own guess', async () => {
    const { client, change } = setUp({ '/post': post(5) })
    await change('p1', like).succeed(post(9))
    expect(client.get('/post')).toEqual(post(9))
  })

  test('does so for each write of a queue', async () => {
    const { client, change } = setUp({ '/post': post(5) })
    const writes = [0, 1].map(() => change('p1', like, { queue: 'q' }))
    await writes[0].succeed(post(9))
    await writes[1].succeed(post(10))
    expect(client.get('/post')).toEqual(post(10))
  })

  test.each(orders([0, 1]))('undoes no overlapping edit of its field: %i, %i', async (...order) => {
    const { client, change } = setUp()
    const detail = await mounted(client, 'post', post(0))
    const writes = [change('p1', like), change('p1', like)]
    // The server took the second write first.
    for (const n of order) await writes[n].succeed(post(2 - n))
    expect(likesOf(detail).slice(0, 3)).toEqual([0, 1, 2])
    expect(detail.now()).toEqual(post(2))
  })

  test.each(orders([0, 1]))('undoes no edit of another field: %i, %i', async (...order) => {
    const { client, change } = setUp({ '/post': post(0, { title: 'old' }) })
    const writes = [change('p1', { title: 'new' }), change('p1', like)]
    const results = [post(1, { title: 'new' }), post(1, { title: 'old' })]
    for (const n of order) {
      await writes[n].succeed(results[n])
      expect(client.get('/post')).toEqual(post(1, { title: 'new' }))
    }
  })

  test('undoes no edit that ended before the entity was known', async () => {
    const { client, change } = setUp()
    const [first, second] = [change('p1', like), change('p1', like)]
    await second.succeed()
    const detail = await mounted(client, 'post', post(2))
    await first.succeed(post(1))
    expect(likesOf(detail)).not.toContain(1)
  })

  test('may be applied by confirm', async () => {
    const { client, change } = setUp({ '/post': post(5), '/list': [post(5)] })
    const confirm = (likes, _, update) => updateEntity(update, 'p1', { likes })
    await change('p1', like, { confirm }).succeed(9)
    expect([client.get('/post'), client.get('/list')]).toEqual([post(9), [post(9)]])
  })
})

describe('an edit of one query', () => {
  test('reaches the others when it succeeds, and not before', async () => {
    const { client } = setUp({ '/list': [post(5)], '/post': post(5) })
    const write = edit(client, { query: '/post' }, (data) => ({ ...data, ...like(data) }))
    expect(client.get('/list')).toEqual([post(5)])
    await write.succeed()
    expect(client.get('/list')).toEqual([post(6)])
  })

  test('is not counted twice when another query brings it first', async () => {
    const { client, arrive } = setUp()
    const detail = await mounted(client, 'post', post(5))
    const write = edit(client, detail, (data) => ({ ...data, ...like(data) }))
    await arrive([post(6)])
    await write.succeed()
    expect(likesOf(detail)).toEqual([5, 6])
  })
})

describe('faults', () => {
  test('an updater that throws is reported, and changes nothing', async () => {
    const { client, change, errors } = setUp({ '/post': post(5) })
    await change('p1', () => JSON.parse('{')).succeed()
    expect([client.get('/post'), errors[0].kind]).toEqual([post(5), 'callback'])
  })

  test('an optimistic that throws halfway leaves no edit, in later loads either', async () => {
    const { client, arrive } = setUp({ '/post': post(5) })
    begin(client, {
      optimistic: (_, update) => (updateEntity(update, 'p1', like), JSON.parse('{')),
    })
    expect([client.get('/post'), await arrive(post(5))]).toEqual([post(5), post(5)])
  })

  test.each([
    [setUpClient, (update) => updateEntity(update, 'p1', {}), /needs syncEntities/],
    [setUp, () => updateEntity('p1', {}), /needs the update/],
    [setUp, (update) => updateEntity(update, 1, {}), /id must be a string/],
    [setUp, (update) => updateEntity(update, 'p1', null), /fields or a function/],
  ])('misuse %# is named', (start, optimistic, message) => {
    const { client, errors } = start()
    begin(client, { optimistic: (_, update) => optimistic(update) })
    expect(errors[0].error.message).toMatch(message)
  })
})

test('a guess that is copied into another query is undone there too', async () => {
  const { client, change } = setUp({ '/posts': [post(0)] })
  const write = change('p1', like)
  client.set('/posts/1', client.get('/posts')[0])
  expect([client.get('/posts'), client.get('/posts/1')]).toEqual([[post(1)], post(1)])
  await write.fail()
  expect([client.get('/posts'), client.get('/posts/1')]).toEqual([[post(0)], post(0)])
})
