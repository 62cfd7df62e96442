import { ignore } from '../cache'
import { Observer } from '../reading'
import { hasEnv } from '../shared/dev'
import { React } from './react'

/** The hook's observer. `useState` would do, but costs each hook a queue. */
export function useObserver(): Observer {
  const ref = React.useRef<Observer>(undefined)
  return (ref.current ??= new Observer())
}

/**
 * `useLayoutEffect`, for an effect with no clean-up. In development, React 17 and 18 warn of that
 * hook in a server's render. They do not of an imperative handle, which is made at the same moment.
 */
export const useCommitEffect: (effect: () => void, deps?: unknown[]) => void =
  /* @__PURE__ */ (() => {
    if (hasEnv && process.env.NODE_ENV !== 'production') {
      return function useHandle(effect, deps) {
        // eslint-disable-next-line react-hooks/exhaustive-deps -- They are the caller's.
        React.useImperativeHandle(ignore, () => void effect(), deps)
      }
    }
    return React.useLayoutEffect
  })()
