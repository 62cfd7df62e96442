import { createContext, useContext } from 'react'
import type { Demo } from '../demo'

/** Carries the running demo to a story's scaffolding. */
export const DemoContext = createContext<Demo | undefined>(undefined)

/** The running demo. For scaffolding only: the code that a story shows never needs it. */
export function useDemo(): Demo {
  const demo = useContext(DemoContext)
  if (!demo) throw new Error('useDemo works only inside a story.')
  return demo
}
