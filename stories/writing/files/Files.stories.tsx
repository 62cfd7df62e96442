import type { Meta, StoryObj } from '@storybook/react-vite'
import { expect } from 'storybook/test'
import { defineDemo, expectRequests, region } from '../../kit'
import { filesApi } from './api'
import { Files as SurveyFiles } from './Files'
import source from './Files.tsx?raw'
import { slowUploads } from './line'

const STALL = 'Transfers stall halfway'

export default {
  title: 'Writing/Uploads and downloads',
  component: SurveyFiles,
  parameters: defineDemo({
    summary:
      '`useTransfer` is `useMutation` with progress, each way. An upload reloads the list, a download reloads nothing, and either can be cancelled.',
    hint: 'Cancel a transfer halfway. The slow line is simulated, and a file of yours stays in this page.',
    source: { 'Files.tsx': source },
    api: filesApi,
    switches: { stall: { label: STALL } },
    forScript: { latency: 40, switches: { stall: { label: STALL, on: true } } },
    // Uploads pass a custom `fetch` by, and would warn of the kit's.
    client: () => ({ fetch: undefined }),
    setup: slowUploads,
  }),
} satisfies Meta

export const Files: StoryObj = {
  name: 'Uploads and downloads',
  async play({ canvas, userEvent, demo }) {
    const app = region(canvas, 'Demo')
    const click = async (name: string): Promise<void> =>
      userEvent.click(await app.findByRole('button', { name }))
    await app.findByText('flood-map.tiff')

    await click('Upload a sample')
    await app.findByText('1.5 MB of 3.0 MB')
    demo.switches.set({ stall: false })
    await app.findByText('riverbed-scan.bin')
    await expectRequests(demo, '/files', ['done', 'done'])

    demo.switches.set({ stall: true })
    await click('Download all-readings.csv')
    await app.findByText('0.9 MB so far')
    await expect(app.getByRole('progressbar')).not.toHaveAttribute('value')
    await click('Cancel')

    await click('Download flood-map.tiff')
    await app.findByText('2.1 MB of 4.2 MB')
    demo.switches.set({ stall: false })
    await expect(await app.findByRole('link', { name: 'Save' })).toHaveAttribute(
      'download',
      'flood-map.tiff',
    )
    await expect(demo.log.states('/files')).toEqual(['done', 'done'])
  },
}

export const Halfway: StoryObj = {
  parameters: defineDemo({
    hint: 'Start a few transfers. Then turn the stall off to let them finish, or cancel one.',
    switches: { stall: { on: true } },
  }),
  async play({ canvas, userEvent }) {
    const app = region(canvas, 'Demo')
    for (const name of [
      'Upload a sample',
      'Download flood-map.tiff',
      'Download all-readings.csv',
    ]) {
      await userEvent.click(await app.findByRole('button', { name }))
    }
    for (const text of ['1.5 MB of 3.0 MB', '2.1 MB of 4.2 MB', '0.9 MB so far']) {
      await expect(await app.findByText(text)).toBeVisible()
    }
  },
}
