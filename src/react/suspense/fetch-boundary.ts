// By name, since a bundler cannot drop a class that extends a property of something.
import { Component, type ReactElement, type ReactNode } from 'react'
import { toError, type Cache, type Session } from '../../cache'
import { cacheOf } from '../../client'
import { releaseFailures } from '../../reading'
import { isFrameworkSignal } from '../../shared/framework-signals'
import { useClient } from '../provider'
import { React } from '../react'

/** The props of `FetchBoundary`. */
export interface FetchBoundaryProps {
  /** Shown while something inside is suspended. */
  fallback?: ReactNode
  /** Shown after something inside has thrown. Without it, errors go to the next boundary up. */
  renderError?: (error: Error, retry: () => void) => ReactNode
  /** The components that may suspend or throw. */
  children?: ReactNode
}

interface CatcherProps extends FetchBoundaryProps {
  cache: Cache
  session: Session
}

interface CatcherState {
  /** Wrapped, since anything can be thrown, `undefined` included. */
  caught?: { thrown: unknown }
  session?: Session
}

class Catcher extends Component<CatcherProps, CatcherState> {
  override state: CatcherState = {}

  static getDerivedStateFromError(thrown: unknown): CatcherState {
    return { caught: { thrown } }
  }

  /** An error is forgotten with the rest of its session: its message may tell of that user. */
  static getDerivedStateFromProps(
    { cache, session }: CatcherProps,
    state: CatcherState,
  ): CatcherState {
    if (session === state.session) return state
    // 401 ── the error's component clears ── reset ── 401 ── ...
    const isLoop = cache.clearsOnError > 1
    return { session, caught: isLoop ? state.caught : undefined }
  }

  private readonly retry = (): void => {
    releaseFailures(this.props.cache)
    this.setState({ caught: undefined })
  }

  override render(): ReactNode {
    const { renderError, children } = this.props
    const { caught } = this.state
    if (!caught) return children
    if (!renderError || isFrameworkSignal(caught.thrown)) throw caught.thrown
    return renderError(toError(caught.thrown), this.retry)
  }
}

/**
 * A Suspense boundary and an error boundary in one. `retry` loads again what has failed, and the
 * end of a session resets it.
 *
 * @example
 * <FetchBoundary fallback={<Spinner />} renderError={(error, retry) => <button onClick={retry}>Retry</button>}>
 *   <Profile />
 * </FetchBoundary>
 */
export function FetchBoundary({
  fallback = null,
  renderError,
  children,
}: FetchBoundaryProps): ReactElement {
  const cache = cacheOf(useClient())
  return React.createElement(
    Catcher,
    { cache, session: cache.session, renderError },
    React.createElement(React.Suspense, { fallback }, children),
  )
}
