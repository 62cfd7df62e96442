import { execFile } from 'node:child_process'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { beforeAll, describe, expect, test } from 'vitest'
import manifest from '../../../package.json'
import { installProject } from '../../support/packed'
import { startApi } from '../api'
import { JOB, testJob } from '../job-tests'
import { runInHermes } from './hermes'

/** The entry points for apps. The lint rules run in Node. */
const subpaths = Object.keys(manifest.exports)
  .filter((path) => !['./package.json', './eslint'].includes(path))
  .map((path) => manifest.name + path.slice(1))

/** Only Expo's own files are unpacked: installing it would bring its whole command line. */
async function unpackExpo(folder, version) {
  const run = (command, ...args) => promisify(execFile)(command, args, { cwd: folder })
  mkdirSync(join(folder, 'expo'))
  await run('npm', 'pack', '--prefer-offline', '--silent', `expo@${version}`)
  await run('tar', '-xzf', `expo-${version}.tgz`, '--directory=expo', '--strip-components=1')
}

/**
 * Tests the job on a version of React Native, and under a version of Expo if one is given. Metro,
 * Babel, Hermes and the JavaScript of React Native and Expo are real; the native code is not.
 */
export function testNativeApp(version, { profile, expo }) {
  const entries = { 'React Native': 'index.js', ...(expo && { Expo: 'index.expo.js' }) }
  let folder

  beforeAll(async () => {
    const sources = ['app', version].map((name) => new URL(`./${name}`, import.meta.url))
    const project = await installProject(`native-${version}`, JOB, ...sources)
    folder = project.folder
    if (expo) await unpackExpo(folder, expo)
    const loaders = subpaths.map((name) => `'${name}': () => require('${name}')`)
    writeFileSync(join(folder, 'subpaths.js'), `export default { ${loaders} }`)
    await project.node(['bundle.mjs', profile, ...Object.values(entries)])
    return project.remove
  })

  describe.each(Object.entries(entries))('%s', (_, entry) => {
    let app, results

    beforeAll(async () => {
      const api = await startApi()
      app = runInHermes(folder, readFileSync(join(folder, `${entry}.bundle`), 'utf8'), api.url)
      try {
        results = await Promise.race([api.results, app.failure])
      } finally {
        app.stop()
        await api.close()
      }
    })

    testJob(
      () => results,
      subpaths.map((name) => `${name} loads`),
    )

    test('nothing is written to the console', () => {
      expect(app.logs.join('\n')).toBe('')
    })
  })
}
