// cli.js runs long batches, and tells the story of one scenario.

import { expect, test } from 'vitest'
import { batch, patient } from '../run'
import { KNOWN } from './known'
import { explain, run } from './run'
import { generate, parse } from './scenario'

test.each(Object.entries(KNOWN))('%s', async (_, text) => {
  expect(await run(parse(text))).toBeUndefined()
})

test('any mix of features keeps its guarantees', patient, async () => {
  const { numRuns, seed } = batch(60)
  for (let next = seed; next < seed + numRuns; next++) {
    const scenario = generate(next)
    const fault = await run(scenario)
    if (fault) expect.fail(await explain(scenario, fault))
  }
})
