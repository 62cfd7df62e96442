import { test, vi } from 'vitest'
import { readCommands } from './commands'
import { readEnding } from './ending'
import { readInvariants } from './invariants'
import { createReactDriver } from './react-driver'
import { checkModel, patient } from './run'
import { createWorld } from './world'

test.for([
  ['off', false],
  ['on', true],
])('hooks keep the guarantees in any order of events, StrictMode %s', patient, ([, isStrict]) => {
  vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', false)
  return checkModel({
    runs: 100,
    createWorld: (scheduler) =>
      createWorld(scheduler, (world) => createReactDriver(world, isStrict)),
    commands: readCommands,
    invariants: readInvariants,
    ending: readEnding,
  })
})
