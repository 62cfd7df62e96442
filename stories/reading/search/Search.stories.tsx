import type { Meta, StoryObj } from '@storybook/react-vite'
import { http, HttpResponse } from 'msw'
import { expect, fireEvent, waitFor } from 'storybook/test'
import { defineDemo, expectRequests, region } from '../../kit'
import { createStations } from '../../river'
import { Search as SearchBox } from './Search'
import source from './Search.tsx?raw'

export default {
  title: 'Reading/Search',
  component: SearchBox,
  parameters: defineDemo({
    summary:
      '`debounce` waits for a pause in the typing, and `keepPrevious` leaves the last results up meanwhile. This server is slower on short text, so its replies come out of order. Superseded requests are aborted.',
    hint: 'Type “marsh” one letter at a time, then delete letters: text that was answered before shows at once.',
    source: { 'Search.tsx': source },
    latency: 300,
    api: ({ network }) => [
      http.get('/api/stations', async ({ request }) => {
        const text = new URL(request.url).searchParams.get('q')?.trim().toLowerCase() ?? ''
        if (text) await network.wait(Math.max(0, 4 - text.length))
        const found = createStations().filter(({ name }) => name.toLowerCase().includes(text))
        return HttpResponse.json(found.slice(0, 6))
      }),
    ],
  }),
} satisfies Meta

export const Search: StoryObj = {
  async play({ canvas, userEvent, demo }) {
    const app = region(canvas, 'Demo')
    const field = app.getByLabelText('Find a station')
    await app.findByText('Alder Bridge')

    demo.network.hold('/stations?q=m')
    await userEvent.type(field, 'm')
    await expectRequests(demo, '/stations?q=m', ['pending'])
    await expect(app.getByRole('status', { name: 'Searching' })).toBeVisible()
    await expect(app.getByText('Alder Bridge')).toBeVisible()

    // In one task, so that no machine is slow enough to put a pause between the keys.
    for (const value of ['mi', 'mil', 'mill']) void fireEvent.change(field, { target: { value } })
    await waitFor(() => expect(app.getAllByRole('listitem')).toHaveLength(2))
    await expect(app.getByText('Mill Race')).toBeVisible()

    await expect(demo.log.requests().map(({ path, state }) => [path, state])).toEqual([
      ['/stations?q=', 'done'],
      ['/stations?q=m', 'aborted'],
      ['/stations?q=mill', 'done'],
    ])
  },
}
