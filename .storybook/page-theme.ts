import { GLOBALS_UPDATED, SET_GLOBALS } from 'storybook/internal/core-events'
import { addons } from 'storybook/preview-api'
import { createStore } from '../stories/kit/store'
import { readStored, writeStored } from '../stories/kit/stored'
import { systemDark, themeFor } from './themes'

/** The theme that the preview shows now. */
export const pageTheme = createStore(themeFor('system'))

const KEY = 'river-watch:theme'

/** The toolbar's last choice, so that a second tab opens in it too. */
export function storedTheme(): string {
  return readStored(KEY) ?? 'system'
}

/** Keeps the preview in the toolbar's theme. A decorator would miss pages that hold no story. */
export function followToolbarTheme(): void {
  let choice: unknown
  const paint = (): void => {
    pageTheme.set(themeFor(choice))
    document.documentElement.dataset.theme = pageTheme.get().base
  }
  const choose = ({ globals }: { globals: { theme?: unknown } }): void => {
    choice = globals.theme
    writeStored(KEY, String(choice))
    paint()
  }
  addons.getChannel().on(SET_GLOBALS, choose)
  addons.getChannel().on(GLOBALS_UPDATED, choose)
  systemDark.addEventListener('change', paint)
}
