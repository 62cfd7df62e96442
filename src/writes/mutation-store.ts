import { sessionOfCaller } from '../cache/actor'
import { abortError, ignore } from '../cache/errors'
import { isOpen, type Session } from '../cache/session'
import { cacheOf, type Client } from '../client/client'
import { asOfCall, noteReplaced } from '../shared/deferral'
import { isRenderSignal } from '../shared/framework-signals'
import type { Mutation, MutationCallbacks, VariablesArgument } from './definition'
import { runWrite, type Call } from './mutate'
import { supersedes } from './supersedes'

/** A function that runs a write. Its own callbacks follow the definition's, while still mounted. */
export interface Mutate<Variables, Result, Returned> {
  (
    variables: Variables,
    callbacks: MutationCallbacks<Variables, Result> | undefined,
  ): Promise<Returned>
  (...variables: VariablesArgument<Variables>): Promise<Returned>
}

/** A call of a write that has failed. */
export interface FailedMutation<Variables = unknown> {
  variables: Variables
  error: Error
}

/** What `useMutation` returns. Its functions are stable. */
export interface MutationResult<Variables = void, Result = unknown> {
  /** Runs the write. It never rejects: a failure shows in `error`. */
  mutate: Mutate<Variables, Result, void>
  /** Runs the write, and resolves with its result or rejects with its error. */
  mutateAsync: Mutate<Variables, Result, Result>
  /**
   * `'pending'` while any call is under way. Calls that overlap then end as `'error'` if one of them
   * has failed, unless a later one in the same queue has succeeded.
   */
  status: 'idle' | 'pending' | 'success' | 'error'
  /** The result of the latest call. */
  data: Result | undefined
  /** Why the latest call failed; or, once they have all ended, the last that failed among those overlapping it. */
  error: Error | undefined
  /** The failures among the latest calls that overlapped, oldest first. */
  failed: readonly FailedMutation<Variables>[]
  /** Whether any call is still under way. */
  pending: boolean
  /** The variables of the latest call. */
  variables: Variables | undefined
  /** Forgets the calls so far. Those under way go on. */
  reset: () => void
  /** Aborts the calls under way, and goes idle. Their edits are undone, and their entries reload. */
  cancel: () => void
}

/** The state behind one `useMutation`. */
export interface MutationStore {
  /** Takes the definition of a render on screen. Returns what to call when that goes. */
  commit(definition: Mutation<unknown>): () => void
  /** Takes a way to render in a transition. Returns what to call when that commits, or the hook goes. */
  followTransitions(render: (() => void) | undefined): () => void
  subscribe(listener: () => void): () => void
  read(): MutationResult<unknown>
}

/** A call, as its hook shows it. */
interface ShownCall extends Call {
  readonly variables: unknown
  readonly controller: AbortController
  isForgotten?: boolean | undefined
  outcome?: { data?: unknown; error?: Error }
  /** Whether a later call in its queue has succeeded. */
  isOvertaken?: boolean
  /** Whether that one has saved all that this would have, so that trying again would undo it. */
  isSuperseded?: boolean
}

function isShown(call: ShownCall): boolean {
  return !call.isForgotten && isOpen(call.session)
}

function idOf({ sending }: ShownCall): number {
  return sending?.write.id ?? Infinity
}

/** A call has succeeded: those before it in its queue decide the status no more. */
function overtake(later: ShownCall, calls: ShownCall[]): void {
  const { sending } = later
  for (const call of sending?.queueName ? calls : []) {
    if (call.sending?.queueName !== sending!.queueName || idOf(call) >= idOf(later)) continue
    call.isOvertaken = true
    call.isSuperseded ||= supersedes(sending!, call.sending!)
  }
}

/** Makes the state for one `useMutation`. `forCall` may give each call a definition of its own. */
export function createMutationStore(
  client: Client,
  definition: Mutation<unknown>,
  forCall?: (definition: Mutation<unknown>) => Mutation<unknown>,
): MutationStore {
  const cache = cacheOf(client)
  const running = new Set<ShownCall>()
  let latest: ShownCall | undefined
  /** Those of the overlapping calls that have failed, oldest first. */
  let failures: ShownCall[] = []
  let listener: (() => void) | undefined
  let result: MutationResult<unknown> | undefined
  /** Once the component has gone, the session in which it last rendered. */
  let lastSession: Session | undefined
  /** What a `mutate` threw for the framework. With no caller to take it, the next render throws it. */
  let signal: unknown
  let renderInTransition: (() => void) | undefined
  const awaitingCommit: (() => void)[] = []

  const mutateAsync = async (
    variables?: unknown,
    callbacks?: MutationCallbacks<unknown, unknown>,
  ): Promise<unknown> => {
    // setUser ── the last user's form unmounts ── it saves its draft
    const lastUser = lastSession?.user
    if (lastUser != null && lastUser !== cache.session.user) throw abortError()
    // A call with the variables of a failed one is its next try.
    const isOverlapping = [...running].some(isShown)
    failures = failures.filter((call) => isOverlapping && call.variables !== variables)
    const controller = new AbortController()
    const call: ShownCall = (latest = {
      session: sessionOfCaller(cache),
      signal: controller.signal,
      controller,
      caller: running,
      variables,
      callbacks: () => listener && callbacks,
      afterTransitions(callback) {
        if (!renderInTransition) return callback()
        awaitingCommit.push(callback)
        // React commits this with the transitions that are under way, or after them.
        renderInTransition()
      },
    })
    // typing in a ── the form moves to b ── the debounced call
    const asCalled = asOfCall(running, definition)
    const own = forCall?.(asCalled) ?? asCalled
    running.add(call)
    listener?.()
    try {
      call.outcome = { data: await runWrite(cache, own, variables, call) }
      if (!call.sending!.inherited) overtake(call, [...failures, ...running])
      return call.outcome.data
    } catch (error) {
      call.isForgotten ||= call.isCancelled
      if (isRenderSignal(error)) throw error
      call.outcome = { error: error as Error }
      // A call whose place a later one has taken is part of that one.
      if (!call.sending?.inherited) failures = [...failures, call].sort((a, b) => idOf(a) - idOf(b))
      throw error
    } finally {
      running.delete(call)
      listener?.()
    }
  }

  const reset = (): void => {
    for (const call of running) call.isForgotten = true
    latest = undefined
    failures = []
    listener?.()
  }

  const steer = (thrown: unknown): void => {
    // Next.js has followed a Server Action's redirect already. A throw would only remount the layout.
    if (!listener || !isRenderSignal(thrown) || 'handled' in (thrown as Error)) return
    signal = thrown
    listener()
  }

  const functions = {
    mutate: (...args: Parameters<typeof mutateAsync>) => mutateAsync(...args).then(ignore, steer),
    mutateAsync,
    reset,
    cancel(): void {
      if (!running.size) return
      for (const call of running) call.controller.abort()
      reset()
    },
  }

  return {
    commit(next) {
      noteReplaced(running, definition)
      definition = next
      const { session } = cache
      lastSession = undefined
      return () => void (lastSession = session)
    },
    followTransitions(render) {
      renderInTransition = render
      return () => {
        renderInTransition = undefined
        for (const callback of awaitingCommit.splice(0)) callback()
      }
    },
    read() {
      if (signal) throw signal
      const { variables, outcome } = latest && isShown(latest) ? latest : ({} as ShownCall)
      const pending = [...running].some(isShown)
      const shown = failures.filter((call) => isShown(call) && !call.isSuperseded)
      const deciding = pending ? undefined : shown.filter((call) => !call.isOvertaken).pop()
      const error = outcome?.error ?? deciding?.outcome!.error
      const status = pending ? 'pending' : error ? 'error' : outcome ? 'success' : 'idle'
      const failed = shown.map(({ variables, outcome }) => ({ variables, error: outcome!.error! }))
      const isAsBefore =
        failed.length === result?.failed.length &&
        failed.every(({ error }, at) => error === result!.failed[at]!.error)
      const state = {
        status,
        data: outcome?.data,
        error,
        failed: isAsBefore ? result!.failed : failed,
        pending,
        variables,
      } as const
      const isSame = Object.entries(state).every(([name, value]) =>
        Object.is(result?.[name as 'data'], value),
      )
      return isSame ? result! : (result = { ...functions, ...state })
    },
    subscribe(next) {
      listener = next
      // React 19.2 does not look again by itself when it reveals an <Activity>.
      next()
      return () => {
        listener = signal = undefined
        for (const call of running) call.sending?.place?.flush()
      }
    },
  }
}
