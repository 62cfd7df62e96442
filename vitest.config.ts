import { defineConfig } from 'vitest/config'
import { sourceAlias } from './scripts/source-alias.js'

const DOM = { environment: 'jsdom', setupFiles: ['test/support/setup-dom.ts'] }

// Loading jsdom takes longer than most files' tests. In VM contexts a worker loads it once, but they
// lack Node's streams and BroadcastChannel, so only the files that need neither run there.
const PLAIN = [
  'test/{cache,client,devtools,entities,hydration,model,router,storage,suspense}/*.test.tsx',
  'test/{lists,react,timing,writes}/!(calls|compiler|react-native|traffic).test.tsx',
]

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
          ...DOM,
          name: 'dom',
          include: ['test/**/*.test.tsx'],
          exclude: ['**/node_modules', ...PLAIN],
        },
      },
      { extends: true, test: { ...DOM, name: 'plain-dom', include: PLAIN, pool: 'vmThreads' } },
    ],
  },
})
