import type { Meta, StoryObj } from '@storybook/react-vite'
import { expect, waitFor } from 'storybook/test'
import { defineDemo, expectRequests, region } from '../../kit'
import { jobsApi } from './api'
import editorSource from './Editor.tsx?raw'
import { Jobs } from './Jobs'
import source from './Jobs.tsx?raw'
import writesSource from './writes.ts?raw'

export default {
  title: 'Writing/Autosave and bulk edit',
  component: Jobs,
  parameters: defineDemo({
    summary:
      'With `debounce`, each key shows in the list at once, and one request goes after a pause. A bulk edit is one call for each row, and `failed` lists those that were refused.',
    hint: 'Type a note, and edit another job mid-word. Try a note of over 60 characters. Then close all four jobs.',
    source: { 'Editor.tsx': editorSource, 'Jobs.tsx': source, 'writes.ts': writesSource },
    api: jobsApi,
    latency: 700,
    forScript: { latency: 200 },
  }),
} satisfies Meta

export const AutosaveAndBulkEdit: StoryObj = {
  name: 'Autosave and bulk edit',
  async play({ canvas, userEvent, demo }) {
    const app = region(canvas, 'Demo')
    const note = await app.findByRole('textbox', { name: 'Note' })
    const rows = (): (string | null)[] => app.getAllByRole('listitem').map((row) => row.textContent)

    // However slowly the script types, only the first save and the last can go.
    demo.network.hold('/jobs/1')
    await userEvent.type(note, 'Bring waders')
    await expect(rows()[0]).toContain('Bring waders')
    await userEvent.click(app.getByRole('button', { name: 'Edit Test the siren' }))
    await userEvent.type(note, 'At noon')
    demo.network.release('/jobs/1')
    await app.findByText('All saved')
    await expect(demo.log.requests('/jobs/1').length).toBeLessThanOrEqual(2)

    await userEvent.paste('!'.repeat(60))
    await expect(await app.findByRole('alert')).toHaveTextContent('60 characters at most')
    await expect(note).toHaveValue(`At noon${'!'.repeat(60)}`)
    await userEvent.clear(note)
    await userEvent.type(note, 'At noon')
    await app.findByText('All saved')

    await userEvent.click(app.getByRole('button', { name: 'Close 4 selected' }))
    await expect(await app.findByRole('alert')).toHaveTextContent(
      '“Grease the sluice” was not changed. It needs an inspection first.',
    )
    await expectRequests(demo, '/jobs/4', ['done'])
    await waitFor(() => expect(demo.log.states('/jobs').at(-1)).toBe('done'))
    await expect(rows()).toEqual([
      'Clear the weir Bring wadersClosedEdit',
      'Grease the sluice OpenEdit',
      'Test the siren At noonClosedEdit',
      'Mend the fence ClosedEdit',
    ])
  },
}
