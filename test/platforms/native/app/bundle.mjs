// `node bundle.mjs <profile> <entry>…` bundles each entry into `<entry>.bundle`, for Android and
// with React Native's default configuration of Metro.
import { writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import reactNative from '@react-native/metro-config'
import Metro from 'metro'

const [profile, ...entries] = process.argv.slice(2)

const STAND_INS = {
  // Optional peers, which only the devtools and the router import.
  'react-dom': { type: 'empty' },
  'react-router': { type: 'empty' },
  // Native code that Expo imports.
  'expo-modules-core': { type: 'sourceFile', filePath: resolve('expo-modules-core.js') },
  'react-native/setup-env': { type: 'sourceFile', filePath: resolve('set-up.js') },
  'react-native/Libraries/Core/InitializeCore': { type: 'empty' },
}

const config = reactNative.mergeConfig(reactNative.getDefaultConfig(process.cwd()), {
  maxWorkers: 1,
  reporter: { update() {} },
  watchFolders: [process.cwd()],
  cacheStores: ({ FileStore }) => [new FileStore({ root: resolve('node_modules/.cache/metro') })],
  fileMapCacheDirectory: process.cwd(),
  // set-up.js runs the part of React Native's start-up that needs no screen.
  serializer: { getModulesRunBeforeMainModule: () => [] },
  resolver: {
    useWatchman: false,
    resolveRequest: (context, name, platform) =>
      STAND_INS[name] ?? context.resolveRequest(context, name, platform),
  },
})

const metro = await Metro.runMetro(config, { watch: false })
for (const entryFile of entries) {
  const { code } = await metro.build({
    ...metro.constructor.DEFAULT_BUNDLE_OPTIONS,
    entryFile,
    platform: 'android',
    dev: false,
    minify: false,
    unstable_transformProfile: profile,
  })
  writeFileSync(`${entryFile}.bundle`, code)
}
await metro.end()
