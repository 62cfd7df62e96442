// @vitest-environment happy-dom
// Not jsdom, whose Uint8Array keeps esbuild from loading.
import { transformFileSync } from '@babel/core'
import { fireEvent, screen } from '@testing-library/react'
import { transformSync } from 'esbuild'
import { createRequire } from 'node:module'
import * as freshet from 'react-freshet'
import { beforeAll, describe, expect, test } from 'vitest'
import { isBefore19, manualApi, renderWith, step } from './helpers'

function compilePage() {
  const compiled = transformFileSync(`${import.meta.dirname}/compiled-page.tsx`, {
    parserOpts: { plugins: ['jsx'] },
    plugins: [['babel-plugin-react-compiler', { panicThreshold: 'all_errors' }]],
  }).code
  // One memo cache for each of the file's five functions.
  expect(compiled.match(/= _c\(\d+\)/g)).toHaveLength(5)
  const { code } = transformSync(compiled, { loader: 'jsx', jsx: 'automatic', format: 'cjs' })
  const require = createRequire(import.meta.filename)
  const module = {}
  new Function('module', 'require', code)(module, (name) =>
    name === 'react-freshet' ? freshet : require(name),
  )
  return module.exports
}

describe.skipIf(isBefore19)('under React Compiler', () => {
  let compiled
  beforeAll(() => void (compiled = compilePage()), 60_000)

  test('a child that is handed the result follows it, also a field that it reads late', async () => {
    const { client, q, answer } = manualApi()
    const page = renderWith(client, <compiled.Handed query={q('a')} />)
    await answer('a', 'one')
    expect(page.text()).toBe('success')
    await step(() => client.set(q('a'), 'two'))
    fireEvent.click(screen.getByRole('button'))
    expect(page.text()).toBe('TWO')
    await page.show(<compiled.Handed query={q('b')} />)
    expect(page.text()).toBe('')
    await answer('b', 'three')
    expect(page.text()).toBe('THREE')
  })

  test('a hook that spreads the result follows every field', async () => {
    const { client, q, answer } = manualApi()
    const page = renderWith(client, <compiled.Spread query={q('a')} />)
    await answer('a', 'A')
    expect(page.text()).toBe('A false 0')
    await step(client.invalidate)
    expect(page.text()).toBe('A true 1')
  })

  test("a dashboard's sections land one by one", async () => {
    const { client, q, answer, fail } = manualApi()
    const page = renderWith(client, <compiled.Overview queries={[q('a'), q('b')]} />)
    await answer('b', 'B')
    expect(page.text()).toBe('1:loadingsuccess')
    await fail('a')
    expect(page.text()).toBe('2:errorsuccess')
  })
})
