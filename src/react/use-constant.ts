import { React } from './react'

/** What `create` gave in the first render. `useState` would do, but costs each hook a queue. */
export function useConstant<T extends object>(create: () => T): T {
  const ref = React.useRef<T>(undefined)
  return (ref.current ??= create())
}
