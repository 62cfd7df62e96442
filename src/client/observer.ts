import type { Cache } from '../cache/model'
import { checkOptions } from '../cache/settings'
import { identify } from './identity'
import { isIdle, type Idle, type Query } from './query'
import type { UseFetchOptions } from './result'
import { View, type Owner } from './view'

/** What lasts as long as a hook does: its stable functions, and the view that is on screen. */
export class Observer implements Owner {
  view: View | undefined = undefined
  listener: (() => void) | undefined = undefined

  readonly refetch = async (): Promise<void> => this.view?.refetch()

  readonly cancel = (): void => this.view?.cancel()

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listener = listener
    return () => {
      this.listener = undefined
      this.view?.release()
    }
  }

  onChange(): void {
    this.listener?.()
  }

  /** The view for a render: the one on screen, unless the query now names another entry. */
  viewFor(cache: Cache, query: Query | Idle, options: UseFetchOptions | undefined): View {
    if (options) checkOptions(options)
    const id = isIdle(query) ? '' : identify(query, true)
    const shown = this.view?.cache === cache ? this.view : undefined
    if (shown?.id === id) return shown

    const view = new View(this, cache, id)
    if (shown) {
      view.isChange = true
      view.clearedAt = shown.clearedAt
      if (options?.keepPrevious) view.previous = shown.keepsake
    }
    return view
  }

  /** Makes `view` the one on screen. */
  commit(view: View, query: Query | Idle, options: UseFetchOptions | undefined): void {
    if (view !== this.view) this.view?.release()
    this.view = view
    view.commit(query, options)
  }
}
