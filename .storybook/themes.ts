import { create, type ThemeVars } from 'storybook/theming'

const shared = {
  brandTitle: 'react-freshet',
  brandUrl: './',
  brandTarget: '_self',
  fontBase: 'Inter, system-ui, sans-serif',
  fontCode: 'ui-monospace, SFMono-Regular, Menlo, Consolas, monospace',
  appBorderRadius: 8,
}

const light = create({
  ...shared,
  base: 'light',
  colorPrimary: '#0b6e8a',
  colorSecondary: '#0b6e8a',
  appBg: '#ffffff',
  appContentBg: '#f4f7f9',
  appPreviewBg: '#f4f7f9',
  appBorderColor: '#dbe3e9',
  barBg: '#ffffff',
  barSelectedColor: '#0b6e8a',
  textColor: '#12222d',
})

const dark = create({
  ...shared,
  base: 'dark',
  colorPrimary: '#5cc8e6',
  colorSecondary: '#3aa9c9',
  appBg: '#131d25',
  appContentBg: '#0c141a',
  appPreviewBg: '#0c141a',
  appBorderColor: '#273641',
  barBg: '#131d25',
  barSelectedColor: '#5cc8e6',
  textColor: '#e5edf2',
})

/** Matches while the system asks for dark colours. */
export const systemDark = matchMedia('(prefers-color-scheme: dark)')

/** Storybook's own colours for a choice of the toolbar: `light`, `dark`, or else the system's. */
export function themeFor(choice: unknown): ThemeVars {
  return choice === 'dark' || (choice !== 'light' && systemDark.matches) ? dark : light
}
