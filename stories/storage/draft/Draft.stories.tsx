import type { Meta, StoryObj } from '@storybook/react-vite'
import { expect, waitFor } from 'storybook/test'
import { defineDemo, region } from '../../kit'
import { Draft as Editor } from './Draft'
import source from './Draft.tsx?raw'

const NOTICE = 'The towpath at Alder Bridge is closed.'

export default {
  title: 'Storage and timing/Draft',
  component: Editor,
  parameters: defineDemo({
    summary:
      '`useDebounce` lets the preview wait for a pause in the typing. `useDebouncedCallback` saves a little later, into `useSessionStorage`, which each tab has to itself.',
    hint: 'Change the notice and reload the page at once: `flushOnExit` saves it on the way out.',
    source: { 'Draft.tsx': source },
  }),
} satisfies Meta

export const Draft: StoryObj = {
  async play({ canvas, userEvent }) {
    const app = region(canvas, 'Demo')
    const field = app.getByRole<HTMLInputElement>('textbox')
    // A visitor's own draft is left as it is.
    if (!field.value) await userEvent.type(field, NOTICE)
    await app.findByText(field.value.trim())
    await app.findByText('Saved')
    await waitFor(() =>
      expect(sessionStorage.getItem('river-watch:draft')).toContain(JSON.stringify(field.value)),
    )
  },
}
