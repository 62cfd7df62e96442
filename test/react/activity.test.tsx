// Also run on React 19.2, which does not look at a store again when it reveals an <Activity>.

import { render } from '@testing-library/react'
import * as React from 'react'
import {
  FetchProvider,
  mutate,
  useDashboard,
  useFetch,
  useIsFetching,
  useLocalStorage,
  useMutation,
  usePendingMutations,
} from 'react-freshet'
import { expect, test } from 'vitest'
import { mount } from '../support/mount'
import { isBefore19, manualApi, step } from './helpers'

/** The text of `useText` once it is revealed, after `change` has happened while it was hidden. */
async function revealedAfter(client, useText, { before = () => {}, change }) {
  const Show = React.memo(function Show() {
    return `${useText()}`
  })
  const tree = (mode, round) => (
    <FetchProvider client={client}>
      <React.Activity mode={mode}>
        <Show round={round} />
      </React.Activity>
    </FetchProvider>
  )
  const { container, rerender } = render(tree('visible', 0))
  await step(before)
  // After a render in which the store has not changed, React has no check of it left to repeat.
  await step(() => rerender(tree('visible', 1)))
  await step(() => rerender(tree('hidden', 1)))
  await step(change)
  await step(() => rerender(tree('visible', 1)))
  return container.textContent
}

test.skipIf(isBefore19).each([
  ['useFetch', () => useFetch('/a').data],
  ['useDashboard', () => useDashboard(['/a']).sections[0].data],
])('%s shows what was set while it was hidden', async (_, useText) => {
  const { client } = manualApi({ staleTime: Infinity })
  client.set('/a', 'old')
  expect(await revealedAfter(client, useText, { change: () => client.set('/a', 'new') })).toBe(
    'new',
  )
})

test.skipIf(isBefore19)('useMutation shows a write that ended while it was hidden', async () => {
  let finish, write
  const definition = { fn: () => new Promise((resolve) => (finish = resolve)) }
  const keep = (result) => (write = result)
  const text = await revealedAfter(manualApi().client, () => keep(useMutation(definition)).data, {
    before: () => write.mutate(),
    change: () => finish('saved'),
  })
  expect(text).toBe('saved')
})

test.skipIf(isBefore19)('the counts of loads and writes catch up', async () => {
  const { client, q } = manualApi()
  const change = () => {
    void client.prefetch(q('a'))
    void mutate(client, { fn: () => new Promise(() => {}) })
  }
  expect(await revealedAfter(client, useIsFetching, { change })).toBe('1')
  expect(await revealedAfter(client, () => usePendingMutations().length, { change })).toBe('2')
})

test.skipIf(isBefore19)('useLocalStorage shows what was stored while it was hidden', async () => {
  const { client } = manualApi()
  const other = mount(client, useLocalStorage, { args: ['unit', 'metres'], read: () => {} })
  const text = await revealedAfter(client, () => useLocalStorage('unit', 'metres')[0], {
    change: () => other.result[1]('feet'),
  })
  expect(text).toBe('feet')
})
