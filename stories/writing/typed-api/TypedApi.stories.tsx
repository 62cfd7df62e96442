import type { Meta, StoryObj } from '@storybook/react-vite'
import { expect, waitFor } from 'storybook/test'
import { defineDemo, expectRequests, region } from '../../kit'
import { Alerts } from './Alerts'
import source from './Alerts.tsx?raw'
import { alertsApi } from './api'
import document from './openapi.yaml?raw'

export default {
  title: 'Writing/Typed API',
  component: Alerts,
  parameters: defineDemo({
    summary:
      'Paths, parameters, bodies, replies and the 422 are all typed from an OpenAPI document. The results are ordinary queries, so a write reloads its URL.',
    hint: 'Add an alert named “Close the ford” at 12 metres. Then mend the two fields.',
    source: { 'Alerts.tsx': source, 'openapi.yaml': document },
    api: alertsApi,
  }),
} satisfies Meta

export const TypedApi: StoryObj = {
  name: 'Typed API',
  async play({ canvas, userEvent, demo }) {
    const app = region(canvas, 'Demo')
    const name = app.getByRole('textbox', { name: 'Name' })
    const level = app.getByRole('spinbutton', { name: 'Level in metres' })
    await app.findByText('Close the ford')

    await userEvent.type(name, 'Warn the farm')
    await userEvent.type(level, '1.8{Enter}')
    await app.findByText('above 1.80 m')
    await expect(name).toHaveValue('')

    // user-event remembers what it typed, even after the form's reset.
    for (const field of [name, level]) await userEvent.clear(field)
    await userEvent.type(name, 'Close the ford')
    await userEvent.type(level, '12{Enter}')
    await waitFor(() => expect(name).toHaveAccessibleDescription('That name is taken.'))
    await expect(level).toHaveAccessibleDescription('The gauge reads from 0 to 5 metres.')
    await expectRequests(demo, '/stations/cold-ford/alerts', ['done', 'done', 'done', 'failed'])
  },
}
