import { defineConfig } from 'vitest/config'
import { sourceAlias } from './scripts/source-alias.js'

// `.test.ts` runs in plain Node, `.test.tsx` in jsdom. Neither needs a browser.
export default defineConfig({
  // With debug props, React warns of the classic JSX that the devtools use for React 17's sake.
  oxc: { jsx: { development: false } },
  resolve: { alias: sourceAlias },
  test: {
    pool: 'threads',
    maxWorkers: '100%',
    testTimeout: 20_000,
    restoreMocks: true,
    unstubGlobals: true,
    projects: [
      { extends: true, test: { name: 'node', include: ['test/**/*.test.ts'] } },
      {
        extends: true,
        test: {
          name: 'dom',
          include: ['test/**/*.test.tsx'],
          environment: 'jsdom',
          setupFiles: ['test/support/setup-dom.ts'],
        },
      },
    ],
  },
})
