import { DocsContainer, type DocsContainerProps } from '@storybook/addon-docs/blocks'
import type { PropsWithChildren, ReactNode } from 'react'
import { useStore } from '../stories/kit/store'
import { pageTheme } from './page-theme'

/** A docs page in the toolbar's theme. */
export default function ThemedDocs(props: PropsWithChildren<DocsContainerProps>): ReactNode {
  return <DocsContainer {...props} theme={useStore(pageTheme)} />
}
