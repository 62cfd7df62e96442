import type { Meta, StoryObj } from '@storybook/react-vite'
import { expect, waitFor } from 'storybook/test'
import { defineDemo, region } from '../../kit'
import { Draft as Editor } from './Draft'
import source from './Draft.tsx?raw'

const KEY = 'river-watch:draft'
const SCRIPT_KEY = 'river-watch:script:draft'
const NOTICE = 'The towpath at Alder Bridge is closed.'

export default {
  title: 'Storage and timing/Draft',
  render: (_, { demo }) => <Editor name={demo.isScripted ? SCRIPT_KEY : KEY} />,
  parameters: defineDemo({
    summary:
      '`useDebounce` lets the preview wait for a pause in the typing. `useDebouncedCallback` saves a little later, into `useSessionStorage`, which each tab has to itself.',
    hint: 'Change the notice and reload the page at once: the waiting call is made on the way out.',
    source: { 'Draft.tsx': source },
    stores: true,
    setup: () => sessionStorage.removeItem(SCRIPT_KEY),
  }),
} satisfies Meta

export const Draft: StoryObj = {
  async play({ canvas, userEvent }) {
    const app = region(canvas, 'Demo')
    const field = app.getByRole<HTMLInputElement>('textbox')
    await userEvent.type(field, NOTICE)
    await app.findByText(NOTICE)
    await app.findByText('Saved')
    await waitFor(() => expect(sessionStorage.getItem(SCRIPT_KEY)).toBe(JSON.stringify(NOTICE)))
  },
}
