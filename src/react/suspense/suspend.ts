import type { Hold } from '../../client/suspense'
import { React } from '../react'

/** Suspends the render until a hold has nothing more to wait for. */
export function suspend(hold: Hold): void {
  // Looked up by name, since bundlers refuse an import that React 18 does not have. React 19 wants
  // the call in every render, also when there is nothing to wait for.
  const read = Reflect.get(React, 'use') as ((promise: Promise<void>) => void) | undefined
  read?.(hold.promise)
  // For React 18, and for a replayed render, in which `use` answers from the last promise it saw.
  if (hold.resolve) throw hold.promise
}
