import { React } from './react'

/** An instance made in the first render. `useState` would do, but costs each hook a queue. */
export function useConstant<T extends object>(Class: new () => T): T {
  const ref = React.useRef<T>(undefined)
  return (ref.current ??= new Class())
}
