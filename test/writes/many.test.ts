import { createClient, mutate } from 'react-freshet/core'
import { expect, test, vi } from 'vitest'

test('Node does not warn of many writes at once, and a change of user rejects them all', async () => {
  const warn = vi.spyOn(process, 'emitWarning')
  const client = createClient({ user: 'ann' })
  const writes = Array.from({ length: 30 }, () =>
    mutate(client, { fn: () => new Promise(() => {}) }),
  )
  client.setUser('bob')
  const outcomes = await Promise.allSettled(writes)
  expect(outcomes.map(({ reason }) => reason.name)).toEqual(Array(30).fill('AbortError'))
  expect(warn).not.toHaveBeenCalled()
})
