import { GLOBALS_UPDATED, SET_GLOBALS } from 'storybook/internal/core-events'
import { addons } from 'storybook/manager-api'
import { systemDark, themeFor } from './themes'

addons.setConfig({
  theme: themeFor('system'),
  // Each story carries its own controls and log, and needs the room.
  layout: { showPanel: false },
})

addons.register('freshet/theme', (api) => {
  let choice: unknown
  const paint = (): void => api.setOptions({ theme: themeFor(choice) })
  const choose = ({ globals }: { globals: { theme?: unknown } }): void => {
    choice = globals.theme
    paint()
  }
  api.on(SET_GLOBALS, choose)
  api.on(GLOBALS_UPDATED, choose)
  systemDark.addEventListener('change', paint)
})
