import type { Cache } from '../cache/model'
import { checkOptions } from '../cache/settings'
import { hasEnv, warn } from '../shared/dev'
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
  commit: () => void
}

/** What lasts as long as a hook does: its stable functions, and the view that is on screen. */
export class Observer implements Owner {
  view: View | undefined = undefined
  listener: (() => void) | undefined = undefined
  private binding: Binding | undefined = undefined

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
    // An inline query is new in each render. A new `read` would cost React an effect.
    const keepsRead = isAlike && view.entry && view.isEnabled
    return (this.binding = {
      view,
      query,
      options,
      read: keepsRead ? last.read : () => view.read(query, options),
      readServed: () => view.read(query, options, true),
      commit: () => this.commit(view, query, options),
    })
  }

  /** Makes `view` the one on screen. */
  commit(view: View, query: Query | Idle, options: UseFetchOptions | undefined): void {
    if (view !== this.view) this.view?.release()
    this.view = view
    view.commit(query, options)
  }
}
