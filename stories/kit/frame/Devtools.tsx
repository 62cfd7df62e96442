import type { ReactNode } from 'react'
import { FetchDevtoolsInProduction } from 'react-freshet/devtools'
import { usePageTheme } from '../page-theme'

/** The devtools that the toolbar shows. A static Storybook is a production build. */
export default function Devtools(): ReactNode {
  return <FetchDevtoolsInProduction defaultOpen theme={usePageTheme()} />
}
