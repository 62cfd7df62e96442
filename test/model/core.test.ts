import { test } from 'vitest'
import { readCommands } from './commands'
import { createCoreDriver } from './core-driver'
import { readEnding } from './ending'
import { readInvariants } from './invariants'
import { checkModel, patient } from './run'
import { createWorld } from './world'

test('the cache keeps its guarantees in any order of events', patient, () =>
  checkModel({
    runs: 1000,
    createWorld: (scheduler) => createWorld(scheduler, createCoreDriver),
    commands: readCommands,
    invariants: readInvariants,
    ending: readEnding,
  }),
)
