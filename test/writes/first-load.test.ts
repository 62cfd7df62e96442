import { describe, expect, test } from 'vitest'
import { cached } from '../cache/helpers'
import { add, begin, edit, mounted, setUp } from './helpers'

/** Begins a write that waits in its queue, so that no reply can include it. */
function editLater(client, target, updater) {
  begin(client, { queue: 'q' })
  return edit(client, target, updater, { queue: 'q' })
}

describe('an edit of an entry with no data', () => {
  test('waits for the first load, which it neither aborts nor holds back', async () => {
    const { client } = setUp()
    const list = await mounted(client, 'list')
    editLater(client, list, add('b'))
    expect(list.now()).toBeUndefined()
    await list.answer(['a'])
    expect(list.shown).toEqual([['a', 'b']])
  })

  test.each([
    ['includes', 2],
    ['lacks', 1],
  ])('does not show over a first load that %s its write, once that is sent', async (_, likes) => {
    const { client } = setUp()
    const post = await mounted(client, 'post')
    const write = edit(client, post, (likes) => likes + 1, { invalidates: [] })
    await post.answer(likes)
    expect(post.now()).toBe(likes)
    await write.succeed()
    await post.answer(2)
    expect(post.shown).toEqual([...new Set([likes, 2])])
  })

  test('reloads that first load after a success, with no invalidation asked for', async () => {
    const { client } = setUp()
    const list = await mounted(client, 'list')
    const write = edit(client, list, add('b'), { invalidates: [] })
    await list.answer(['a'])
    await write.succeed()
    expect(list.calls).toHaveLength(2)
  })

  test('starts the first load over if the write succeeds before it lands', async () => {
    const { client } = setUp()
    const list = await mounted(client, 'list')
    await edit(client, list, add('b'), { invalidates: [] }).succeed()
    await list.answer(['a'], list.calls[0])
    await list.answer(['a', 'b'], list.calls[1])
    expect(list.shown).toEqual([['a', 'b']])
  })

  test('leaves no entry behind if nothing loads it', async () => {
    const { client } = setUp()
    await edit(client, { query: '/never' }, add('b')).succeed()
    expect(cached(client)).toEqual([])
  })

  test.each([
    ['an array', (rows) => rows, add({ id: 2 })],
    ['a field', (items) => ({ items }), ({ items }) => ({ items: [{ id: 2 }, ...items] })],
    [
      'another row',
      (comments) => [{ id: 1, comments }],
      ([post]) => [{ ...post, comments: [...post.comments, { id: 2 }] }],
    ],
    [
      'another page',
      (rows) => ({ pages: [{ rows }, { rows: [] }] }),
      ({ pages: [first, last] }) => ({ pages: [first, { rows: [...last.rows, { id: 2 }] }] }),
    ],
  ])('does not add a row that the first load has brought, to %s', async (_, wrap, updater) => {
    const { client } = setUp()
    const list = await mounted(client, 'list')
    const write = edit(client, list, updater)
    await list.answer(wrap([{ id: 1 }, { id: 2 }]))
    await write.succeed()
    expect(list.shown).toEqual([wrap([{ id: 1 }, { id: 2 }])])
  })

  test('adds a row whose id is known only from another array', async () => {
    const { client } = setUp()
    const page = await mounted(client, 'page')
    editLater(client, page, (data) => ({ ...data, posts: [{ id: 1 }] }))
    await page.answer({ users: [{ id: 1 }], posts: [] })
    expect(page.now().posts).toEqual([{ id: 1 }])
  })

  test('adds a row that only another row holds already', async () => {
    const { client } = setUp()
    const posts = await mounted(client, 'posts')
    editLater(client, posts, ([first, second]) => [first, { ...second, tags: [{ id: 9 }] }])
    await posts.answer([
      { id: 1, tags: [{ id: 9 }] },
      { id: 2, tags: [] },
    ])
    expect(posts.now()[1].tags).toEqual([{ id: 9 }])
  })

  test('does not show a row under a made-up id beside the real one', async () => {
    const { client } = setUp()
    const list = await mounted(client, 'list')
    const confirm = (saved, _, update) => update(list.query, add(saved))
    const write = edit(client, list, add({ id: 'guess' }), { confirm })
    await list.answer([{ id: 7 }])
    await write.succeed({ id: 7 })
    expect(list.shown).toEqual([[{ id: 7 }]])
  })

  test('still outranks an earlier edit after it has succeeded', async () => {
    const { client } = setUp()
    const light = await mounted(client, 'light')
    const on = edit(client, light, () => 'on')
    await edit(client, light, () => 'off').succeed()
    await light.answer('off')
    await on.succeed()
    expect(light.shown).toEqual(['off'])
  })

  test('is not repeated over a load that began after it had succeeded', async () => {
    const { client } = setUp()
    const list = await mounted(client, 'list')
    editLater(client, list, add('a'))
    await edit(client, list, add('b')).succeed()
    await list.answer(['b'])
    expect(list.shown).toEqual([['b', 'a']])
  })
})

test('an entry that is removed under its edits gets the pending ones again', async () => {
  const { client } = setUp()
  const list = await mounted(client, 'list', [])
  editLater(client, list, add('a'))
  await edit(client, list, add('b')).succeed()
  client.remove(list.query)
  await Promise.resolve()
  await list.answer(['b'])
  expect(list.now()).toEqual(['b', 'a'])
})

test('a loaded row is not added again to an array that two fields share', async () => {
  const { client } = setUp()
  const page = await mounted(client, 'page')
  editLater(client, page, (data) => ({ ...data, shown: [...data.shown, { id: 2 }] }))
  const rows = [{ id: 1 }, { id: 2 }]
  await page.answer({ all: rows, shown: rows })
  expect(page.now().shown).toEqual(rows)
})

test('an edit applies to a first load whose rows refer to each other', async () => {
  const { client } = setUp()
  const users = await mounted(client, 'users')
  editLater(client, users, add({ id: 'new' }))
  const loaded = Array.from({ length: 8 }, (_, id) => ({ id }))
  for (const user of loaded) user.friends = [...loaded]
  await users.answer(loaded)
  expect(users.now()).toHaveLength(9)
})
