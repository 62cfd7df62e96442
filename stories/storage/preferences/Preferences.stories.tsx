import type { Meta, StoryObj } from '@storybook/react-vite'
import { expect } from 'storybook/test'
import { defineDemo, region } from '../../kit'
import { createStations } from '../../river'
import { Button } from '../../ui'
import { Levels, Preferences as PreferencesForm } from './Preferences'
import source from './Preferences.tsx?raw'

const KEY = 'river-watch:preferences'
const SCRIPT_KEY = 'river-watch:script:preferences'
const stations = createStations().slice(0, 4)

export default {
  title: 'Storage and timing/Preferences',
  render: (_, { id, demo }) => {
    const name = demo.isScripted ? SCRIPT_KEY : KEY
    return (
      <div className="columns" style={{ gap: 24 }}>
        <div className="stack">
          <PreferencesForm name={name} />
          <div className="row">
            <Button onClick={() => location.reload()}>Reload the page</Button>
            <a className="button" href={`./iframe.html?id=${id}`} target="_blank">
              Open a second tab
            </a>
          </div>
        </div>
        <Levels name={name} stations={stations} />
      </div>
    )
  },
  parameters: defineDemo({
    summary:
      '`useLocalStorage` is `useState` that survives a reload. The form and the list each call it with the same key, and stay in step with each other and with other tabs.',
    hint: 'Choose feet and reload. Then open a second tab beside this one, and change either.',
    source: { 'Preferences.tsx': source },
    stores: true,
  }),
} satisfies Meta

export const Preferences: StoryObj = {
  async play({ canvas, userEvent }) {
    const app = region(canvas, 'Demo')
    // The browser treats a frame as it does another tab: its writes arrive as storage events.
    const frame = document.body.appendChild(
      Object.assign(document.createElement('iframe'), { hidden: true }),
    )
    const otherTab = frame.contentWindow!.localStorage

    try {
      await userEvent.click(app.getByRole('button', { name: 'Reset' }))
      await expect(await app.findByText('3.42 m')).toBeVisible()
      await expect(otherTab.getItem(SCRIPT_KEY)).toBeNull()

      await userEvent.click(app.getByRole('radio', { name: 'Feet' }))
      await expect(await app.findByText('11.2 ft')).toBeVisible()
      await expect(otherTab.getItem(SCRIPT_KEY)).toBe('{"units":"feet","trends":true}')

      otherTab.setItem(SCRIPT_KEY, '{"units":"metres","trends":false}')
      await expect(await app.findByText('3.42 m')).toBeVisible()
      await expect(app.getByRole('switch', { name: 'Show trends' })).not.toBeChecked()
    } finally {
      otherTab.removeItem(SCRIPT_KEY)
      frame.remove()
      app.getByRole('radio', { name: 'Feet' }).blur()
    }
  },
}
