import type { StorybookConfig } from '@storybook/react-vite'
import type { Channel } from 'storybook/internal/channels'
import { REQUEST_WHATS_NEW_DATA, RESULT_WHATS_NEW_DATA } from 'storybook/internal/core-events'
import { mergeConfig } from 'vite'
import { sourceAlias } from '../scripts/source-alias.js'
import { referencePlugin } from './reference.js'

const config: StorybookConfig = {
  framework: '@storybook/react-vite',
  stories: ['../stories/**/*.mdx', '../stories/**/*.stories.tsx'],
  addons: ['@storybook/addon-docs', '@storybook/addon-a11y'],
  core: { disableTelemetry: true, disableWhatsNewNotifications: true },
  features: {
    actions: false,
    backgrounds: false,
    controls: false,
    // Its panel is never shown, and it can hang the page when a script plays in a reloaded frame.
    interactions: false,
    measure: false,
    outline: false,
    menuOnboardingChecklist: false,
    sidebarOnboardingChecklist: false,
  },
  typescript: { reactDocgen: false },
  viteFinal: (vite) =>
    mergeConfig(vite, {
      resolve: { alias: sourceAlias },
      plugins: [referencePlugin()],
      // With debug props, React warns of the classic JSX that the devtools use for React 17's sake.
      oxc: { jsx: { development: false } },
    }),
}

/** `storybook dev` fetches its news feed even with the notifications off, so answer in its place. */
function withoutNewsFeed(channel: Channel): Channel {
  channel.removeAllListeners(REQUEST_WHATS_NEW_DATA)
  channel.on(REQUEST_WHATS_NEW_DATA, () => {
    channel.emit(RESULT_WHATS_NEW_DATA, { data: { status: 'ERROR' } })
  })
  return channel
}

export default { ...config, experimental_serverChannel: withoutNewsFeed }
