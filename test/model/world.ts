import { createClient } from 'react-freshet/core'
import { createSwitch } from '../cache/switch'
import { createLedger } from './ledger'
import { createServer } from './server'

/** What each query loads before its own request. The inner lists load in parallel. */
const GRAPH = { a: [], b: [], pair: [['a'], ['b']], top: [['pair', 'a']] }
/** The diamond's base is always stale, which tempts its dependents to reload each other. */
const STALE_TIMES = { a: 0 }

export const NAMES = Object.keys(GRAPH)
export const STALE_TIME = 500
export const RETRY_DELAY = 100
export const GC_TIME = 5000
export const POLL_INTERVAL = 1000

/** A query, and all that may load it. */
export function withDownstream(name) {
  const users = NAMES.filter((user) => GRAPH[user].flat().includes(name))
  return [name, ...users.flatMap(withDownstream)]
}

/**
 * A client, its surroundings and its ledger. `createDriver(world)` supplies the mounted readers:
 * `{ show(slot), read(slot), refetch(slot), dispose() }`, where `show` makes a slot's reader agree
 * with `world.slots[slot]`.
 */
export function createWorld(scheduler, createDriver) {
  const faults = []
  const check = (holds, fault) => void (holds || faults.push(fault))
  const focus = createSwitch()
  const online = createSwitch()
  const client = createClient({
    staleTime: STALE_TIME,
    gcTime: GC_TIME,
    retry: 1,
    retryDelay: RETRY_DELAY,
    focusSource: focus,
    onlineSource: online,
    onError: (error, { kind }) => check(kind === 'read', `Reported: ${error}`),
  })
  const server = createServer(scheduler)
  /** What each mounted reader reads: `{ name, options }`. */
  const slots = []
  /** Every `client.fetch` and `load()` so far. */
  const calls = []
  const isMounted = (name) => slots.some((slot) => slot?.name === name)
  const ledger = createLedger(NAMES, isMounted)

  const world = {
    faults,
    check,
    client,
    server,
    ledger,
    focus,
    online,
    slots,
    calls,
    isMounted,
    /** How many promises of `invalidate` and `refetch` are unsettled. */
    promises: 0,
    queries: Object.fromEntries(
      NAMES.map((name) => [
        name,
        {
          key: [name],
          staleTime: STALE_TIMES[name],
          fn: (context) => runQuery(world, name, context),
        },
      ]),
    ),
    /** What has happened in the current step. */
    step: undefined,

    beginStep(commands) {
      ledger.superseded.clear()
      world.step = {
        commands,
        firstRequest: server.requests.length,
        unanswered: server.requests.filter((sent) => !sent.status),
        /** The aborted requests, each with those who were reading it. */
        aborts: [],
        /** The entries whose awaiters may get an AbortError. */
        cancelled: new Set(),
        /** The entries whose due load `cancel` has called off. */
        excused: new Set(),
        landed: new Set(),
        wasRunning: NAMES.filter((name) => server.live(name).length),
      }
    },
    waiting: (name) =>
      calls.filter((call) => call.name === name && call.isPending && !call.signal.aborted),
    hasReader: (name) => isMounted(name) || world.waiting(name).length > 0,
    cachedNames() {
      const names = []
      client.cancel((entry) => void names.push(entry.key[0]))
      return names
    },
    dispose: () => world.driver.dispose(),
  }
  client.subscribe((event) => event.entry && record(world, event))
  world.driver = createDriver(world)
  return world
}

async function runQuery(world, name, { signal, load }) {
  const stamp = world.ledger.tick()
  const { uses, asked } = Object.assign(world.ledger.of[name], {
    uses: new Set(),
    asked: new Set(),
  })
  for (const group of GRAPH[name]) {
    await Promise.all(
      group.map(async (source) => {
        asked.add(source)
        await watchCall(world, source, signal, () => load(world.queries[source]))
        if (!signal.aborted) uses.add(source)
      }),
    )
  }
  const onAbort = () =>
    world.step.aborts.push({ name, wasMounted: world.isMounted(name), calls: world.waiting(name) })
  return world.server.request({ name, stamp }, signal, onAbort)
}

/** Makes a `client.fetch` or a `load()`, and checks its outcome against what was known before it. */
export async function watchCall(world, name, signal, begin, abort?) {
  const { calls, check, ledger } = world
  const call = { name, signal, abort, isPending: true }
  calls.push(call)
  const outcome = begin()
  // Read after the call, which may have evicted an expired entry.
  const { floor, owedAt } = ledger.of[name]
  try {
    const value = await outcome
    check(value?.name === name, `Awaiting ${name} gave the data of ${value?.name}`)
    check(value?.stamp >= floor, `Awaiting ${name} gave superseded data`)
    check(ledger.of[name].paidAt >= owedAt, `Awaiting ${name} gave invalidated data`)
  } catch (error) {
    if (error.name === 'AbortError') {
      const hasCause = signal.aborted || world.step.cancelled.has(name)
      check(hasCause, `Awaiting ${name} was aborted for nothing`)
    } else {
      check(error.origin, `Awaiting ${name} gave ${error}`)
      const isOld = error.origin?.name === name && error.origin.stamp < owedAt
      check(!isOld, `Awaiting ${name} gave an error from before its invalidation`)
    }
    throw error
  } finally {
    call.isPending = false
  }
}

function record({ ledger, check, focus, online, step }, { type, entry, error, reason }) {
  const [name] = entry.key
  const account = ledger.of[name]
  account.busyAt = Date.now()
  if (type === 'success') {
    const { stamp } = entry.data
    check(stamp > account.floor, `A reply for ${name} overwrote something newer`)
    step.landed.add(stamp)
    ledger.landed(name, stamp)
  } else if (type === 'error') {
    account.mustLoad = false
    account.failures++
  } else if (type === 'pause') {
    check(!online.get() && !error.status, `${name} paused, though the network works`)
  } else if (type === 'evict') ledger.forgotten(name)
  else if (reason === 'poll') check(focus.get(), `${name} was polled while the page was hidden`)
  else if (reason === 'fetch' && !GRAPH[name].length) {
    const isYoung = Date.now() - entry.updatedAt < (STALE_TIMES[name] ?? STALE_TIME)
    check(!isYoung || entry.error || account.owedAt, `${name} was fresh, and loaded again`)
  }
}
