import type { Meta, StoryObj } from '@storybook/react-vite'
import { http, HttpResponse } from 'msw'
import { expect } from 'storybook/test'
import { defineDemo, expectRequests, problem, region } from '../../kit'
import { createStations } from '../../river'
import { FloodCount, StationCount, Stations } from './Stations'
import source from './Stations.tsx?raw'

export default {
  title: 'Reading/First fetch',
  render: () => (
    <div className="stack">
      <div className="columns narrow">
        <StationCount />
        <FloodCount />
      </div>
      <Stations />
    </div>
  ),
  parameters: defineDemo({
    source: { 'Stations.tsx': source },
    switches: { down: { label: 'Server is down' }, empty: { label: 'No stations' } },
    api: ({ isOn }) => [
      http.get('/api/stations', () => {
        if (isOn('down')) return problem(500, 'The gauge database is not answering.')
        return HttpResponse.json(isOn('empty') ? [] : createStations().slice(0, 5))
      }),
    ],
  }),
} satisfies Meta

export const SharedData: StoryObj = {
  name: 'Shared data',
  parameters: defineDemo({
    summary:
      'Three components call `useFetch` with the same URL. The log shows one request, and all three get its data.',
    hint: 'Press “Invalidate all”: the data stays on screen while one request reloads it.',
  }),
  async play({ canvas, demo }) {
    const app = region(canvas, 'Demo')
    await expect(await app.findAllByRole('listitem')).toHaveLength(5)
    await expect(await region(app, 'Reporting').findByText('5')).toBeVisible()
    await expect(await region(app, 'In flood').findByText('1')).toBeVisible()

    await expectRequests(demo, '/stations', ['done'])
    await expect(region(canvas, 'Request log').getByText('3 subscribers, 1 request')).toBeVisible()
  },
}

export const Loading: StoryObj = {
  parameters: defineDemo({
    summary:
      '`loading` is true from the very first render until there is data or an error, so an empty list never flashes by.',
    hint: 'This server takes three seconds. Press “Clear cache” to wait for it again.',
    latency: 3000,
    setup: ({ network }) => network.hold('/stations'),
  }),
  async play({ canvas, demo }) {
    const app = region(canvas, 'Demo')
    await expectRequests(demo, '/stations', ['pending'])
    await expect(app.getByRole('status', { name: 'Loading stations' })).toBeVisible()
    await expect(app.queryByText('No stations yet')).toBeNull()
  },
}

export const Retrying: StoryObj = {
  parameters: defineDemo({
    summary:
      'The first request gets a 503. It is sent again after a pause, and the components see only loading and then data.',
    hint: 'Raise the failure rate to 50%, then press “Clear cache” a few times.',
    latency: 250,
    setup: ({ network }) => network.failNext('/stations'),
  }),
  async play({ canvas, demo }) {
    const app = region(canvas, 'Demo')
    await expect(await app.findByText('Alder Bridge')).toBeVisible()
    await expect(app.queryByRole('alert')).toBeNull()

    await expectRequests(demo, '/stations', ['failed', 'done'])
    await expect(region(canvas, 'Request log').getByText('retry 1')).toBeVisible()
  },
}

export const Failed: StoryObj = {
  name: 'Error',
  parameters: defineDemo({
    summary:
      'After two retries the hook gives an `error`, whose message includes what the server said.',
    hint: 'Turn off “Server is down” and try again. Then turn it back on and press “Invalidate all”: the old data stays beside the error.',
    latency: 150,
    client: () => ({ retryDelay: 200 }),
    switches: { down: { on: true } },
  }),
  async play({ canvas, demo }) {
    const app = region(canvas, 'Demo')
    await expect(await app.findByRole('alert')).toHaveTextContent(
      'The gauge database is not answering.',
    )
    await expect(app.getByRole('button', { name: 'Try again' })).toBeEnabled()
    await expectRequests(demo, '/stations', ['failed', 'failed', 'failed'])
  },
}

export const Empty: StoryObj = {
  parameters: defineDemo({
    summary:
      'An empty list is data like any other. `data` is `undefined` only until the server has answered, so the two are never confused.',
    hint: 'Turn off “No stations” and press “Invalidate all”.',
    switches: { empty: { on: true } },
  }),
  async play({ canvas }) {
    const app = region(canvas, 'Demo')
    await expect(await app.findByText('No stations yet')).toBeVisible()
    await expect(await region(app, 'Reporting').findByText('0')).toBeVisible()
    await expect(app.queryByRole('status')).toBeNull()
  },
}
