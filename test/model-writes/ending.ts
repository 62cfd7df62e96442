import { isDeepStrictEqual } from 'node:util'
import { flush } from '../model/run'
import { invariants } from './invariants'
import { DETAIL, NAMES } from './world'

/** Answers every call, and each that follows from one, until there is none. */
async function drain(world) {
  await flush()
  for (let count = 0; world.server.calls.length; count++) {
    if (count > 500) throw new Error('The requests never end')
    world.server.complete(0, 'ok')
    await flush()
    for (const invariant of invariants) invariant(world)
  }
}

/** Reloads only what a hook would: what has failed to load, or was not in use. */
async function showAll(world) {
  for (const name of NAMES) {
    if (world.failed.has(name)) void world.readers[name]?.refetch()
    world.show(name)
  }
  await drain(world)
}

function compare({ client, queries, server, check }, fields) {
  const feed = client.get(queries.feed)
  const pick = (data) => JSON.parse(JSON.stringify(data, fields))
  const pairs = {
    list: [client.get(queries.list), server.list()],
    detail: [client.get(queries.detail), server.find(DETAIL)],
    feed: [feed.pages, feed.cursors.map(server.page)],
  }
  for (const [name, [cached, served]] of Object.entries(pairs)) {
    const fault = `The ${name} ends as ${JSON.stringify(cached)}, not ${JSON.stringify(served)}`
    check(isDeepStrictEqual(pick(cached), pick(served)), fault)
  }
}

/** With no further reload, the cache agrees with the server on all that this client wrote. */
function writesHaveLanded(world) {
  compare(world, ['id', 'label', 'likes', 'rows', 'next'])
}

/** One reload brings what others wrote. With entities, that of the detail does for the list too. */
async function othersWritesLand(world) {
  void world.readers.detail.refetch()
  if (!world.hasEntities) void world.readers.list.refetch()
  await drain(world)
  compare(world, undefined)
}

export const ending = [drain, showAll, writesHaveLanded, othersWritesLand]
