import fc from 'fast-check'
import { vi } from 'vitest'
import { command } from './run'
import {
  GC_TIME,
  NAMES,
  POLL_INTERVAL,
  RETRY_DELAY,
  STALE_TIME,
  watchCall,
  withDownstream,
} from './world'

const name = fc.constantFrom(...NAMES)
/** One entry, or with `undefined` every entry. */
const match = fc.constantFrom(...NAMES, undefined)
const slot = fc.nat(2)
const options = fc.constantFrom(
  {},
  { staleTime: 0 },
  { staleTime: Infinity },
  { refetchInterval: POLL_INTERVAL },
  { refetchInterval: POLL_INTERVAL, refetchOnFocus: false, refetchOnReconnect: false },
)

const matched = (world, match) => world.cachedNames().filter((name) => !match || name === match)

function track(world, promise) {
  world.promises++
  void promise.then(() => world.promises--)
}

/** Mounts a reader, changes its query or its options, or with no `next` unmounts it. */
export function show(world, slot, next?) {
  const left = world.slots[slot]?.name
  world.slots[slot] = next
  if (left && !world.isMounted(left)) world.ledger.of[left].mustLoad = false
  if (next) {
    const account = world.ledger.of[next.name]
    account.busyAt = Date.now()
    // After its second failure in a row, an entry rests.
    if (next.name !== left && account.failures < 2)
      account.mustLoad ||= !account.hasData || account.owedAt > 0
  }
  world.driver.show(slot)
}

/** On a slot in use, this is a change of key. */
export const mount = command('mount', [slot, name, options], (world, slot, name, options) =>
  show(world, slot, { name, options }),
)

export const unmount = command('unmount', [slot], show)

export const refetch = command('refetch', [slot], (world, slot) => {
  if (!world.slots[slot]) return
  world.ledger.superseded.add(world.slots[slot].name)
  track(world, world.driver.refetch(slot))
})

export const fetch = command('fetch', [name], (world, name) => {
  const controller = new AbortController()
  const { signal } = controller
  const begin = () => world.client.fetch(world.queries[name], { signal })
  // `watchCall` has judged the rejection.
  watchCall(world, name, signal, begin, () => controller.abort()).catch(() => {})
})

export const abortFetch = command('abortFetch', [], (world) =>
  world.calls.find((call) => call.abort && call.isPending && !call.signal.aborted)?.abort(),
)

export const set = command('set', [name], ({ client, ledger, check }, name) => {
  const stamp = ledger.tick()
  client.set({ key: [name] }, { name, stamp })
  ledger.superseded.add(name)
  ledger.changed(name, stamp)
  check(client.get({ key: [name] })?.stamp === stamp, `Setting ${name} did nothing`)
})

export const invalidate = command('invalidate', [match], (world, match) => {
  matched(world, match).forEach(world.ledger.invalidated)
  track(world, world.client.invalidate(match))
})

export const cancel = command('cancel', [match], (world, match) => {
  for (const name of match ? withDownstream(match) : NAMES) {
    world.step.cancelled.add(name)
    world.ledger.superseded.add(name)
    world.step.excused.add(name)
  }
  world.client.cancel(match)
})

function forget(world, names, run) {
  for (const name of names) {
    world.step.cancelled.add(name)
    world.ledger.removed(name)
  }
  run()
}

export const remove = command('remove', [match], (world, match) =>
  forget(world, matched(world, match), () => world.client.remove(match)),
)

export const clear = command('clear', [], (world) => forget(world, NAMES, world.client.clear))

export const focus = command('focus', [fc.boolean()], (world, isVisible) => {
  for (const name of NAMES) world.ledger.of[name].busyAt = Date.now()
  world.focus.set(isVisible)
})

export const online = command('online', [fc.boolean()], (world, isOnline) =>
  world.online.set(isOnline),
)

export const wait = command(
  'wait',
  [fc.constantFrom(1, RETRY_DELAY, STALE_TIME, POLL_INTERVAL + 1, GC_TIME + 1)],
  (_, ms) => vi.advanceTimersByTimeAsync(ms),
)

async function yieldFor(count) {
  while (count--) await undefined
}

/** Lets the next command fall between two promise callbacks of the one before. */
export const microtasks = command('microtasks', [fc.nat(8)], (_, count) => yieldFor(count))

/**
 * 503 is retried, and 404 is final. 0 is no reply, which pauses a load while offline.
 * The step's next command comes `count`
 * microtasks after the answer: just before it reaches the cache, or just after.
 */
export const reply = command(
  'reply',
  [fc.constantFrom(200, 200, 200, 200, 503, 404, 0), fc.nat(8)],
  (world, status, count) => world.server.reply(status).then(() => yieldFor(count)),
)

/** Everything that can happen to a query that is read, weighted so that loads often finish. */
export const readCommands = [
  { arbitrary: reply, weight: 10 },
  { arbitrary: mount, weight: 5 },
  ...[wait, invalidate, fetch].map((arbitrary) => ({ arbitrary, weight: 3 })),
  ...[unmount, refetch, set, microtasks, online].map((arbitrary) => ({ arbitrary, weight: 2 })),
  ...[abortFetch, cancel, remove, clear, focus].map((arbitrary) => ({ arbitrary, weight: 1 })),
]
