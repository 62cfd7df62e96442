import type { Preview } from '@storybook/react-vite'
import { lazy } from 'react'
import { configure } from 'storybook/test'
import { Frame } from '../stories/kit/frame/Frame'
import { attachDemo, handOver } from '../stories/kit/lifecycle'
import '../stories/ui/layout.css'
import '../stories/ui/theme.css'
import { followToolbarTheme, storedTheme } from './page-theme'

followToolbarTheme()

// Play functions wait for conditions, so a long limit costs nothing until a machine is slow.
configure({ asyncUtilTimeout: 15_000 })

const preview: Preview = {
  globalTypes: {
    theme: {
      description: 'Colour theme',
      toolbar: {
        dynamicTitle: true,
        items: [
          { value: 'system', title: 'System theme', icon: 'mirror' },
          { value: 'light', title: 'Light', icon: 'sun' },
          { value: 'dark', title: 'Dark', icon: 'moon' },
        ],
      },
    },
    devtools: {
      description: 'Show the devtools on this story',
      toolbar: {
        dynamicTitle: true,
        items: [
          { value: 'hidden', title: 'Devtools off', icon: 'eyeclose' },
          { value: 'shown', title: 'Devtools on', icon: 'eye' },
        ],
      },
    },
  },
  initialGlobals: { theme: storedTheme(), devtools: 'hidden' },
  parameters: {
    layout: 'fullscreen',
    a11y: { test: 'error' },
    docs: {
      container: lazy(() => import('./ThemedDocs')),
      // A window has one demo API at a time, so each story on a docs page gets its own.
      story: { inline: false, height: '720px' },
    },
    options: {
      storySort: {
        order: [
          'Introduction',
          'Manual',
          'Reading',
          [
            'First fetch',
            'Out-of-order replies',
            'Search',
            'Pagination',
            'Feed',
            'Polling',
            'Images',
          ],
          'Dashboards',
          'Storage and timing',
          ['Preferences'],
          'Writing',
          [
            'Todo list',
            'Autosave and bulk edit',
            'List and detail',
            'Uploads and downloads',
            'Typed API',
          ],
          'Suspense and routing',
          ['Suspense', 'Paged log', 'Address book'],
          'Bad networks',
          ['Outage', 'Token refresh'],
          'Streams',
          ['Live ticker', 'Streamed reply'],
          'Offline',
          'Devtools',
          'Hooks',
          [
            'useFetch',
            'useDashboard',
            'useInfiniteFetch',
            'useMutation',
            'usePendingMutations',
            'useTransfer',
            'useSuspenseFetch',
            'useSuspenseDashboard',
            'useSuspenseInfiniteFetch',
            'useStream',
            'usePrefetch',
            'useIsFetching',
            'useOnline',
            'useObjectUrl',
            'useUser',
            'useClient',
            'useLocalStorage',
            'useSessionStorage',
            'useDebounce',
            'useDebouncedCallback',
          ],
        ],
      },
    },
  },
  beforeEach: attachDemo,
  afterEach: handOver,
  decorators: [
    (Story, { demo, title, name, globals }) => (
      <Frame
        key={demo.id}
        demo={demo}
        title={title}
        name={name}
        withDevtools={globals.devtools === 'shown'}
      >
        <Story />
      </Frame>
    ),
  ],
}

export default preview
