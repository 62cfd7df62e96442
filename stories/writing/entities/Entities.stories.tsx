import type { Meta, StoryObj } from '@storybook/react-vite'
import { expect, waitFor } from 'storybook/test'
import { defineDemo, expectRequests, region } from '../../kit'
import { stationsApi } from './api'
import { ListAndDetail } from './ListAndDetail'
import source from './ListAndDetail.tsx?raw'
import { keepInStep } from './setup'
import setupSource from './setup.ts?raw'

const BIRCH = '/stations/birch-weir'

export default {
  title: 'Writing/List and detail',
  component: ListAndDetail,
  parameters: defineDemo({
    summary:
      'With `syncEntities`, a station that arrives in any reply updates its row with no request for the list, and an edit of the station shows in both views.',
    hint: 'Press “Measure again” and watch the list. Then raise the failure rate and flip the switch.',
    source: { 'ListAndDetail.tsx': source, 'setup.ts': setupSource },
    api: stationsApi,
    setup: ({ client }) => keepInStep(client),
  }),
} satisfies Meta

export const InStep: StoryObj = {
  name: 'List and detail',
  async play({ canvas, userEvent, demo }) {
    const detail = region(canvas, 'Detail')
    const row = await region(canvas, 'List').findByRole('button', { name: /Birch Weir/ })
    await expect(row).toHaveTextContent('2.18 m')
    await userEvent.click(row)
    await detail.findByText('2.30 m')
    await expect(row).toHaveTextContent('2.30 m')

    const watch = detail.getByRole('switch', { name: 'Watch this station' })
    demo.network.hold(BIRCH)
    demo.network.failNext(BIRCH)
    await userEvent.click(watch)
    await expect(watch).toBeChecked()
    await expect(row).toHaveTextContent('Watched')
    demo.network.release(BIRCH)
    await detail.findByRole('alert')
    await expect(watch).not.toBeChecked()
    await expect(row).not.toHaveTextContent('Watched')
    // After a 5xx, what the write had edited is loaded again.
    await expectRequests(demo, BIRCH, ['done', 'failed', 'done'])
    await expectRequests(demo, '/stations', ['done', 'done'])

    await userEvent.click(watch)
    await expectRequests(demo, BIRCH, ['done', 'failed', 'done', 'done'])
    await userEvent.click(detail.getByRole('button', { name: 'Measure again' }))
    await waitFor(() => expect(row).toHaveTextContent(/Watched.*2\.54 m/))
    await expect(demo.log.states('/stations')).toEqual(['done', 'done'])
  },
}
