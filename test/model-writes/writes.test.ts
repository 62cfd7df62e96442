// Overlapping writes, reloads, polls and page loads, in any order and with any of them failing.
//
//   MODEL_RUNS=10000 MODEL_SEED=7 npx vitest run test/model-writes

import { test } from 'vitest'
import { checkModel, patient } from '../model/run'
import { commands } from './commands'
import { ending } from './ending'
import { invariants } from './invariants'
import { createWorld } from './world'

test.each([
  ['edits of queries', 'queries'],
  ['edits of queries, with entities in step', 'both'],
  ['edits of entities', 'entities'],
])('%s never flicker, and the cache ends equal to the server', patient, (_, mode) =>
  checkModel({ runs: 200, createWorld: () => createWorld(mode), commands, invariants, ending }),
)
