// An update costs what it changes. Work is counted in calls of `identify`, which sees each object
// that is looked at.

import { syncEntities, updateEntity } from 'react-freshet/entities'
import { describe, expect, test } from 'vitest'
import { setUp as setUpClient } from '../writes/helpers'
import { begin, like } from './helpers'

const range = (size) => Array.from({ length: size }, (_, index) => index)
/** The first five posts are by one author, and the rest by others. */
const post = (n, more?) => ({
  id: `p${n}`,
  likes: 0,
  tags: ['news'],
  author: { id: n >= 0 && n < 5 ? 'ann' : `u${n % 20}`, name: 'Ann' },
  ...more,
})

/** The calls of `identify` that `act` causes, beside a list of `size` posts. */
async function workOf(size, act) {
  const server = {}
  const fetch = async () => Response.json(server.reply)
  const { client, errors } = setUpClient({ fetch, baseUrl: 'http://127.0.0.1:1' })
  let calls = 0
  syncEntities(client, { identify: ({ id }) => (calls++, id) })
  let count = 0
  const world = {
    client,
    server,
    rows: () => client.get('/posts').rows,
    arrive: (data) => client.fetch({ key: [count++], fn: () => data }),
    change: (id, change) =>
      begin(client, { optimistic: (_, update) => updateEntity(update, id, change) }),
  }
  client.set('/posts', { rows: range(size).map((n) => post(n)) })
  calls = 0
  await act(world)
  expect(errors.filter(({ kind }) => kind !== 'write')).toEqual([])
  return calls
}

const editRows = (edit) => (data) => ({ rows: edit(data.rows) })

describe('the size of a holder makes no difference when', () => {
  test.each(
    Object.entries({
      async 'a row changes'({ arrive, rows }) {
        await arrive(post(7, { likes: 1 }))
        expect(rows()[7].likes).toBe(1)
      },
      async 'an author changes'({ arrive, rows }) {
        await arrive({ id: 'ann', name: 'Anna' })
        expect(rows().filter(({ author }) => author.name === 'Anna')).toHaveLength(5)
      },
      async 'a row gets another author'({ arrive, rows }) {
        await arrive({ id: 'p7', author: { id: 'ann' } })
        await arrive({ id: 'ann', name: 'Anna' })
        expect(rows()[7].author).toEqual({ id: 'ann', name: 'Anna' })
      },
      async 'a set adds a row at the top and drops the last'({ client, arrive, rows }) {
        client.set(
          '/posts',
          editRows((old) => [post(-1), ...old.slice(0, -1)]),
        )
        await arrive({ id: 'p-1', likes: 1 })
        expect(rows()[0].likes).toBe(1)
      },
      async 'a set reverses the rows'({ client, arrive, rows }) {
        client.set(
          '/posts',
          editRows((old) => old.toReversed()),
        )
        await arrive({ id: 'p0', likes: 1 })
        expect(rows().at(-1).likes).toBe(1)
      },
      async 'it reloads with one row changed'({ client, rows, server }) {
        const reply = structuredClone({ rows: rows() })
        reply.rows[7].likes = 1
        server.reply = reply
        await client.fetch('/posts', { staleTime: 0 })
        expect(rows()[7].likes).toBe(1)
      },
      async 'an entity is edited'({ change, rows }) {
        const writes = [change('p7', like), change('p8', like)]
        await writes[0].fail()
        await writes[1].succeed(post(8, { likes: 5 }))
        expect([rows()[7].likes, rows()[8].likes]).toEqual([0, 5])
      },
      async 'a row changes under an edit of the query'({ client, arrive, rows }) {
        const withoutFirst = editRows((old) => old.slice(1))
        const write = begin(client, { optimistic: (_, update) => update('/posts', withoutFirst) })
        await arrive(post(7, { likes: 1 }))
        await write.succeed()
        expect(rows()[6].likes).toBe(1)
      },
    }),
  )('%s', async (_, act) => {
    expect(await workOf(1000, act)).toBe(await workOf(100, act))
  })
})

test('a list that arrives has each object identified once, and each repeated copy no more', async () => {
  const rows = range(100).map((n) => post(n))
  expect(await workOf(0, ({ arrive }) => arrive(rows))).toBe(200)
})

describe('ten times as many cost at most about ten times as much:', () => {
  test.each(
    Object.entries({
      async 'detail replies beside their list'({ arrive, rows }, size) {
        await Promise.all(range(size).map((n) => arrive(post(n, { likes: 1, body: 'Text' }))))
        expect(rows().filter(({ likes }) => likes)).toHaveLength(size)
      },
      async 'pending edits of many rows'({ change, rows }, size) {
        range(size).forEach((n) => change(`p${n}`, like))
        expect(rows().filter(({ likes }) => likes)).toHaveLength(size)
      },
      async 'edits of many rows that succeed in turn'({ change, rows }, size) {
        const writes = range(size).map((n) => change(`p${n}`, like))
        for (const n of range(size)) await writes[n].succeed(post(n, { likes: 1 }))
        expect(rows().filter(({ likes }) => likes)).toHaveLength(size)
      },
      async 'pending edits of one row'({ change, rows }, size) {
        range(size).forEach(() => change('p0', like))
        expect(rows()[0].likes).toBe(size)
      },
    }),
  )('%s', async (_, act) => {
    const workAt = (size) => workOf(size, (world) => act(world, size))
    expect(await workAt(100)).toBeLessThan(11 * (await workAt(10)))
  })
})
