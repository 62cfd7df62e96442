// scripts/check-docs.js checks the released types, by compiling fixtures/samples-0.1.0.md.

import { expect, test } from 'vitest'
import manifest from '../../package.json'
import released from './fixtures/exports-0.1.0.json'

test.each(Object.entries(released))('%s exports all that it did in 0.1.0', async (entry, names) => {
  expect(Object.keys(manifest.exports)).toContain(entry.replace(manifest.name, '.'))
  const exported = await import(/* @vite-ignore */ entry)
  expect(names.filter((name) => typeof exported[name] !== 'function')).toEqual([])
})
