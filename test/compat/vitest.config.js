import { readdirSync, readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'
import { buildAlias, sourceAlias } from '../../scripts/source-alias.js'

const TESTS = {
  17: 'test/compat/*.test.tsx',
  18: 'test/**/*.test.tsx',
  19.2: 'test/react/activity.test.tsx',
}

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url))
const version = process.env.OLDER_REACT
const isBuild = !!process.env.FROM_BUILD
const folder = pathOf(`react-${version}`)
const { dependencies } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'))

/**
 * Takes the folder's packages in place of the main ones. A package that tests use and that imports
 * React belongs in the folder too, since Node gives it the React that is installed beside it.
 */
const olderReact = {
  name: 'older-react',
  enforce: 'pre',
  resolveId(id, _importer, options) {
    const isOlder = Object.keys(dependencies).some((name) => `${id}/`.startsWith(`${name}/`))
    if (isOlder) return this.resolve(id, `${folder}/package.json`, { ...options, skipSelf: true })
  },
}

/** The tests that import from src/ by its path. The build has other names, in another copy. */
function testsOfInsides() {
  return readdirSync(pathOf('..'))
    .filter((name) => name !== 'compat' && !name.includes('.'))
    .flatMap((name) => readdirSync(pathOf(`../${name}`)).map((file) => `test/${name}/${file}`))
    .filter((path) => path.endsWith('.test.tsx'))
    .filter((path) => readFileSync(pathOf(`../../${path}`), 'utf8').includes('../src/'))
}

export default defineConfig({
  root: pathOf('../..'),
  cacheDir: `${folder}/node_modules/.vite`,
  resolve: { alias: isBuild ? buildAlias : sourceAlias },
  plugins: [olderReact],
  test: {
    name: `react-${version}`,
    include: [TESTS[version]],
    exclude: ['**/node_modules', ...(isBuild ? testsOfInsides() : [])],
    environment: 'jsdom',
    setupFiles: ['test/support/setup-dom.ts', 'test/compat/check-version.js'],
    env: { REACT_VERSION: dependencies.react },
    pool: 'threads',
    maxWorkers: '100%',
    // React 18 prints every error that a test provokes.
    silent: 'passed-only',
    testTimeout: 20_000,
    restoreMocks: true,
    unstubGlobals: true,
  },
})
