import type { Cache } from '../cache/model'
import { checkOptions } from '../cache/settings'
import { hasEnv, warn } from '../shared/dev'
import type { Fields } from '../shared/values'
import { identify } from '../client/identity'
import { isIdle, type FnQuery, type Idle, type Query } from '../client/query'
import type { FetchResult, UseFetchOptions } from './result'
import { View, type Owner } from './view'

/** What React needs of one render. */
interface Binding {
  view: View
  query: Query | Idle
  options: UseFetchOptions | undefined
  read: () => FetchResult
  readServed: () => FetchResult
  /** For a layout effect: the render has reached the screen. */
  onLayout: () => void
  /** Commits the render too, which spares each hook an effect. It relies on `onLayout`. */
  subscribe: (listener: () => void) => () => void
}

/** What waits for the end of React's commit. */
const waiting: Pick<Observer, 'commitFirst'>[] = []

/**
 * Has a hook's first commit made before the paint, for which a plain effect may wait, and so would
 * its request. That is in a microtask, so after every layout effect: one may supply the data.
 */
export function commitSoon(hook: Pick<Observer, 'commitFirst'>): void {
  if (waiting.push(hook) > 1) return
  void Promise.resolve().then(() => waiting.splice(0).forEach((each) => each.commitFirst()))
}

/** Whether two queries with one id have the same options, so that only an inline `fn` is new. */
function differsInFn(last: unknown, query: unknown): boolean {
  const [old, fields] = [last, query] as [Fields, Fields]
  if (!fields.fn) return false
  for (const name in fields)
    if (name !== 'fn' && name !== 'key' && fields[name] !== old[name]) return false
  for (const name in old) if (!(name in fields)) return false
  return true
}

/** What lasts as long as a hook does: its stable functions, and the view that is on screen. */
export class Observer implements Owner {
  view: View | undefined = undefined
  listener: (() => void) | undefined = undefined
  /** That of the last render, and that of the last render to reach the screen. */
  private binding: Binding | undefined = undefined
  private onScreen: Binding | undefined = undefined

  readonly refetch = async (): Promise<void> => {
    if (hasEnv && process.env.NODE_ENV !== 'production' && this.view?.id === '') {
      warn(
        'refetch() did nothing, as its hook has no query. ' +
          'To load on demand, pass the query with { enabled: false }.',
      )
    }
    return this.view?.refetch()
  }

  readonly cancel = (): void => this.view?.cancel()

  /** For a hook that commits in an effect of its own. */
  readonly subscribe = (listener: () => void): (() => void) => {
    this.listener = listener
    return () => {
      this.listener = undefined
      this.view?.release()
    }
  }

  /** The view for a render: the one on screen, unless the query now names another entry. */
  viewFor(cache: Cache, query: Query | Idle, options: UseFetchOptions | undefined): View {
    if (options) checkOptions(options)
    const shown = this.view?.cache === cache ? this.view : undefined
    const id = isIdle(query) ? '' : identify(query, true, shown)
    if (shown?.id === id) {
      shown.noteRender()
      return shown
    }

    const key = (query as Partial<FnQuery> | undefined)?.key
    const view = new View(this, cache, id, key && [...key])
    if (shown) view.succeed(shown, query, options)
    return view
  }

  /** The functions for a render. While they stay the same, React has no effect to run. */
  bind(cache: Cache, query: Query | Idle, options: UseFetchOptions | undefined): Binding {
    const view = this.viewFor(cache, query, options)
    const last = this.binding
    const isAlike = last?.view === view && last.options === options
    if (isAlike && last.query === query) return last
    const isLive = isAlike && view.entry && view.isEnabled
    // The key says what the data is, so any render's `fn` will do, even one that React throws away.
    if (isLive && last === this.onScreen && differsInFn(last.query, query)) {
      last.query = view.query = query as FnQuery
      return last
    }
    const binding: Binding = {
      view,
      query,
      options,
      // An inline query is new in each render. A new `read` would cost React an effect.
      read: isLive ? last.read : () => view.read(binding.query, options),
      readServed: () => view.read(binding.query, options, true),
      onLayout: () => {
        this.onScreen = binding
        if (!this.view && view.values!.fetching) commitSoon(this)
      },
      subscribe: (listener) => this.connect(binding, listener),
    }
    return (this.binding = binding)
  }

  /** Commits the first render, unless its subscription has come sooner. */
  commitFirst(): void {
    const { view, query, options } = this.onScreen!
    if (!this.view) this.commit(view, query, options)
  }

  private connect(binding: Binding, listener: () => void): () => void {
    const { view, query, options, read } = binding
    const { result } = view
    // With no listener yet: React would check a change by the last render's `read`.
    this.commit(view, query, options)
    this.listener = listener
    if (!view.signal && read() !== result) listener()
    return () => {
      this.listener = undefined
      // Otherwise a newer render has reached the screen, and is about to subscribe.
      if (binding === this.onScreen) view.release()
    }
  }

  /** Makes `view` the one on screen. */
  commit(view: View, query: Query | Idle, options: UseFetchOptions | undefined): void {
    if (view !== this.view) this.view?.release()
    this.view = view
    view.commit(query, options)
  }
}
