import { useLocalStorage } from 'react-freshet'
import { expect, test } from 'vitest'
import { mountStorage } from '../storage/helpers'
import { local } from './fixtures/stored-0.3.0.json'

const summary = {
  at: new Date(5),
  byId: new Map([[7, 'weir']]),
  seen: new Set(['a']),
  total: 12345678901234567890n,
}

test.each([
  ['summary', summary],
  ['plain', { theme: 'dark', sizes: [1, 2] }],
])('the value %s that useLocalStorage stored in 0.3.0 opens', (key, value) => {
  localStorage.setItem(key, local[key])
  expect(mountStorage(() => useLocalStorage(key, null)).state()).toEqual({ value, persisted: true })
})
