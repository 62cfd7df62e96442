import { defineConfig } from 'vitest/config'

// A `.browser.ts` test runs in Node and drives real Chromium pages through Playwright.
export default defineConfig({
  test: {
    testTimeout: 60_000,
    hookTimeout: 120_000,
    projects: [{ extends: true, test: { name: 'pages', include: ['test/**/*.browser.ts'] } }],
  },
})
