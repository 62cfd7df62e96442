// Work is counted in looks at a row, since time would make a test flaky.

import { createClient } from 'react-freshet/core'
import { expect, test } from 'vitest'
import { cacheOf } from '../../src/client'
import { createListObserver } from '../../src/lists'

/** A mounted list, `depth` pages deep, whose rows count how often their id is read. */
async function setUp(depth, idName) {
  const counter = { looks: 0, version: 0 }
  const rowOf = (id) =>
    new Proxy(
      { [idName]: id, version: counter.version },
      { get: (row, name) => (counter.looks++, row[name]) },
    )
  const page = (number) => ({
    key: [number],
    fn: () => Array.from({ length: 20 }, (_, at) => rowOf(number * 20 + at)),
  })
  const list = { key: ['feed'], initial: 0, page, next: (_, number) => number + 1 }
  const client = createClient({ staleTime: Infinity })
  await client.fetch(list, { pages: depth })
  const binding = createListObserver()(cacheOf(client), list)
  binding.commit()
  const edit = (isWanted) =>
    client.set(list, ({ pages, cursors }) => ({
      cursors,
      pages: pages.map((rows, at) =>
        isWanted(at) ? rows.with(0, { ...rows[0], isRead: true }) : rows,
      ),
    }))
  return { client, list, counter, edit, result: binding.read() }
}

const JOBS = {
  async 'one edit during a refetch'({ client, list, counter, edit }) {
    counter.version++
    const refetched = client.fetch(list, { staleTime: 0 })
    edit((at) => at === 0)
    expect((await refetched).pages[0][0]).toMatchObject({ isRead: true, version: 1 })
  },
  async 'one more page after an edit of each'({ edit, result }) {
    edit(() => true)
    await result.fetchNext()
  },
}

test.each(Object.keys(JOBS).flatMap((job) => ['id', '_id'].map((idName) => [job, idName])))(
  '%s costs what the data does, by %s',
  async (job, idName) => {
    async function looksFor(depth) {
      const world = await setUp(depth, idName)
      world.counter.looks = 0
      await JOBS[job](world)
      return world.counter.looks
    }
    expect(await looksFor(50)).toBeLessThanOrEqual(11 * (await looksFor(5)))
  },
)
