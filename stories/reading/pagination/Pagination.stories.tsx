import type { Meta, StoryObj } from '@storybook/react-vite'
import { expect } from 'storybook/test'
import { defineDemo, expectRequests, region } from '../../kit'
import { readingsApi } from './api'
import { Readings } from './Readings'
import source from './Readings.tsx?raw'

export default {
  title: 'Reading/Pagination',
  component: Readings,
  parameters: defineDemo({
    summary:
      'Once a page is on screen, `client.prefetch` loads the next one. Turning the page then needs no request and no wait.',
    hint: 'Raise the latency and press “Next” faster than the server answers: the last page stays until the new one lands.',
    source: { 'Readings.tsx': source },
    api: readingsApi,
  }),
} satisfies Meta

export const Pagination: StoryObj = {
  async play({ canvas, userEvent, demo }) {
    const app = region(canvas, 'Demo')
    await app.findByText('23:30')
    await expectRequests(demo, '/readings?page=2', ['done'])

    await userEvent.click(app.getByRole('button', { name: 'Next' }))
    await expect(await app.findByText('20:30')).toBeVisible()
    await expectRequests(demo, '/readings?page=3', ['done'])

    await expect(demo.log.requests().map(({ path }) => path)).toEqual([
      '/readings?page=1',
      '/readings?page=2',
      '/readings?page=3',
    ])
  },
}
