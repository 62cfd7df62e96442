// By name, since a bundler cannot drop a class that extends a property of something.
import { Component, type ReactElement, type ReactNode } from 'react'
import { toError, type Cache } from '../../cache'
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
}

interface CatcherState {
  /** Wrapped, since anything can be thrown, `undefined` included. */
  caught?: { thrown: unknown }
}

class Catcher extends Component<CatcherProps, CatcherState> {
  override state: CatcherState = {}

  static getDerivedStateFromError(thrown: unknown): CatcherState {
    return { caught: { thrown } }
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
 * A Suspense boundary and an error boundary in one. `retry` loads again what has failed.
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
    { cache, renderError },
    React.createElement(React.Suspense, { fallback }, children),
  )
}
