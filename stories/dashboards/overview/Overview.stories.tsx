import type { Meta, StoryObj } from '@storybook/react-vite'
import { expect, waitFor } from 'storybook/test'
import { defineDemo, expectRequests, region } from '../../kit'
import { overviewApi } from './api'
import { Overview } from './Overview'
import source from './Overview.tsx?raw'

const HIGHEST = '/stations/highest'
const FORECAST = '/forecasts/alder-bridge'

export default {
  title: 'Dashboards/Overview',
  component: Overview,
  parameters: defineDemo({
    source: { 'Overview.tsx': source },
    latency: 300,
    switches: { rainfallDown: { label: 'Rain radar is down', on: true } },
    client: () => ({ retry: 1, retryDelay: 400 }),
    api: overviewApi,
  }),
} satisfies Meta

export const OneByOne: StoryObj = {
  name: 'Widgets, one by one',
  parameters: defineDemo({
    summary:
      '`useDashboard` starts every section at once and shows each as it lands. The forecast waits only for the station that it needs. Rainfall fails, and the rest stand.',
    hint: 'Turn off “Rain radar is down” and press “Retry failed”. “Clear cache” shows the whole load again.',
    setup: ({ network }) => network.hold(HIGHEST, '/warnings', '/rainfall', FORECAST),
  }),
  async play({ canvas, demo }) {
    const expectSettled = (count: number): Promise<void> =>
      waitFor(() => expect(canvas.getByRole('progressbar')).toHaveAttribute('value', `${count}`))

    await expectRequests(demo, /^/, ['pending', 'pending', 'pending'])
    await expect(demo.log.requests(FORECAST)).toEqual([])
    await expectSettled(0)

    demo.network.release(HIGHEST)
    await expectSettled(1)
    await expect(region(canvas, 'Highest level').getByText('3.42 m')).toBeVisible()
    await expect(region(canvas, 'Warnings').getByRole('status')).toBeVisible()
    await expectRequests(demo, FORECAST, ['pending'])

    demo.network.release('/warnings')
    await expectSettled(2)
    demo.network.release(FORECAST)
    await expectSettled(3)
    demo.network.release('/rainfall')
    await expectSettled(4)

    await expect(region(canvas, 'Rainfall').getByRole('alert')).toHaveTextContent('rain radar')
    await expect(region(canvas, 'Forecast crest').getByText('3.82 m')).toBeVisible()
    await expect(region(canvas, 'Warnings').getByText('Alder meadows')).toBeVisible()
    await expect(demo.log.states(HIGHEST)).toEqual(['done'])
  },
}

export const RetryFailed: StoryObj = {
  name: 'Retry failed',
  parameters: defineDemo({
    summary:
      'The rain radar is down. Once it is back, `retryFailed` loads that section again, and leaves the other three alone.',
    hint: 'Bring the radar back and press “Retry failed”. Then take it down and press “Invalidate all”: the widget keeps its old data beside the error.',
  }),
  async play({ canvas, userEvent, demo }) {
    const rainfall = region(canvas, 'Rainfall')
    const retry = canvas.getByRole('button', { name: 'Retry failed' })
    await waitFor(() => expect(retry).toBeEnabled())
    await expect(rainfall.getByRole('alert')).toBeVisible()
    const sentBefore = demo.log.requests().length

    await userEvent.click(canvas.getByRole('switch', { name: 'Rain radar is down' }))
    await userEvent.click(retry)
    await expect(await rainfall.findByText('49 mm')).toBeVisible()
    await expect(rainfall.queryByRole('alert')).toBeNull()
    await expect(retry).toBeDisabled()
    await expect(demo.log.requests().slice(sentBefore)).toMatchObject([{ path: '/rainfall' }])
  },
}
