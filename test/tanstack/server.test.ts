import { QueryClient } from '@tanstack/react-query'
import { createElement } from 'react'
import { renderToString } from 'react-dom/server'
import { expect, test } from 'vitest'
import { FetchProvider } from '../../src'
import { clientOf, toClient } from '../../src/tanstack'
import { useQuery } from '../../src/tanstack/react'

function Count() {
  return useQuery({ queryKey: ['count'], queryFn: () => 2, initialData: 1 }).data
}

const render = (client) =>
  renderToString(createElement(FetchProvider, { client }, createElement(Count)))

test("a paired client serves every request that TanStack's does", () => {
  const shared = new QueryClient()
  expect([render(clientOf(shared)), render(clientOf(shared))]).toEqual(['1', '1'])
})

test('a client from toClient serves one request', () => {
  const client = toClient()
  expect(render(client)).toBe('1')
  expect(() => render(client)).toThrow('cannot be shared')
})
