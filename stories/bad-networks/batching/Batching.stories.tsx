import type { Meta, StoryObj } from '@storybook/react-vite'
import { http, HttpResponse } from 'msw'
import { expect, waitFor } from 'storybook/test'
import { defineDemo, expectRequests, region } from '../../kit'
import { levelsUpTo } from '../../river'
import { Gauges } from './Gauges'
import source from './Gauges.tsx?raw'

const LEVELS = levelsUpTo(3.1, 100, 4)
const SILENT_GAUGE = 37

export default {
  title: 'Bad networks/Batching',
  component: Gauges,
  parameters: defineDemo({
    summary:
      'Each of these 100 rows has its own query and its own cache entry. `batch` turns them into one request, and the gauge that has no reading fails alone.',
    hint: 'Mend the gauge and reload. It is still one request.',
    source: { 'Gauges.tsx': source },
    switches: { silent: { label: `Gauge ${SILENT_GAUGE} is broken`, on: true } },
    api: ({ isOn }) => [
      http.post<never, number[]>('/api/levels', async ({ request }) =>
        HttpResponse.json(
          (await request.json()).map((id) =>
            id === SILENT_GAUGE && isOn('silent') ? null : LEVELS[id - 1],
          ),
        ),
      ),
    ],
  }),
} satisfies Meta

export const Batching: StoryObj = {
  async play({ canvas, demo }) {
    const app = region(canvas, 'Demo')
    await waitFor(() => expect(app.queryAllByText(/^\d\.\d\d m$/)).toHaveLength(99))
    await expect(app.getByText('Failed').closest('li')).toHaveTextContent(`No. ${SILENT_GAUGE}`)
    await expect(app.getByText('No. 100').closest('li')).toHaveTextContent('3.10 m')
    await expectRequests(demo, /^/, ['done'])
  },
}
