import type { Meta, StoryObj } from '@storybook/react-vite'
import { expect, waitFor } from 'storybook/test'
import { defineDemo, expectRequests, region } from '../../kit'
import { reportsApi } from './api'
import { Feed as Reports } from './Feed'
import source from './Feed.tsx?raw'
import markerSource from './WhenSeen.tsx?raw'

export default {
  title: 'Reading/Feed',
  component: Reports,
  parameters: defineDemo({
    summary:
      '`useInfiniteFetch` adds a page whenever the end of the list comes into view. The third page fails: the first two stay, and trying again asks for that page alone.',
    hint: 'Scroll on to the end of the day. Raise the failure rate to lose more pages on the way.',
    source: { 'Feed.tsx': source, 'WhenSeen.tsx': markerSource },
    api: reportsApi,
    setup: ({ network }) => network.failNext('/reports?from=16'),
  }),
} satisfies Meta

export const Feed: StoryObj = {
  async play({ canvas, userEvent, demo }) {
    const app = region(canvas, 'Demo')
    const expectReports = (count: number): Promise<void> =>
      waitFor(() => expect(app.getAllByRole('listitem')).toHaveLength(count))
    const scrollToEnd = (): void => {
      const list = app.getByRole('group', { name: 'Reports' })
      list.scrollIntoView({ block: 'nearest' })
      list.scrollTop = list.scrollHeight
    }

    await expectReports(8)
    scrollToEnd()
    await expectReports(16)
    scrollToEnd()
    const retry = await app.findByRole('button', { name: 'Try again' })
    await expectReports(16)

    await userEvent.click(retry)
    await expectReports(24)
    await expectRequests(demo, /reports/, ['done', 'done', 'failed', 'done'])
  },
}
