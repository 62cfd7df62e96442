// @vitest-environment happy-dom
import { transformFileSync } from '@babel/core'
import { act, fireEvent, render, screen } from '@testing-library/react'
import { transformSync } from 'esbuild'
import * as React from 'react'
import { createRequire } from 'node:module'
import * as freshet from 'react-freshet'
import { expect, test, vi } from 'vitest'

function compileEditor() {
  const compiled = transformFileSync(`${import.meta.dirname}/editor.tsx`, {
    parserOpts: { plugins: ['jsx'] },
    plugins: [['babel-plugin-react-compiler', { panicThreshold: 'all_errors' }]],
  }).code
  expect(compiled).toContain('react/compiler-runtime')
  const { code } = transformSync(compiled, { loader: 'jsx', jsx: 'automatic', format: 'cjs' })
  const require = createRequire(import.meta.filename)
  const module = {}
  new Function('module', 'require', code)(module, (name) =>
    name === 'react-freshet' ? freshet : require(name),
  )
  return module.exports.Editor
}

test.skipIf(parseInt(React.version) < 19)(
  'a compiled component debounces and saves, in happy-dom',
  () => {
    const Editor = compileEditor()
    vi.useFakeTimers()
    const { rerender, unmount } = render(<Editor name="first" ms={100} />, {
      wrapper: React.StrictMode,
    })
    const type = (value) => fireEvent.change(screen.getByRole('textbox'), { target: { value } })
    type('a')
    type('ab')
    rerender(<Editor name="second" ms={100} />)
    expect(screen.getByRole('status').textContent).toBe('preview: , saved:  by nobody')
    act(() => void vi.advanceTimersByTime(100))
    expect(screen.getByRole('status').textContent).toBe('preview: ab, saved: ab by first')
    type('abc')
    unmount()
    expect(JSON.parse(localStorage.getItem('draft')).text).toBe('abc')
  },
)
