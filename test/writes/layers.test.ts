import { dehydrate, NetworkError } from 'react-freshet/core'
import { describe, expect, test, vi } from 'vitest'
import { derived } from '../cache/helpers'
import { add, begin, edit, mounted, observe, orders, setUp, subsets, tick } from './helpers'

const NAMES = ['a', 'b', 'c']

describe.each(orders(NAMES))('three overlapping edits that end as %s, %s, %s', (...order) => {
  test.each(subsets(NAMES).map((failing) => [failing]))(
    'leave exactly the others when %j fail',
    async (failing) => {
      const { client } = setUp()
      const list = await mounted(client, 'list', [])
      const writes = Object.fromEntries(NAMES.map((name) => [name, edit(client, list, add(name))]))
      let expected = NAMES
      expect(list.now()).toEqual(expected)

      for (const name of order) {
        expect(list.calls).toHaveLength(1)
        const seen = list.shown.length
        if (failing.includes(name)) {
          await writes[name].fail()
          expected = expected.filter((other) => other !== name)
        } else await writes[name].succeed()
        expect(list.now()).toEqual(expected)
        expect(list.shown.slice(seen)).toEqual(failing.includes(name) ? [expected] : [])
      }
      expect(list.calls).toHaveLength(expected.length ? 2 : 1)
    },
  )

  test('show each confirmed item once, in the place of its guess', async () => {
    const { client } = setUp()
    const list = await mounted(client, 'list', [])
    const confirm = (saved, _, update) => update(list.query, add(saved))
    const writes = Object.fromEntries(
      NAMES.map((name) => [name, edit(client, list, add(name), { confirm })]),
    )
    for (const name of order) await writes[name].succeed(name.toUpperCase())
    expect(list.now()).toEqual(['A', 'B', 'C'])
    expect(list.shown.slice(3).map((items) => items.join('').toLowerCase())).toEqual([
      'abc',
      'abc',
      'abc',
      'abc',
    ])
  })
})

describe('a switch turned on and then off', () => {
  const events = orders(['on ends', 'off ends', 'early reply', 'poll'])
  test.each(events)('never shows on again: %s, %s, %s, %s', async (...order) => {
    const { client } = setUp()
    const light = await mounted(client, 'light', 'off')
    void light.refetch()
    const early = light.calls.at(-1)
    const confirm = (saved, _, update) => update(light.query, () => saved)
    const on = edit(client, light, () => 'on', { confirm })
    const off = edit(client, light, () => 'off', { confirm })
    let ended = 0
    const steps = {
      'on ends': () => on.succeed('on').then(() => ended++),
      'off ends': () => off.succeed('off').then(() => ended++),
      'early reply': () => light.answer('on', early),
      async poll() {
        void light.refetch()
        await light.answer(ended < 2 ? 'on' : 'off')
      },
    }
    for (const name of order) await steps[name]()
    expect(light.shown).toEqual(['off', 'on', 'off'])
  })

  test('stays off when only confirm edits it, and the replies cross', async () => {
    const { client } = setUp()
    const light = await mounted(client, 'light', 'off')
    const confirm = (saved, _, update) => update(light.query, () => saved)
    const [on, off] = [begin(client, { confirm }), begin(client, { confirm })]
    await off.succeed('off')
    await on.succeed('on')
    expect(light.shown).toEqual(['off'])
    expect(light.calls).toHaveLength(2)
  })
})

describe('an appended item', () => {
  test('stays from the reply until the reload lands, even if that fails', async () => {
    const { client } = setUp({ retry: 0 })
    const list = await mounted(client, 'list', ['a'])
    await edit(client, list, add('guess')).succeed()
    list.calls[1].reject(new Error('Down'))
    await tick()
    void list.refetch()
    await list.answer(['a', 'saved'])
    expect(list.shown).toEqual([['a'], ['a', 'guess'], ['a', 'saved']])
  })

  test('is not doubled by a reload that began before it', async () => {
    const { client } = setUp()
    const list = await mounted(client, 'list', ['a'])
    void list.refetch()
    const write = edit(client, list, add('b'))
    expect(list.calls[1].signal.aborted).toBe(true)
    await list.answer(['a', 'b'])
    await write.succeed()
    await list.answer(['a', 'b'])
    expect(list.shown).toEqual([['a'], ['a', 'b']])
  })

  test('is not doubled by confirm after a poll has brought it', async () => {
    const { client } = setUp()
    const list = await mounted(client, 'list', ['a'])
    const write = begin(client, { confirm: (saved, _, update) => update(list.query, add(saved)) })
    void list.refetch()
    await list.answer(['a', 'b'])
    await write.succeed('b')
    expect(list.now()).toEqual(['a', 'b'])
    expect(list.calls).toHaveLength(3)
  })

  test('is not doubled by a set that brings a row with its id', async () => {
    const { client } = setUp()
    const list = await mounted(client, 'list', [])
    edit(client, list, add({ id: 1, isGuess: true }))
    client.set(list.query, add({ id: 1 }))
    expect(list.now()).toEqual([{ id: 1 }])
  })

  test('may share its id with a row on purpose', async () => {
    const { client } = setUp()
    const list = await mounted(client, 'list', [{ id: 1 }])
    edit(client, list, add({ id: 1 }))
    expect(list.now()).toEqual([{ id: 1 }, { id: 1 }])
  })

  test('needs no reload with confirm and no invalidation', async () => {
    const { client } = setUp()
    const list = await mounted(client, 'list', [])
    const confirm = (saved, _, update) => update(list.query, add(saved))
    await edit(client, list, add('guess'), { confirm, invalidates: [] }).succeed('saved')
    expect(list.shown).toEqual([[], ['guess'], ['saved']])
    expect(list.calls).toHaveLength(1)
  })
})

describe('a pending edit', () => {
  test('holds back the reloads of its own entry only, and then reloads it once', async () => {
    const { client } = setUp()
    const list = await mounted(client, 'list', [])
    const other = await mounted(client, 'other', 1)
    const write = edit(client, list, add('a'))
    void client.invalidate()
    await tick()
    await list.refetch()
    await other.answer(2)
    expect([other.now(), list.calls.length]).toEqual([2, 1])
    await write.fail()
    expect(list.calls).toHaveLength(2)
  })

  test('does not make client.fetch wait', async () => {
    const { client } = setUp()
    const list = await mounted(client, 'list', [])
    edit(client, list, add('a'))
    expect(await client.fetch(list.query, { staleTime: 0 })).toEqual(['a'])
  })

  test('lies over what set writes', async () => {
    const { client } = setUp()
    const list = await mounted(client, 'list', [])
    const write = edit(client, list, add('guess'))
    client.set(list.query, add('set'))
    expect(list.now()).toEqual(['set', 'guess'])
    await write.fail()
    expect(list.now()).toEqual(['set'])
  })

  test('keeps its entry from eviction until it ends', async () => {
    const { client } = setUp({ gcTime: 100 })
    const query = { key: ['list'] }
    client.set(query, [])
    const write = edit(client, { query }, add('a'))
    await tick(1000)
    expect(client.get(query)).toEqual(['a'])
    await write.succeed()
    await tick(1000)
    expect(client.get(query)).toBeUndefined()
  })

  test('gives back the very same data when it fails', async () => {
    const { client } = setUp()
    const list = await mounted(client, 'list', [{ id: 1 }])
    const before = list.now()
    await edit(client, list, add({ id: 2 })).fail()
    expect(list.now()).toBe(before)
  })

  test('changes no identity when it succeeds, and runs its updater once', async () => {
    const { client } = setUp()
    const list = await mounted(client, 'list', [{ id: 1 }])
    const updater = vi.fn((rows) => [...structuredClone(rows), { id: 2 }])
    const write = edit(client, list, updater)
    const guessed = list.now()
    await write.succeed()
    expect(list.now()).toBe(guessed)
    expect(updater).toHaveBeenCalledOnce()
  })
})

test('update edits one entry, and update.all each entry of a match', async () => {
  const { client } = setUp()
  const urls = ['/todos', '/todos?page=2', '/todos/1', '/users']
  for (const url of urls) client.set(url, [])
  const write = begin(client, {
    optimistic(_, update) {
      update('/todos', add('one'))
      update.all('/todos', (list, { url }) => [...list, url])
    },
  })
  expect(urls.map(client.get)).toEqual([['one', '/todos'], ['/todos?page=2'], ['/todos/1'], []])
  await write.fail()
  expect(urls.map(client.get)).toEqual([[], [], [], []])
})

test('an update that is kept and called after its write has ended does nothing', async () => {
  const { client } = setUp()
  client.set('/n', 1)
  let kept
  await begin(client, { optimistic: (_, update) => (kept = update) }).succeed()
  kept('/n', () => 2)
  kept.all('/n', () => 3)
  expect(client.get('/n')).toBe(1)
})

test('overlapping edits may add one row to two groups', async () => {
  const { client } = setUp()
  const rota = await mounted(client, 'rota', [{ people: [] }, { people: [] }])
  const writes = [0, 1].map((day) => {
    const join = (days) => days.with(day, { people: [...days[day].people, { id: 1 }] })
    const confirm = (_, __, update) => update(rota.query, join)
    return edit(client, rota, join, { confirm, invalidates: [] })
  })
  for (const write of writes) await write.succeed()
  expect(rota.now()).toEqual([{ people: [{ id: 1 }] }, { people: [{ id: 1 }] }])
})

test.each(['invalidate', 'refetch'])(
  '%s does not wait for a pending edit, and the reload follows the write',
  async (method) => {
    const { client } = setUp()
    const list = await mounted(client, 'list', [])
    const write = edit(client, list, add('a'), { invalidates: [] })
    await (method === 'refetch' ? list.refetch() : client.invalidate())
    expect(list.calls).toHaveLength(1)
    await write.succeed()
    expect(list.calls).toHaveLength(2)
  },
)

describe('a query that is built on an edited entry', () => {
  async function editSource(options?) {
    const { client } = setUp({ retry: 0, ...options })
    const list = await mounted(client, 'list', ['a'])
    const upper = derived('upper', async (load) => (await load(list.query)).join('').toUpperCase())
    const top = derived('top', async (load) => `${await load(upper)}!`)
    observe(client, top)
    await tick()
    const write = edit(client, list, add('b'), { invalidates: [] })
    await tick()
    expect(client.get(top)).toBe('AB!')
    const saved = () => dehydrate(client).entries.map(({ data }) => data)
    return { client, list, top, write, saved }
  }

  test('loses the edit when the write is refused', async () => {
    const { client, top, write } = await editSource()
    await write.fail()
    expect(client.get(top)).toBe('A!')
  })

  test.each([true, false])('loses it though the source cannot reload (online: %s)', async (is) => {
    const onlineSource = { get: () => is, subscribe: () => () => {} }
    const { client, list, top, write } = await editSource({ onlineSource })
    await write.fail(new NetworkError('Lost'))
    list.calls.at(-1).reject(new NetworkError('Lost'))
    await tick()
    expect([list.now(), client.get(top)]).toEqual([['a'], 'A!'])
  })

  test('is dehydrated only once the write has succeeded', async () => {
    const { write, saved } = await editSource()
    expect(saved()).toEqual([['a']])
    await write.succeed()
    expect(new Set(saved())).toEqual(new Set([['a', 'b'], 'AB', 'AB!']))
  })

  test('is dehydrated once it has been set by hand', async () => {
    const { client, top, saved } = await editSource()
    client.set(top, 'mine')
    expect(saved()).toContain('mine')
  })
})
