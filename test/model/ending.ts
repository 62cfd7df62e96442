// How every sequence ends: the world calms down, and nothing may be left over.

import { vi } from 'vitest'
import { show } from './commands'
import { readersOf } from './invariants'
import { flush } from './run'
import { GC_TIME, NAMES, POLL_INTERVAL, RETRY_DELAY } from './world'

/** Far more replies than any graph here needs. Queries that reload each other never get there. */
const MOST_ROUNDS = 200

export async function everyLoadEnds(world) {
  const { server, calls, check } = world
  const isBusy = () =>
    world.promises ||
    calls.some((call) => call.isPending) ||
    readersOf(world).some(({ shown }) => shown.fetching || shown.paused || shown.loading)

  // Hidden, so that no poll begins.
  world.focus.set(false)
  world.online.set(true)
  await flush()
  for (let round = 0; round < MOST_ROUNDS; round++) {
    if (server.requests.some((sent) => !sent.status)) await server.reply(200)
    else if (isBusy()) vi.advanceTimersByTime(RETRY_DELAY)
    else return
    await flush()
  }
  check(false, 'Something is stuck loading, or loads for ever')
}

/** Lets the polls fall due while the page is hidden, then shows it. `pollingGoesOn` is the judge. */
export async function pageReturns(world) {
  await vi.advanceTimersByTimeAsync(POLL_INTERVAL + 1)
  world.focus.set(true)
  await vi.advanceTimersByTimeAsync(1)
}

export async function nothingIsLeft(world) {
  world.slots.forEach((_, slot) => show(world, slot))
  // An entry's countdown begins when the last query built on it has gone.
  await vi.advanceTimersByTimeAsync(NAMES.length * (GC_TIME + 1))
  world.check(!world.cachedNames().length, `${world.cachedNames()} outlived gcTime`)
  world.check(!vi.getTimerCount(), 'A timer is left')
}

export const readEnding = [everyLoadEnds, pageReturns, nothingIsLeft]
