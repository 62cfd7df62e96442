'use client'

// The entry point `react-freshet/devtools`.

import type { ReactElement } from 'react'
import { Devtools, type FetchDevtoolsProps } from './ui/devtools'

declare const process: { env: { NODE_ENV?: string } }

export type { FetchDevtoolsProps }

/**
 * A panel that explains the cache of the nearest `FetchProvider`. In a production build it renders
 * nothing, and the bundler leaves its code out.
 *
 * @example
 * <FetchProvider client={client}><App /><FetchDevtools /></FetchProvider>
 */
export const FetchDevtools: (props: FetchDevtoolsProps) => ReactElement | null =
  process.env.NODE_ENV === 'production' ? () => null : Devtools

/**
 * `FetchDevtools` in every build, production included.
 *
 * @example
 * {isStaging && <FetchDevtoolsInProduction />}
 */
export const FetchDevtoolsInProduction: (props: FetchDevtoolsProps) => ReactElement | null =
  Devtools
