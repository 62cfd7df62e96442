import type { Meta, StoryObj } from '@storybook/react-vite'
import type { ReactNode } from 'react'
import { expect, waitFor } from 'storybook/test'
import { defineDemo, expectRequests, region } from '../../kit'
import { levelsApi } from './api'
import { FeedStatus, Gauges } from './Ticker'
import source from './Ticker.tsx?raw'

function LiveLevels(): ReactNode {
  return (
    <div className="stack">
      <div className="row spread">
        <h2>River levels</h2>
        <FeedStatus />
      </div>
      <Gauges />
    </div>
  )
}

export default {
  title: 'Streams/Live ticker',
  component: LiveLevels,
  parameters: defineDemo({
    summary:
      'Two components read one stream of server-sent events over one connection. When it drops, it comes back with `Last-Event-ID` and misses nothing.',
    hint: 'Switch the outage on, watch the waits between attempts double, then switch it off: the count still equals the last id.',
    source: { 'Ticker.tsx': source },
    latency: 150,
    switches: { outage: { label: 'Outage' } },
    api: levelsApi,
  }),
} satisfies Meta

export const LiveTicker: StoryObj = {
  name: 'Live ticker',
  async play({ canvas, demo, userEvent }) {
    const app = region(canvas, 'Demo')
    const outage = region(canvas, 'Network').getByRole('switch', { name: 'Outage' })
    const progress = (): number[] =>
      app
        .getByText(/received/)
        .textContent.match(/\d+/g)!
        .map(Number)

    await expect(await app.findByRole('region', { name: 'Heron Lock' })).toBeVisible()
    await expectRequests(demo, '/levels', ['open'])

    demo.network.hold('/levels')
    await userEvent.click(outage)
    await app.findByText('reconnecting')
    const [before] = progress()
    await userEvent.click(outage)
    demo.network.release('/levels')

    await waitFor(() => expect(progress()[0]).toBeGreaterThan(before! + 24))
    const [count, lastId] = progress()
    await expect(count).toBe(lastId)
    await expectRequests(demo, '/levels', ['done', 'open'])
  },
}
