import type { Meta, StoryObj } from '@storybook/react-vite'
import { http, HttpResponse } from 'msw'
import { expect, waitFor } from 'storybook/test'
import { defineDemo, expectRequests, problem, region } from '../../kit'
import { createStations } from '../../river'
import { Levels } from './Levels'
import source from './Levels.tsx?raw'
import { createMiddleware } from './middleware'
import middlewareSource from './middleware.ts?raw'

export default {
  title: 'Bad networks/Outage',
  component: Levels,
  parameters: defineDemo({
    summary:
      'After three failures, `circuitBreaker` leaves the server alone and the cached levels stay on screen. Every four seconds a single probe goes out, and the first one to get an answer ends the outage.',
    hint: 'Take the server down and reload. Once the warning shows, reloading sends nothing. Then bring the server back.',
    source: { 'middleware.ts': middlewareSource, 'Levels.tsx': source },
    latency: 150,
    switches: { down: { label: 'Server is down' } },
    client: () => ({ middleware: createMiddleware(), retry: 3, retryDelay: 200 }),
    api: ({ isOn }) => [
      http.get('/api/stations', () =>
        isOn('down')
          ? problem(503, 'The server is down.')
          : HttpResponse.json(createStations().slice(0, 5)),
      ),
    ],
  }),
} satisfies Meta

export const Outage: StoryObj = {
  async play({ canvas, demo, userEvent }) {
    const app = region(canvas, 'Demo')
    const toggleServer = (): Promise<void> =>
      userEvent.click(region(canvas, 'Network').getByRole('switch', { name: 'Server is down' }))
    await app.findByText('Alder Bridge')

    await toggleServer()
    await userEvent.click(app.getByRole('button', { name: 'Reload' }))
    await expect(await app.findByText(/last known levels/)).toBeVisible()
    // On a slow machine, the probe must not overtake the switch.
    demo.network.hold('/stations')
    await expect(demo.log.states().slice(0, 4)).toEqual(['done', 'failed', 'failed', 'failed'])
    await expect(app.getByText('Alder Bridge')).toBeVisible()
    await expect(demo.client.request('/stations')).rejects.toThrow('keeps failing')

    await toggleServer()
    demo.network.release('/stations')
    await waitFor(() => expect(app.queryByText(/last known levels/)).toBeNull())
    await expectRequests(demo, '/stations', ['done', 'failed', 'failed', 'failed', 'done'])
  },
}
