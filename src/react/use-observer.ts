import { Observer } from '../reading'
import { React } from './react'

/** The hook's observer. `useState` would do, but costs each hook a queue. */
export function useObserver(): Observer {
  const ref = React.useRef<Observer>(undefined)
  return (ref.current ??= new Observer())
}
