import { useRef } from 'react'

/** What `create` made in the first render. `useState` would do, but costs each hook a queue. */
export function useConstant<T extends object>(create: () => T): T {
  const ref = useRef<T>(undefined)
  return (ref.current ??= create())
}
