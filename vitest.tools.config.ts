import { defineConfig } from 'vitest/config'
import { sourceAlias } from './scripts/source-alias.js'

// Each run of the codemod starts a compiler, which is too slow for `npm test`.
export default defineConfig({
  resolve: { alias: sourceAlias },
  test: {
    testTimeout: 300_000,
    hookTimeout: 300_000,
    projects: [
      { extends: true, test: { name: 'node', include: ['test/**/*.tool.ts'] } },
      {
        extends: true,
        test: {
          name: 'dom',
          include: ['test/**/*.tool.tsx'],
          environment: 'jsdom',
          setupFiles: ['test/support/setup-dom.ts'],
        },
      },
    ],
  },
})
