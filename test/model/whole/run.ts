import './browser/globals'
import { excuses, noteInvalidation } from './checks/knowledge'
import { activePages, settle } from './checks/quiet'
import { checkDeliveries, checkSummary } from './checks/writes'
import { format, shrink } from './scenario'
import { USERS } from './server'
import { bringBack, open, PAGE_STEPS, TAB_STEPS, WORLD_STEPS } from './steps'
import { createWorld } from './world'

async function runStep(world, step) {
  const [first, ...words] = step.split(' ')
  world.log(undefined, `> ${step}`)
  if (first !== 'wait') world.causes++
  if (first in WORLD_STEPS) return WORLD_STEPS[first](world, ...words)
  const page = world.pages[first] ?? (await open(world, first))
  if (words[0] in TAB_STEPS) return TAB_STEPS[words[0]](world, page, ...words.slice(1))
  await world.loop.run(page, () => {
    for (const part of words.join(' ').split(' + ')) {
      const [name, ...values] = part.split(' ')
      PAGE_STEPS[name](world, page, ...values)
    }
  })
}

async function inEachPage(world, text, action) {
  world.log(undefined, `> ${text}`)
  world.causes++
  for (const page of activePages(world)) await world.loop.run(page, () => action(page))
}

async function signInEverywhere(world, user) {
  world.log(undefined, `> ${user} signs in everywhere`)
  world.causes++
  if (!Object.keys(world.pages).length) await open(world, 'A')
  if (world.has.cookie) await settle(world)
  // All at once, or a tab that comes back by itself would sign the user out again.
  for (const page of Object.values(world.pages)) page.isRevoked = false
  for (const page of Object.values(world.pages)) {
    await bringBack(world, page, user)
    await world.loop.advance(50)
  }
}

/** A user is shown the kept writes that name nobody, and says which are theirs. */
async function claimWrites(world, user) {
  const [page] = activePages(world)
  const isTheirs = ({ key, variables }) =>
    !variables && world.writes.some((write) => write.key === key && write.user === user)
  const keys =
    page?.box
      ?.unsent()
      .filter(isTheirs)
      .map(({ key }) => key) ?? []
  if (!keys.length) return
  await world.loop.run(page, () => keys.forEach((key) => page.box.retry(key)))
  await settle(world)
}

/** How every scenario ends. Each stage asks more of the screens, and gives them more help. */
const ENDING = [
  settle,
  async function stuckWritesGoThrough(world) {
    const stuck = world.writes.filter(({ fate }) => fate === 'stuck')
    for (const write of stuck) write.fate = 'ok'
    await inEachPage(world, 'stuck writes go through, and every query is shown', (page) => {
      for (const name of ['list', 'feed', 'detail']) page.screens.set(name, true)
      page.render()
    })
    await settle(world)
  },
  async function theRestIsLoaded(world) {
    const hasMore = (page) => excuses(world, page).size || page.shown.feed.hasNext
    if (!activePages(world).some(hasMore)) return
    await inEachPage(world, 'one more page is loaded, and all else where there is news', (page) => {
      void page.shown.feed.fetchNext()
      if (!excuses(world, page).size) return
      noteInvalidation(world, page)
      void page.client.invalidate()
    })
    await settle(world)
  },
  async function keptWritesAreDelivered(world) {
    for (const user of USERS) {
      const isOpen = (write) =>
        write.state === 'pending' || (write.wasStored && !write.timesApplied)
      const isOwed = world.writes.some((write) => write.user === user && isOpen(write))
      const isShut = Object.values(world.pages).some((page) => page.session.isDropped)
      if (!isOwed && !isShut) continue
      await signInEverywhere(world, user)
      await settle(world)
      await claimWrites(world, user)
    }
    checkDeliveries(world)
  },
]

/** Runs a scenario. Resolves with its first fault, if any. `trace` is given each line of its story. */
export async function run(scenario, trace?) {
  const world = createWorld(scenario, trace)
  const onUnhandled = (reason) =>
    world.fail('errors', `Unhandled rejection: ${reason?.stack ?? reason}`)
  const { error } = console
  const { stackTraceLimit } = Error
  process.on('unhandledRejection', onUnhandled)
  console.error = (...parts) => world.fail('errors', `Logged: ${parts.join(' ')}`)
  // Every abort and failure captures a stack, which is much of a scenario's cost.
  if (!trace) Error.stackTraceLimit = 0
  try {
    for (const step of scenario.steps) {
      if (world.fault) break
      await runStep(world, step)
      if (step === 'wait 1100') activePages(world).forEach((page) => checkSummary(world, page))
    }
    for (const stage of ENDING) if (!world.fault) await stage(world)
  } catch (thrown) {
    world.fault ??= { check: 'errors', message: `Threw ${thrown.stack}` }
  } finally {
    world.browser.quit()
    Error.stackTraceLimit = stackTraceLimit
    console.error = error
    process.off('unhandledRejection', onUnhandled)
  }
  return world.fault
}

/** What faults of one kind have in common. */
export const kindOf = ({ check, message }) =>
  `${check}: ${message.replace(/\d+(,\d+)*/g, '#').replace(/\b(ann|bob|[AB])\b(?<!^A)/g, '_')}`

/** The shortest scenario that can be found with the same kind of fault. */
export async function smallest(scenario) {
  const fault = await run(scenario)
  if (!fault) return scenario
  return shrink(scenario, async (candidate) => {
    const other = await run(candidate)
    return other && kindOf(other) === kindOf(fault)
  })
}

/** A fault, with the shortest scenario that has it. */
export async function explain(scenario, fault) {
  const small = await smallest(scenario)
  const { check, message } = (await run(small)) ?? fault
  return `${check}: ${message}\n  '${format(small)}'`
}
