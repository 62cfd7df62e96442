import { createClient } from 'react-freshet/core'
import { syncEntities } from 'react-freshet/entities'
import { cacheOf, createListObserver, mount, Observer } from '../../src/client'
import { createSwitch } from '../cache/switch'
import { createServer, TOP } from './server'

export const NAMES = ['list', 'feed', 'detail']
export const POLL_INTERVAL = 1000
/** The todo of the detail query. */
export const DETAIL = 5

/**
 * A client that reads one table through a polled list, an infinite feed and a detail query.
 * `mode` is how fields are edited: `queries`, the same with entities in step, or `entities`.
 */
export function createWorld(mode) {
  const faults = []
  const check = (holds, fault) => void (holds || faults.push(fault))
  const server = createServer()
  const client = createClient({
    staleTime: 0,
    gcTime: Infinity,
    retry: 0,
    focusSource: createSwitch(),
    onlineSource: createSwitch(),
    onError: (error, { kind }) => check(kind !== 'callback', `Reported: ${error.stack}`),
  })
  const hasEntities = mode !== 'queries'
  if (hasEntities) syncEntities(client, { identify: ({ id }) => id && `todo:${id}` })

  /** Every write so far, with its `state`: `pending`, or `ok`, `refused` or `lost` once answered. */
  const writes = []
  /** For each query, the fewest votes that it may show for the detail's todo. */
  const floors = { list: 0, detail: 0 }

  /** The floor that each query's current load sets when it lands, unless it overlaps a write. */
  const offers = {}

  function read(name, run) {
    const isQuiet = writes.every(({ state }) => state !== 'pending')
    offers[name] = isQuiet && { votes: server.find(DETAIL).votes, writeCount: writes.length }
    return server.call(run)
  }

  function raiseFloors(name) {
    if (offers[name]?.writeCount !== writes.length) return
    for (const other of hasEntities ? ['list', 'detail'] : [name]) {
      floors[other] = Math.max(floors[other], offers[name].votes)
    }
  }

  const queries = {
    list: {
      key: ['list'],
      fn: () => read('list', server.list),
      refetchInterval: POLL_INTERVAL,
    },
    detail: {
      key: ['detail'],
      fn: () => read('detail', () => server.find(DETAIL)),
    },
    feed: {
      key: ['feed'],
      initial: TOP,
      page: (before) => ({
        key: ['page', before],
        fn: () => server.call(() => server.page(before)),
      }),
      next: ({ next }) => next,
    },
  }

  /** The documented limit: rows that are loaded under a `likes + 1` may include it already. */
  function noteDoubts() {
    const oldestPending = writes.findIndex((write) => !write.hasEnded)
    for (const write of oldestPending < 0 ? [] : writes.slice(oldestPending)) {
      write.mayCountTwice ||= write.isApplied && !write.wasKnown
    }
  }

  /** The queries whose last load has failed. */
  const failed = new Set()
  /** The queries whose current load brings rows for the first time. */
  const growing = new Set()
  client.subscribe(({ type, entry, reason, mutation }) => {
    const name = entry?.key[0]
    if (type === 'load') {
      // One more page makes up for no failed reload.
      if (reason !== 'page') failed.delete(name)
      if (reason === 'page' || entry.data === undefined) growing.add(name)
      else growing.delete(name)
    } else if (type === 'success') {
      raiseFloors(name)
      if (growing.has(name)) noteDoubts()
    } else if (type === 'error') failed.add(name)
    else if (type.startsWith('mutate-')) mutation.variables.hasEnded = true
  })

  const readers = {}
  const unmountProvider = mount(cacheOf(client))
  return {
    faults,
    check,
    client,
    server,
    queries,
    readers,
    writes,
    floors,
    failed,
    mode,
    hasEntities,
    /** The rows that a query shows, if it has data. */
    rowsOf(name) {
      const data = client.get(queries[name])
      return data && (name === 'feed' ? data.pages.flatMap(({ rows }) => rows) : [data].flat())
    },
    show(name) {
      readers[name] ??= (name === 'feed' ? mountFeed : mountQuery)(cacheOf(client), queries[name])
    },
    hide(name) {
      readers[name]?.unmount()
      delete readers[name]
    },
    beginStep() {},
    dispose: unmountProvider,
  }
}

function mountQuery(cache, query) {
  const observer = new Observer()
  const unmount = observer.subscribe(() => {})
  observer.commit(observer.viewFor(cache, query, undefined), query, undefined)
  return { unmount, refetch: observer.refetch }
}

function mountFeed(cache, list) {
  const { subscribe, read, commit, watch } = createListObserver()(cache, list)
  const { refetch, fetchNext } = read()
  const unsubscribe = subscribe(() => {})
  commit()
  const stopWatching = watch()
  return { refetch, fetchNext, unmount: () => (unsubscribe(), stopWatching()) }
}
