import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { installProject } from '../support/packed'
import { startApi } from './api'
import { JOB, testJob } from './job-tests'

/** For each of Jest's files, `{ [name]: 'passed' | fault }`. */
const results = {}

/** The first sample of the testing guide. Under Jest, its `test` comes from Jest. */
function guideSample() {
  const guide = readFileSync(new URL('../../docs/guides/testing.md', import.meta.url), 'utf8')
  return /```tsx\n(.*?)```/s.exec(guide)[1].replace("from 'vitest'", "from '@jest/globals'")
}

beforeAll(async () => {
  const { folder, node, remove } = await installProject(
    'jest',
    JOB,
    new URL('./jest', import.meta.url),
  )
  writeFileSync(join(folder, 'guide.spec.tsx'), guideSample())
  const report = join(folder, 'report.json')
  const api = await startApi()
  const jest = ['node_modules/jest/bin/jest.js', '--runInBand', '--json', '--outputFile', report]
  await node(jest, { API_ORIGIN: api.url })
    .catch((error) => existsSync(report) || Promise.reject(error))
    .finally(api.close)

  for (const { name, message, assertionResults } of JSON.parse(readFileSync(report)).testResults) {
    if (!assertionResults.length) throw new Error(message)
    results[basename(name)] = Object.fromEntries(
      assertionResults.map((each) => [each.title, each.failureMessages[0] ?? each.status]),
    )
  }
  return remove
})

describe('with a polyfill of fetch', () => testJob(() => results['job.spec.js']))

test.each([
  ['the sample of the testing guide passes', 'guide.spec.tsx'],
  ["an app's tests pass with mocks of fetch", 'mocks.spec.jsx'],
])('%s', (_, file) => {
  const failures = Object.entries(results[file]).filter(([, result]) => result !== 'passed')
  expect(failures.length, failures.join('\n')).toBe(0)
})
