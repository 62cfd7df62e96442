import { expect, test } from 'vitest'
import { checks } from './shared/job/index.js'

/** The folder that gives a project the job, as `./job`. */
export const JOB = new URL('./shared', import.meta.url)

/** A test for each check of the job. `results()` gives `{ [name]: 'passed' | fault }`. */
export function testJob(results, moreNames = []) {
  test.each([...Object.keys(checks), ...moreNames])('%s', (name) => {
    const result = results()[name]
    expect(result, result).toBe('passed')
  })
}

/** Rejects when a process ends or cannot start, with what it printed. */
export function failureOf(child) {
  let output = ''
  child.stderr.on('data', (chunk) => (output += chunk))
  return new Promise((_, reject) => {
    child.on('error', reject)
    child.on('exit', (code) => reject(new Error(`${child.spawnfile} ended (${code}):\n${output}`)))
  })
}
