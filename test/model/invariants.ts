// What must hold after every step. Outcomes of single calls and events are judged in world.ts.

import { vi } from 'vitest'
import { NAMES, POLL_INTERVAL } from './world'

/** Each mounted reader: its query's name, its options, and what it shows. */
export function readersOf({ slots, driver }) {
  return slots.flatMap((slot, position) => (slot ? { ...slot, shown: driver.read(position) } : []))
}

export function readersShareOneRequest({ server, check }) {
  for (const name of NAMES) check(server.live(name).length <= 1, `${name} has two requests`)
}

export function requestsLastAsLongAsTheirReaders({ server, ledger, step, hasReader, check }) {
  for (const name of NAMES) {
    check(hasReader(name) || !server.live(name).length, `${name} has a request but no reader`)
  }
  for (const { name, wasMounted, calls } of step.aborts) {
    // A call that was served from the cache looks pending for a few microtasks more.
    const wasNeeded = wasMounted || calls.some((call) => call.isPending)
    check(!wasNeeded || ledger.superseded.has(name), `${name} was aborted while a reader waited`)
  }
}

export function currentRepliesLand({ server, step, check }) {
  for (const sent of [...step.unanswered, ...server.requests.slice(step.firstRequest)]) {
    const isCurrent = sent.status === 200 && !sent.signal.aborted
    check(!isCurrent || step.landed.has(sent.stamp), `A reply for ${sent.name} was dropped`)
  }
}

/** Covers a failed reload too: only eviction, `remove` and `clear` take data away. */
export function cacheHoldsTheNewestValue(world) {
  const { client, ledger, check } = world
  client.cancel(({ key: [name], data }) => {
    const { hasData, floor } = ledger.of[name]
    check(data?.stamp === (hasData ? floor : undefined), `${name} holds the stamp ${data?.stamp}`)
    return false
  })
  for (const { name, shown } of readersOf(world)) {
    const { hasData, floor } = ledger.of[name]
    const { data } = shown
    check(data?.stamp === (hasData ? floor : undefined), `${name} shows the stamp ${data?.stamp}`)
  }
}

export function entriesInUseStayCached(world) {
  const cached = world.cachedNames()
  for (const name of NAMES) {
    const sources = cached.includes(name) ? world.ledger.of[name].uses : []
    for (const source of sources) world.check(cached.includes(source), `${name} lost ${source}`)
    world.check(!world.hasReader(name) || cached.includes(name), `${name} was evicted in use`)
  }
}

export function noLoadIsLost(world) {
  for (const name of world.step.excused) world.ledger.of[name].mustLoad = false
  for (const { name, shown } of readersOf(world)) {
    const isDue = world.ledger.of[name].mustLoad || world.server.live(name).length
    world.check(!isDue || shown.fetching || shown.paused, `${name} should be loading`)
    world.check(!shown.paused || !world.online.get(), `${name} is paused while online`)
  }
}

export function invalidationsInOneTickReloadOnce({ server, step, check }) {
  if (!step.commands.every((name) => name === 'invalidate')) return
  const sent = server.requests.slice(step.firstRequest).map(({ name }) => name)
  check(new Set(sent).size === sent.length, `One tick's invalidations requested ${sent}`)
}

export function cancellingIsNoError(world) {
  for (const { name, shown } of readersOf(world)) {
    world.check(!shown.error || shown.error.origin, `${name} shows ${shown.error}`)
  }
  if (world.step.commands.join() !== 'cancel') return
  for (const { name, shown } of readersOf(world)) {
    const wasCancelled = world.step.wasRunning.includes(name) && !world.server.live(name).length
    world.check(!wasCancelled || !shown.error, `${name} shows an error after cancel`)
  }
  world.check(
    world.server.requests.length === world.step.firstRequest,
    'Cancelling began a request',
  )
}

export function pollingGoesOn(world) {
  if (!world.focus.get()) return
  for (const { name, options, shown } of readersOf(world)) {
    if (!options.refetchInterval || shown.fetching || shown.paused) continue
    const { busyAt, failures } = world.ledger.of[name]
    world.check(Date.now() - busyAt <= POLL_INTERVAL * 2 ** failures, `${name} is not polled`)
  }
}

/** Beside the client's one timer, an entry has one only while it waits to retry. */
export function timersAreFew({ server, hasReader, check }) {
  const mayRetry = NAMES.filter((name) => hasReader(name) && !server.live(name).length)
  check(vi.getTimerCount() <= 1 + mayRetry.length, `There are ${vi.getTimerCount()} timers`)
}

/** The guarantees of reading. */
export const readInvariants = [
  readersShareOneRequest,
  requestsLastAsLongAsTheirReaders,
  currentRepliesLand,
  cacheHoldsTheNewestValue,
  entriesInUseStayCached,
  noLoadIsLost,
  invalidationsInOneTickReloadOnce,
  cancellingIsNoError,
  pollingGoesOn,
  timersAreFew,
]
