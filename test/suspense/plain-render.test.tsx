// As an app's own tests are written: no `await act` around the render.
import { render, screen } from '@testing-library/react'
import {
  createClient,
  FetchBoundary,
  FetchProvider,
  useSuspenseDashboard,
  useSuspenseFetch,
} from 'react-freshet'
import { expect, test } from 'vitest'
import { watchConsole } from './helpers'

const query = { key: ['name'], fn: async () => 'Ada' }

test.each([
  ['useSuspenseFetch', () => useSuspenseFetch(query).data],
  ['useSuspenseDashboard', () => useSuspenseDashboard({ query }).sections.query.data],
])("%s leaves its fallback after Testing Library's plain render", async (_, useName) => {
  const logged = watchConsole()
  const Greeting = () => <p>Hello, {useName()}</p>
  render(
    <FetchProvider client={createClient()}>
      <FetchBoundary fallback="Loading">
        <Greeting />
      </FetchBoundary>
    </FetchProvider>,
  )
  screen.getByText('Loading')
  await screen.findByText('Hello, Ada', {}, { timeout: 10_000 })
  expect(logged).not.toHaveBeenCalled()
})
