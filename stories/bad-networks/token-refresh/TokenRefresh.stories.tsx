import type { Meta, StoryObj } from '@storybook/react-vite'
import { expect } from 'storybook/test'
import { defineDemo, expectRequests, region } from '../../kit'
import { sessionApi } from './api'
import { createMiddleware } from './session'
import sessionSource from './session.ts?raw'
import { Watchlist } from './Watchlist'
import source from './Watchlist.tsx?raw'

export default {
  title: 'Bad networks/Token refresh',
  component: Watchlist,
  parameters: defineDemo({
    summary:
      'Three requests meet an expired token. `auth` refreshes it once and sends all three again, and no component sees an error.',
    hint: 'Expire the token and reload: three 401s, one refresh, three replays.',
    source: { 'session.ts': sessionSource, 'Watchlist.tsx': source },
    latency: 300,
    switches: { expired: { label: 'Token has expired', on: true } },
    client: () => ({ middleware: createMiddleware() }),
    api: sessionApi,
    setup: ({ network }) => network.hold('/session'),
  }),
} satisfies Meta

export const TokenRefresh: StoryObj = {
  name: 'Token refresh',
  async play({ canvas, demo }) {
    const app = region(canvas, 'Demo')
    await expectRequests(demo, /^\/stations/, ['failed', 'failed', 'failed'])
    await expectRequests(demo, '/session', ['pending'])
    await expect(app.queryByRole('alert')).toBeNull()

    demo.network.release('/session')
    for (const level of ['3.42 m', '2.18 m', '0.94 m']) {
      await expect(await app.findByText(level)).toBeVisible()
    }
    const statuses = demo.log.requests().map(({ status }) => status)
    await expect(statuses).toEqual([401, 401, 401, 200, 200, 200, 200])
  },
}
