// What cli.js runs, once it has been bundled with the library.

import { explain, kindOf, run } from './run'
import { generate, parse } from './scenario'

export { FEATURES } from './scenario'

/** Tells the story of each scenario. */
export async function replay(texts) {
  let hasPassed = true
  for (const text of texts) {
    console.log(text)
    if (await run(parse(text), console.log)) hasPassed = false
  }
  return hasPassed
}

/** Runs `runs` scenarios from `seed` on, and explains the first `examples` of each kind of fault. */
export async function runBatch({ seed, runs, examples, isWanted }) {
  const startedAt = Date.now()
  const counts = new Map()
  let count = 0
  for (let next = seed; count < runs; next++) {
    const scenario = generate(next)
    if (!isWanted(scenario.features)) continue
    const fault = await run(scenario)
    if (++count % 10_000 === 0) console.log(`${count} done`)
    if (!fault) continue
    const kind = kindOf(fault)
    counts.set(kind, (counts.get(kind) ?? 0) + 1)
    if (counts.get(kind) <= examples) console.log(await explain(scenario, fault))
  }
  for (const [kind, times] of [...counts].sort()) console.log(`${times} × ${kind}`)
  const failures = [...counts.values()].reduce((sum, times) => sum + times, 0)
  const seconds = Math.round((Date.now() - startedAt) / 1000)
  console.log(`${count} scenarios from seed ${seed} in ${seconds} s: ${failures} failed`)
  return !failures
}
