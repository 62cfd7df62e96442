import { createElement } from 'react'
import { renderToString } from 'react-dom/server'
import { useDebounce, useDebouncedCallback } from 'react-freshet'
import { expect, test, vi } from 'vitest'

test('both hooks render with no window, and without a warning', () => {
  const warn = vi.spyOn(console, 'error')
  function Search() {
    useDebouncedCallback(() => {}, 100, { flushOnExit: true })
    return useDebounce('text', 100)
  }
  expect(renderToString(createElement(Search))).toBe('text')
  expect(warn).not.toHaveBeenCalled()
})
