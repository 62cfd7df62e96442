import type { Meta, StoryObj } from '@storybook/react-vite'
import { expect } from 'storybook/test'
import { defineDemo, expectRequests, region } from '../../kit'
import { reportsApi } from '../../reading/feed/api'
import { Log } from './Log'
import source from './Log.tsx?raw'

export default {
  title: 'Suspense and routing/Paged log',
  component: Log,
  parameters: defineDemo({
    summary:
      '`useSuspenseInfiniteFetch` suspends until the first page has come, and `select` joins the pages into one array.',
    hint: 'Press “Earlier”: a further page never brings the fallback back.',
    source: { 'Log.tsx': source },
    api: reportsApi,
    setup: ({ network }) => network.hold(/reports/),
  }),
} satisfies Meta

export const PagedLog: StoryObj = {
  name: 'Paged log',
  async play({ canvas, userEvent, demo }) {
    const app = region(canvas, 'Demo')
    await app.findByRole('status', { name: 'Loading' })
    demo.network.release(/reports/)
    await app.findByText('8 reports')

    demo.network.hold(/reports/)
    await userEvent.click(app.getByRole('button', { name: 'Earlier' }))
    await expect(await app.findByRole('button', { name: 'Loading…' })).toBeVisible()
    demo.network.release(/reports/)
    await app.findByText('16 reports')
    await expectRequests(demo, /reports/, ['done', 'done'])
  },
}
