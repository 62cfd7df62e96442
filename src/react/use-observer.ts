import { Observer } from '../reading'
import { React } from './react'

/** The hook's observer. `useState` would do, but costs each hook a queue. */
export function useObserver(): Observer {
  const ref = React.useRef<Observer>(undefined)
  return (ref.current ??= new Observer())
}

/** `useLayoutEffect`, but not on a server, where React 18 warns of one. */
export function useCommitEffect(effect: () => void, deps?: unknown[]): void {
  const useEffect = typeof window === 'undefined' ? React.useEffect : React.useLayoutEffect
  useEffect(effect, deps)
}
