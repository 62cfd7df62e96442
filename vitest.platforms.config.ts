import { defineConfig } from 'vitest/config'
import { sourceAlias } from './scripts/source-alias.js'

// A `.platform.ts` test runs in Node, and has another platform run the packed library.
export default defineConfig({
  // Only to list the checks by name. None of them runs on the source.
  resolve: { alias: sourceAlias },
  test: {
    include: ['test/platforms/*.platform.ts'],
    globalSetup: 'test/support/pack-once.ts',
    maxWorkers: '100%',
    hookTimeout: 900_000,
  },
})
