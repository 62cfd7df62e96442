// What cli.js runs, once it has been bundled with the library.

import { KNOWN } from './known'
import { explain, kindOf, run, smallest } from './run'
import { format, generate, parse } from './scenario'

export { FEATURES } from './scenario'

/** Tells the story of each scenario. A seed alone stands for its scenario, shrunk if it fails. */
export async function replay(texts) {
  let hasPassed = true
  for (const text of texts) {
    const scenario = /^\d+$/.test(text) ? await smallest(generate(+text)) : parse(text)
    console.log(format(scenario))
    if (await run(scenario, console.log)) hasPassed = false
  }
  return hasPassed
}

/** Runs the scenarios that have failed in the past, and says how each ends. */
export async function runKnown() {
  let hasPassed = true
  for (const [name, text] of Object.entries(KNOWN)) {
    const fault = await run(parse(text))
    console.log(fault ? `FAILS  ${name}\n         ${fault.message}` : `holds  ${name}`)
    hasPassed &&= !fault
  }
  return hasPassed
}

/** Runs `runs` scenarios from `seed` on, and explains the first `examples` of each kind of fault. */
export async function runBatch({ seed, runs, minutes, examples, isWanted }) {
  const startedAt = Date.now()
  const seedsByKind = new Map()
  const failures = () => [...seedsByKind.values()].flat().length
  let count = 0
  for (let next = seed; count < runs && Date.now() - startedAt < minutes * 60_000; next++) {
    const scenario = generate(next)
    if (!isWanted(scenario.features)) continue
    const fault = await run(scenario)
    if (++count % 1000 === 0) console.log(`${count} done, ${failures()} failed`)
    if (!fault) continue
    const kind = kindOf(fault)
    seedsByKind.set(kind, [...(seedsByKind.get(kind) ?? []), next])
    console.log(`seed ${next}: ${fault.message}`)
    if (seedsByKind.get(kind).length <= examples) console.log(await explain(scenario, fault))
  }
  for (const [kind, seeds] of [...seedsByKind].sort()) {
    console.log(`${seeds.length} × ${kind} (seeds ${seeds.slice(0, 5).join(' ')})`)
  }
  const seconds = Math.round((Date.now() - startedAt) / 1000)
  console.log(`${count} scenarios from seed ${seed} in ${seconds} s: ${failures()} failed`)
  return !failures()
}
