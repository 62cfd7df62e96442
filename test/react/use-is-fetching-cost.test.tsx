import { createClient, useFetch, useIsFetching } from 'react-freshet'
import { expect, test, vi } from 'vitest'
import { hasTerms } from '../../src/cache/terms'
import { renderWith, step } from './helpers'

// It is the test of one entry against one match.
vi.mock('../../src/cache/terms', async (original) => {
  const terms = await original()
  return { ...terms, hasTerms: vi.fn(terms.hasTerms) }
})

function Row({ id }) {
  const { data } = useFetch({ key: ['rows', id], fn: async () => '.' })
  return useIsFetching(['rows', id]) ? 'loading' : data
}

async function testsFor(count) {
  const client = createClient()
  const rows = Array.from({ length: count }, (_, id) => <Row key={id} id={id} />)
  hasTerms.mockClear()
  const { text } = renderWith(client, rows)
  await step(() => {})
  await step(() => client.invalidate())
  expect(text()).toBe('.'.repeat(count))
  return hasTerms.mock.calls.length
}

test("a spinner on each row is not tested against the other rows' loads", async () => {
  const few = await testsFor(5)
  expect(few).toBeGreaterThan(0)
  expect(await testsFor(50)).toBe(few * 10)
})
