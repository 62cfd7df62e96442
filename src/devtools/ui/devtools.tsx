/** @jsxRuntime classic */
// Here and in each file beside it: React 17's `react/jsx-runtime` cannot be imported from ESM.

import React, { useEffect, useState, type ReactElement } from 'react'
import { checkAmount } from '../../cache'
import { useClient } from '../../react'
import { Inspector } from '../model/inspector'
import { Dock } from './dock'
import { Panel } from './panel'
import { Shadow } from './shadow'

/** The props of `FetchDevtools`. */
export interface FetchDevtoolsProps {
  /** Start with the panel open. After that, each tab remembers how it was left. Default `false`. */
  defaultOpen?: boolean
  /** Where the button that opens the panel sits. Default `'bottom-right'`. */
  corner?: 'bottom-left' | 'bottom-right' | 'top-left' | 'top-right'
  /** Fill the parent element, always open, in place of floating over the page. */
  inline?: boolean
  /** Default `'system'`. */
  theme?: 'light' | 'dark' | 'system'
  /** How many loads and writes the timeline keeps. Default 500. */
  historyLimit?: number
}

/** The devtools, whatever the build. */
export function Devtools({
  defaultOpen = false,
  corner = 'bottom-right',
  inline = false,
  theme = 'system',
  historyLimit = 500,
}: FetchDevtoolsProps): ReactElement {
  checkAmount('historyLimit', historyLimit)
  const client = useClient()
  // State, not a memo: React may drop a memo, and with it the history.
  const [inspector, setInspector] = useState(() => new Inspector(client))
  if (inspector.client !== client) setInspector(new Inspector(client))
  useEffect(() => inspector.history.setLimit(historyLimit), [inspector, historyLimit])
  useEffect(() => inspector.start(), [inspector])

  return (
    <Shadow key={`${inline}`} inline={inline} theme={theme}>
      {inline ? (
        <Panel inspector={inspector} />
      ) : (
        <Dock inspector={inspector} defaultOpen={defaultOpen} corner={corner} />
      )}
    </Shadow>
  )
}
