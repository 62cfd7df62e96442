import { createClient, mutate } from 'react-freshet/core'
import { syncEntities, updateEntity } from 'react-freshet/entities'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { until } from './helpers'

const ROWS = [
  { id: 1, likes: 0 },
  { id: 2, likes: 0 },
]

/** A client whose server sends `server.body`. `work` counts what was done to replies. */
function start() {
  const server = { body: JSON.stringify(ROWS), headers: {}, gate: undefined, calls: 0 }
  const work = { parsed: 0, validated: 0, read: 0 }
  const fetch = async () => {
    server.calls++
    await server.gate
    return new Response(server.body, { headers: server.headers })
  }
  const parse = (text) => (work.parsed++, JSON.parse(text))
  const client = createClient({
    baseUrl: 'http://127.0.0.1:1',
    fetch,
    parse,
    staleTime: 0,
    retry: 0,
  })
  return { client, server, work }
}

test('the same bytes are not parsed, validated or compared again', async () => {
  const { client, server, work } = start()
  const watch = (row) => new Proxy(row, { get: (target, name) => (work.read++, target[name]) })
  const schema = z.any().transform((rows) => (work.validated++, rows.map(watch)))
  const query = { url: '/rows', schema }
  const first = await client.fetch(query)
  work.read = 0

  for (let poll = 0; poll < 3; poll++) expect((await client.fetch(query)) === first).toBe(true)
  expect([server.calls, work]).toEqual([4, { parsed: 1, validated: 1, read: 0 }])

  server.body = server.body.replace('0', '1')
  expect((await client.fetch(query))[0].likes).toBe(1)
  expect(work).toMatchObject({ parsed: 2, validated: 2 })
})

test('such a reply still makes the data fresh', async () => {
  const { client, server } = start()
  await client.fetch('/rows')
  await client.invalidate()
  for (let count = 0; count < 2; count++) await client.fetch('/rows', { staleTime: 60_000 })
  expect(server.calls).toBe(2)
})

describe('the same bytes bring back the served data after', () => {
  const liked = (rows) => rows.map((row) => ({ ...row, likes: 9 }))
  const write = (client, confirm) =>
    mutate(client, { fn: () => 1, confirm: (_, __, update) => confirm(update) })
  const identify = ({ id }) => id && `row:${id}`

  test.each([
    ['a set', (client) => client.set('/rows', [])],
    ['an updater', (client) => client.set('/rows', liked)],
    ["a write's edit", (client) => write(client, (update) => update('/rows', liked))],
    [
      'an entity update',
      (client) => write(client, (update) => updateEntity(update, 'row:1', { likes: 9 })),
    ],
    ["another entry's newer copy of a row", (client) => client.set('/rows/1', { id: 1, likes: 9 })],
    ['a removal', (client) => client.remove()],
    ['a clear', (client) => client.clear()],
  ])('%s', async (_, change) => {
    const { client, work } = start()
    syncEntities(client, { identify })
    for (let count = 0; count < 2; count++) await client.fetch('/rows')
    expect(work.parsed).toBe(1)
    await change(client)
    expect(client.get('/rows')).not.toEqual(ROWS)
    expect(await client.fetch('/rows')).toEqual(ROWS)
  })

  test.each([
    ['an updater', (client) => client.set('/rows', liked)],
    ['an entity update', (client) => client.set('/rows/1', { id: 1, likes: 9 })],
  ])('%s that was merged into the last reply', async (name, change) => {
    const { client, server } = start()
    if (name.includes('entity')) syncEntities(client, { identify })
    await client.fetch('/rows')
    let open
    server.gate = new Promise((resolve) => (open = resolve))
    const reload = client.fetch('/rows')
    await until(() => server.calls === 2)
    change(client)
    open()
    expect((await reload)[0].likes).toBe(9)
    expect(await client.fetch('/rows')).toEqual(ROWS)
  })
})

test('another schema, or none, sees the body for itself', async () => {
  const { client } = start()
  const count = z.any().transform((rows) => rows.length)
  expect(await client.fetch({ url: '/rows', schema: count })).toBe(2)
  expect(await client.fetch('/rows')).toEqual(ROWS)
  for (let round = 0; round < 2; round++) {
    await expect(client.fetch({ url: '/rows', schema: z.string() })).rejects.toThrow('Invalid data')
  }
})

test('another charset makes other text of the same bytes', async () => {
  const { client, server } = start()
  server.body = 'é'
  expect(await client.fetch({ url: '/a', as: 'text' })).toBe('é')
  server.headers = { 'content-type': 'text/plain; charset=gbk' }
  expect(await client.fetch({ url: '/a', as: 'text' })).toBe('茅')
})

test('headers that were asked for are new, beside the same body', async () => {
  const { client, server, work } = start()
  const query = { url: '/rows', withHeaders: ['x-total-count'] }
  const { body } = await client.fetch(query)
  server.headers = { 'x-total-count': '7' }
  const reply = await client.fetch(query)
  expect([reply.body === body, reply.headers, work.parsed]).toEqual([true, server.headers, 1])
})
