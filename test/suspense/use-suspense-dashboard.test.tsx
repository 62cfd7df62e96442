import { StrictMode, Suspense } from 'react'
import { useSuspenseDashboard } from 'react-freshet'
import { expect, test, vi } from 'vitest'
import { manualApi, mount, pass, step, watchConsole } from './helpers'

let board

function Board({ sections }) {
  board = useSuspenseDashboard(sections)
  const shown = Object.values(board.sections).map(({ data, status }) => data ?? status)
  return <b>{`${board.status}: ${shown}`}</b>
}

const looseTree = (sections) => (
  <Suspense fallback="wait">
    <Board sections={sections} />
  </Suspense>
)
const tree = (sections) => <StrictMode>{looseTree(sections)}</StrictMode>

test('every section starts at once, and the board shows when the last has settled', async () => {
  vi.useFakeTimers()
  const logged = watchConsole()
  const { client, q, answer, names } = manualApi({ gcTime: 0, staleTime: 0 })
  const page = await mount(client, tree({ a: q('a'), b: q('b'), none: null, c: q('c') }))
  expect(names()).toEqual(['a', 'b', 'c'])
  await answer('c', 'C')
  await answer('a', 'A')
  await pass(45_000)
  expect(page.text()).toBe('wait')
  await answer('b', 'B')
  expect(page.text()).toBe('success: A,B,idle,C')
  expect(names()).toEqual(['a', 'b', 'c'])
  expect(logged).not.toHaveBeenCalled()
})

test('a failed section is shown, not thrown, and its retry does not suspend', async () => {
  const { client, q, answer, fail, names } = manualApi()
  const page = await mount(client, tree([q('a'), q('b')]))
  await fail('a')
  await answer('b', 'B')
  expect(page.text()).toBe('partial: error,B')
  expect(board.sections[0].error.message).toBe('a failed')
  await page.show(tree([q('a'), q('b')]))
  expect(names()).toEqual(['a', 'b'])

  await step(board.retryFailed)
  expect(page.text()).toBe('loading: loading,B')
  await answer('a', 'A')
  expect(page.text()).toBe('success: A,B')
})

test('a new section suspends, and the others do not load again', async () => {
  const { client, q, answer, fail, names } = manualApi({ staleTime: 0 })
  const page = await mount(client, looseTree([q('a'), q('b')]))
  await answer('a', 'A')
  await fail('b')
  await page.show(looseTree([q('c'), q('a'), q('b')]))
  expect(page.text()).toBe('wait')
  await answer('c', 'C')
  expect([page.text(), names()]).toEqual(['partial: C,A,error', ['a', 'b', 'c']])
})

test('an empty board does not suspend', async () => {
  expect((await mount(manualApi().client, tree([]))).text()).toBe('success: ')
})

test('after clear every section loads again, a failed one too', async () => {
  const { client, q, answer, fail } = manualApi()
  const page = await mount(client, looseTree([q('a'), q('b')]))
  await fail('a')
  await answer('b', 'old')
  await step(() => client.clear())
  await answer('a', 'A')
  await answer('b', 'B')
  expect(page.text()).toBe('success: A,B')
})
