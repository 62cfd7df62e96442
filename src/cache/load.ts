/**
 * Why a load began. `load`: another query asked for it. `dependency`: a query that it loaded has
 * changed. `reset`: it was removed or cleared while in use. `page`: one more page of a list.
 */
export type LoadReason =
  | 'mount'
  | 'fetch'
  | 'load'
  | 'refetch'
  | 'invalidate'
  | 'dependency'
  | 'focus'
  | 'reconnect'
  | 'poll'
  | 'reset'
  | 'page'

/** A reply's text, with the schema that made data of it. */
export interface Fingerprint {
  readonly text: string
  readonly schema: unknown
}

/** One run of a query, retries included. */
export class Load {
  aborted = false
  /** Ends the attempt under way, which has a signal of its own. */
  onAbort: (() => void) | undefined = undefined
  /** Errors that reached it through `load()`, and so have had their retries. */
  inherited?: unknown[]
  /** Set once an edit has overlapped it: the entry's base before that, or a copy that lacks the edits. */
  beforeEdits?: { readonly base: unknown; readonly areLost?: boolean }
  /** What tells its reply from any other, if that is known. */
  fingerprint?: Fingerprint
  /** Whether a source showed an optimistic update when this load read it. */
  hasReadOptimistic?: boolean
  /** While it is a first load: settles when stored data has had its chance. */
  restoring?: Promise<unknown>
  /** The load at the top of the `load()` graph that started this one, or else this one. */
  readonly root: Load
  private controller: AbortController | undefined = undefined

  constructor(
    readonly reason: LoadReason,
    /** The cache's clock when it began. */
    readonly startTick: number,
    root?: Load,
    /** A load that follows another is never displaced by an invalidation, so data always arrives. */
    readonly isFollowUp?: boolean,
  ) {
    this.root = root ?? this
  }

  /** Made only when asked for: an `AbortController` costs more than all the rest of a load. */
  get signal(): AbortSignal {
    this.controller ??= new AbortController()
    if (this.aborted) this.controller.abort()
    return this.controller.signal
  }

  abort(): void {
    this.aborted = true
    this.controller?.abort()
    this.onAbort?.()
  }
}
