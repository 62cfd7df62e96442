// Runs a model: random sequences of commands against a world, with invariants checked throughout.
// It knows nothing of queries, so any capability can bring its own commands and invariants.
//
//   MODEL_RUNS=50000 MODEL_SEED=7 npx vitest run test/model

import fc from 'fast-check'
import { onTestFinished, vi } from 'vitest'

const { MODEL_RUNS, MODEL_SEED } = process.env

/** fast-check's parameters: `runs` seeded runs, unless the environment asks for others. */
export function batch(runs) {
  return { numRuns: Number(MODEL_RUNS ?? runs), seed: Number(MODEL_SEED ?? 1) }
}

/** The options of a test that runs a batch. A long batch has no time limit. */
export const patient = { timeout: MODEL_RUNS ? 0 : 120_000 }

/** An arbitrary command: `run(world, ...values)`, shown in a counterexample as `name(...values)`. */
export function command(name, arbitraries, run) {
  return fc.tuple(...arbitraries).map((values) => ({
    name,
    run: (world) => run(world, ...values),
    [fc.toStringMethod]: () => `${name}(${values.map((value) => fc.stringify(value)).join(', ')})`,
  }))
}

/** Resolves when every promise callback has run, and Node has reported unhandled rejections. */
export function flush() {
  return new Promise((resolve) => setImmediate(resolve))
}

/**
 * A sequence is a list of steps. A step's commands run in one tick, unless one of them returns a
 * promise. After each step the microtasks drain and `invariants` are checked; after the last,
 * `ending` runs, each of its functions as a step.
 *
 * A world has `faults` (messages, from checks that cannot throw where they run), `beginStep(names)`
 * and `dispose()`.
 */
export async function checkModel({ runs, createWorld, commands, invariants, ending }) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] })
  let world
  const onUnhandled = (reason) => world.faults.push(`Unhandled rejection: ${reason}`)
  process.on('unhandledRejection', onUnhandled)
  // Every abort, failure and fake timer captures a stack, which is much of a sequence's cost.
  const { stackTraceLimit } = Error
  Error.stackTraceLimit = 0
  onTestFinished(() => {
    Error.stackTraceLimit = stackTraceLimit
    process.off('unhandledRejection', onUnhandled)
    vi.useRealTimers()
  })

  async function runStep(step) {
    world.beginStep(step.map(({ name }) => name))
    for (const { run } of step) {
      const waiting = run(world)
      if (waiting) await waiting
    }
    await flush()
    for (const invariant of invariants) invariant(world)
    if (world.faults.length) throw new Error(world.faults.join('\n'))
  }

  const step = fc.array(fc.oneof(...commands), { minLength: 1, maxLength: 3 })
  const sequence = fc.array(step, { maxLength: 30, size: 'max' })
  const property = fc.asyncProperty(fc.scheduler(), sequence, async (scheduler, steps) => {
    world = createWorld(scheduler)
    try {
      for (const step of steps) await runStep(step)
      for (const run of ending) await runStep([{ name: run.name, run }])
    } finally {
      world.dispose()
      await flush()
      vi.clearAllTimers()
    }
  })
  await fc.assert(property, batch(runs))
}
