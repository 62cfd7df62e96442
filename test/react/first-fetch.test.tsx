import { render, screen } from '@testing-library/react'
import { StrictMode } from 'react'
import { createClient, FetchProvider, useDashboard, useFetch } from 'react-freshet'
import { expect, test } from 'vitest'
import { json, serve } from '../support/server'

test('an app in StrictMode shows data from a real server, with one request for each URL', async () => {
  const api = await serve(({ url }, response) => json(response, { name: url }))
  const team = { key: ['team'], fn: async ({ load }) => `team of ${(await load('/me')).name}` }
  function Profile() {
    const { data, loading } = useFetch('/me')
    return <p>{loading ? 'Loading' : data.name}</p>
  }
  function Overview() {
    const { sections, status } = useDashboard({ team, orders: '/orders', stats: null })
    return <p>{`${status}: ${sections.team.data}`}</p>
  }

  render(
    <StrictMode>
      <FetchProvider client={createClient({ baseUrl: `${api.url}/v1` })}>
        <Profile />
        <Overview />
      </FetchProvider>
    </StrictMode>,
  )

  screen.getByText('Loading')
  await screen.findByText('success: team of /v1/me')
  screen.getByText('/v1/me')
  expect(api.requests.map(({ url }) => url).sort()).toEqual(['/v1/me', '/v1/orders'])
})
