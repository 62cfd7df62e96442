// ESLint's rule against cycles passes over imports of types.

import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'

const root = fileURLToPath(new URL('../../src', import.meta.url))
const files = readdirSync(root, { recursive: true })
  .filter((name) => /\.tsx?$/.test(name))
  .map((name) => join(root, name))

function importsOf(file) {
  const paths = readFileSync(file, 'utf8').matchAll(/^(?:import|export|\}).*from '(\.[^']*)'$/gm)
  return [...paths].map(([, path]) =>
    ['.ts', '.tsx', '/index.ts']
      .map((end) => join(dirname(file), path + end))
      .find((candidate) => files.includes(candidate)),
  )
}

test('no file of the source imports itself by way of others, not even for a type', () => {
  const done = new Set()
  const cycles = []
  function visit(file, path) {
    if (path.includes(file)) cycles.push(path.slice(path.indexOf(file)))
    else if (!done.has(file)) for (const next of importsOf(file)) visit(next, [...path, file])
    done.add(file)
  }
  for (const file of files) visit(file, [])
  expect(cycles.map((cycle) => cycle.map((file) => relative(root, file)).join(' > '))).toEqual([])
})
