import js from '@eslint/js'
import { createNodeResolver, importX } from 'eslint-plugin-import-x'
import reactHooks from 'eslint-plugin-react-hooks'
import { defineConfig, globalIgnores } from 'eslint/config'
import tseslint from 'typescript-eslint'

const CORE = ['cache', 'http', 'client', 'reading', 'writes', 'lists']
const FACES = [...CORE, 'react'].map((folder) => `${folder}/index.ts`)

/** What each folder of src/ may import, beside itself. */
const MAY_IMPORT = {
  cache: [],
  http: [],
  shared: [],
  // A client prefetches lists, and reports the events of writes.
  client: ['cache', 'http', 'lists', 'writes/definition.ts'],
  reading: ['cache', 'http', 'client'],
  writes: ['cache', 'http', 'client', 'lists/definition.ts'],
  lists: ['cache', 'client', 'reading'],
  hydration: ['cache', 'client', 'reading/served.ts'],
  users: CORE.map((folder) => `${folder}/index.ts`),
  react: [...FACES, 'hydration', 'users/index.ts', 'timing'],
  storage: [],
  timing: [],
  eslint: [],
  middleware: FACES,
  stream: FACES,
  offline: FACES,
  entities: FACES,
  router: FACES,
  devtools: [...FACES, 'users/index.ts'],
  openapi: FACES,
  tanstack: [...FACES, 'hydration/index.ts', 'react/suspense/index.ts'],
  transfer: FACES,
}

const zones = Object.entries(MAY_IMPORT).map(([folder, allowed]) => ({
  target: `src/${folder}`,
  from: 'src',
  except: [...new Set([folder, 'shared', ...allowed])].map((path) => `./${path}`),
  message: `src/${folder} may import ${allowed.join(', ') || 'no other folder'}.`,
}))

export default defineConfig(
  globalIgnores([
    '**/dist',
    '**/storybook-static',
    '**/.next',
    'coverage',
    'tsup.config.bundled_*',
    '**/generated',
    'test/*/fixtures',
  ]),
  js.configs.recommended,
  tseslint.configs.recommended,
  reactHooks.configs.flat.recommended,
  { files: ['**/*.{js,jsx,mjs,cjs}'], rules: { 'no-undef': 'off' } },
  {
    // A test records what a component renders by writing to a variable outside it.
    files: ['test/**'],
    rules: { 'react-hooks/globals': 'off', 'react-hooks/immutability': 'off' },
  },
  {
    files: ['src/**'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.tsx'],
      'import-x/resolver-next': [createNodeResolver({ extensions: ['.ts', '.tsx', '.js'] })],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { zones }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
  {
    // All but these may run while Next.js prerenders a page.
    files: ['src/**'],
    ignores: ['src/shared/clock.ts', 'src/{devtools,offline}/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'Date', property: 'now', message: 'Use wallTime() from src/shared/clock.ts.' },
        { object: 'Math', property: 'random', message: 'Use jitter() from src/shared/clock.ts.' },
      ],
    },
  },
  {
    // Outside cache/, an entry is read-only by its type. These are the ways around that.
    files: ['src/**'],
    ignores: ['src/cache/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: "Identifier[name='EntryState']",
          message: 'Only cache/ assigns the fields of an entry: use admit or a transition.',
        },
        {
          selector:
            "CallExpression[callee.property.name='assign'][arguments.0.name=/^(entry|cache)$/]",
          message: 'Only cache/ assigns the fields of an entry: use admit or a transition.',
        },
        {
          selector: 'TSIntersectionType > TSTypeReference[typeName.name=/^(Entry|Cache|Load)$/]',
          message: "Keep a feature's state beside the core's objects, with lazyWeakMap().",
        },
        {
          selector: "ObjectExpression:has(> SpreadElement) > Property[kind='get']",
          message: "React Native's Babel preset calls a getter at once if it is beside a spread.",
        },
        {
          selector: 'ExportAllDeclaration[source.value=/^\\.\\./]',
          message: "Name what this folder offers, rather than pass on another's insides.",
        },
      ],
    },
  },
  {
    files: [
      'src/{cache,http,client,reading,writes,lists,hydration,users,middleware,entities,openapi,tanstack}/**',
      'src/core.ts',
    ],
    ignores: ['src/tanstack/react/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^(react|use-sync-external-store)', message: 'No React here.' }] },
      ],
    },
  },
)
