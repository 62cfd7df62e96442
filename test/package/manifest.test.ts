// Tools that do not read `exports` find the subpaths in other fields, which must keep up with it.
import { expect, test } from 'vitest'
import manifest from '../../package.json'

const subpaths = Object.entries(manifest.exports).filter(([path]) => /^\.\/[\w/]+$/.test(path))

test('Metro before React Native 0.79 finds each subpath in `react-native`', () => {
  // CommonJS, like `main`: with a mix an app would get two copies of the context.
  const files = subpaths.map(([path, { require }]) => [path, require.default])
  expect(manifest['react-native']).toEqual(Object.fromEntries(files))
})

test("TypeScript's `node10` resolution finds each subpath in `typesVersions`", () => {
  const files = subpaths.map(([path, target]) => [path.slice('./'.length), [target.import.types]])
  expect(manifest.typesVersions['*']).toEqual(Object.fromEntries(files))
})
