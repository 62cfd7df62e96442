import { useEffect, useMemo } from 'react'
import { useSyncExternalStore } from '../../react'
import type { Inspector } from '../model/inspector'

/** When the panel last looked at the cache. A new object means that anything may have changed. */
export interface Moment {
  /** By `Date.now()`, for the age of data. */
  wall: number
  /** By `performance.now()`, for spans. */
  elapsed: number
}

/** What each tab is given. */
export interface TabProps {
  inspector: Inspector
  moment: Moment
}

function currentMoment(): Moment {
  return { wall: Date.now(), elapsed: performance.now() }
}

/** Renders again after the client's events, and every `interval`: age and subscribers have no event. */
export function useMoment(inspector: Inspector, interval: number): Moment {
  const revision = useSyncExternalStore(inspector.subscribe, inspector.read)
  useEffect(() => {
    const timer = setInterval(inspector.redraw, interval)
    return () => clearInterval(timer)
  }, [inspector, interval])
  // eslint-disable-next-line react-hooks/exhaustive-deps -- Each revision is a new moment.
  return useMemo(() => currentMoment(), [revision])
}
