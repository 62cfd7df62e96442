import type { Meta, StoryObj } from '@storybook/react-vite'
import { http, HttpResponse } from 'msw'
import { expect, waitFor } from 'storybook/test'
import { defineDemo, expectRequests, region } from '../../kit'
import { createStations } from '../../river'
import { SideBySide } from './SideBySide'
import effectSource from './WithEffect.tsx?raw'
import hookSource from './WithUseFetch.tsx?raw'

const SLOW = '/stations/cold-ford'

export default {
  title: 'Reading/Out-of-order replies',
  component: SideBySide,
  parameters: defineDemo({
    summary:
      'Pick a slow station and then a fast one, and the replies arrive in the wrong order. A plain effect shows whichever came last. `useFetch` aborts the request that nobody wants.',
    hint: 'Pick Cold Ford, and at once another station. Watch the `useEffect` side a second later.',
    source: { 'WithUseFetch.tsx': hookSource, 'WithEffect.tsx': effectSource },
    latency: 300,
    api: ({ network }) => [
      http.get('/api/stations/:id', async ({ params }) => {
        if (params.id === 'cold-ford') await network.wait(3)
        return HttpResponse.json(createStations().find(({ id }) => id === params.id))
      }),
    ],
  }),
} satisfies Meta

export const Race: StoryObj = {
  name: 'Out-of-order replies',
  async play({ canvas, userEvent, demo }) {
    const effect = region(canvas, 'With useEffect')
    const hook = region(canvas, 'With useFetch')
    await effect.findByText('Heron Lock')
    await hook.findByText('Heron Lock')

    demo.network.hold(SLOW)
    await userEvent.click(canvas.getByRole('radio', { name: 'Cold Ford (slow)' }))
    await expectRequests(demo, SLOW, ['pending', 'pending'])
    await userEvent.click(canvas.getByRole('radio', { name: 'Alder Bridge' }))
    await effect.findByText('Alder Bridge')
    await hook.findByText('Alder Bridge')

    demo.network.release(SLOW)
    await expect(await effect.findByText('Cold Ford')).toBeVisible()
    await expect(effect.getByText('Not the selected station')).toBeVisible()
    await expect(hook.getByText('Alder Bridge')).toBeVisible()
    await waitFor(() => expect(demo.log.states(SLOW).sort()).toEqual(['aborted', 'done']))
  },
}
