import type { Meta, StoryObj } from '@storybook/react-vite'
import { http, HttpResponse } from 'msw'
import { expect } from 'storybook/test'
import { defineDemo, expectRequests, problem, region } from '../../kit'
import { createStations } from '../../river'
import { Gauges } from './Gauges'
import source from './Gauges.tsx?raw'
import { Summary } from './Summary'
import summarySource from './Summary.tsx?raw'

export default {
  title: 'Suspense and routing/Suspense',
  component: Gauges,
  parameters: defineDemo({
    api: ({ isOn }) => [
      http.get('/api/stations/:id', ({ params }) =>
        params.id === 'birch-weir' && !isOn('gauge')
          ? problem(409, 'The gauge is being serviced.')
          : HttpResponse.json(createStations().find(({ id }) => id === params.id)),
      ),
    ],
    setup: ({ network }) => network.hold(/stations/),
  }),
} satisfies Meta

export const Boundaries: StoryObj = {
  parameters: defineDemo({
    summary:
      '`useSuspenseFetch` suspends until it has data. Each `FetchBoundary` shows a fallback meanwhile, catches a failure, and can load again what failed.',
    hint: 'Switch Birch Weir’s gauge on, and press “Try again”.',
    source: { 'Gauges.tsx': source },
    switches: { gauge: { label: 'Birch Weir’s gauge works' } },
  }),
  async play({ canvas, userEvent, demo }) {
    const app = region(canvas, 'Demo')
    await expect(await app.findAllByRole('status', { name: 'Loading' })).toHaveLength(2)
    demo.network.release(/stations/)
    await app.findByText('3.42 m')

    await userEvent.click(await app.findByRole('button', { name: 'Try again' }))
    await expectRequests(demo, '/stations/birch-weir', ['failed', 'failed'])
    await expect(await app.findByRole('alert')).toHaveTextContent('being serviced')
    await expectRequests(demo, '/stations/alder-bridge', ['done'])
  },
}

export const Together: StoryObj = {
  render: () => <Summary />,
  parameters: defineDemo({
    summary:
      '`useSuspenseDashboard` starts all its queries at once, and suspends until the last has settled. `useIsFetching` counts them meanwhile.',
    hint: 'Press “Refresh”: a reload never brings the fallback back.',
    source: { 'Summary.tsx': summarySource },
  }),
  async play({ canvas, demo }) {
    const app = region(canvas, 'Demo')
    await app.findByText('4 loading')
    demo.network.release(/stations/)
    await expect(await app.findAllByRole('listitem')).toHaveLength(4)
    await expectRequests(demo, /stations/, ['done', 'done', 'done', 'done'])
  },
}
