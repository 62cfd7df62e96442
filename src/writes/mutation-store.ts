import { sessionOfCaller } from '../cache/actor'
import { abortError, ignore } from '../cache/errors'
import { isOpen, type User } from '../cache/session'
import { cacheOf, type Client } from '../client/client'
import { isRenderSignal } from '../shared/framework-signals'
import type { Mutation, MutationCallbacks, VariablesArgument } from './definition'
import { runWrite, type Call } from './mutate'

/** A function that runs a write. Its own callbacks follow the definition's, while still mounted. */
export interface Mutate<Variables, Result, Returned> {
  (
    variables: Variables,
    callbacks: MutationCallbacks<Variables, Result> | undefined,
  ): Promise<Returned>
  (...variables: VariablesArgument<Variables>): Promise<Returned>
}

/** What `useMutation` returns. Its functions are stable. */
export interface MutationResult<Variables = void, Result = unknown> {
  /** Runs the write. It never rejects: a failure shows in `error`. */
  mutate: Mutate<Variables, Result, void>
  /** Runs the write, and resolves with its result or rejects with its error. */
  mutateAsync: Mutate<Variables, Result, Result>
  /** `'pending'` while any call is under way, and then how the latest ended. */
  status: 'idle' | 'pending' | 'success' | 'error'
  /** The result of the latest call. */
  data: Result | undefined
  /** Why the latest call failed. */
  error: Error | undefined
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
  /** Takes the client and the definition of a render on screen. Returns what to call when it goes. */
  commit(client: Client, definition: Mutation<unknown>): () => void
  /** Takes a way to render in a transition. Returns what to call when that commits, or the hook goes. */
  followTransitions(render: (() => void) | undefined): () => void
  subscribe(listener: () => void): () => void
  read(): MutationResult<unknown>
}

/** A call, as its hook shows it. */
interface ShownCall extends Call {
  readonly variables: unknown
  readonly controller: AbortController
  isForgotten?: boolean
  outcome?: { data?: unknown; error?: Error }
}

/** Makes the state for one `useMutation`. `forCall` may give each call a definition of its own. */
export function createMutationStore(
  client: Client,
  definition: Mutation<unknown>,
  forCall?: (definition: Mutation<unknown>) => Mutation<unknown>,
): MutationStore {
  const running = new Set<ShownCall>()
  let latest: ShownCall | undefined
  let listener: (() => void) | undefined
  let result: MutationResult<unknown> | undefined
  /** Once the component has gone, the user for whom it last rendered. */
  let lastUser: User
  /** What a `mutate` threw for the framework. With no caller to take it, the next render throws it. */
  let signal: unknown
  let renderInTransition: (() => void) | undefined
  const awaitingCommit: (() => void)[] = []

  const mutateAsync = async (
    variables?: unknown,
    callbacks?: MutationCallbacks<unknown, unknown>,
  ): Promise<unknown> => {
    const cache = cacheOf(client)
    // setUser ── the last user's form unmounts ── it saves its draft
    if (lastUser != null && lastUser !== cache.session.user) throw abortError()
    const controller = new AbortController()
    const call: ShownCall = (latest = {
      session: sessionOfCaller(cache),
      signal: controller.signal,
      controller,
      variables,
      callbacks: () => listener && callbacks,
      afterTransitions(callback) {
        if (!renderInTransition) return callback()
        awaitingCommit.push(callback)
        // React commits this with the transitions that are under way, or after them.
        renderInTransition()
      },
    })
    const own = forCall?.(definition) ?? definition
    running.add(call)
    listener?.()
    try {
      return (call.outcome = { data: await runWrite(cache, own, variables, call) }).data
    } catch (error) {
      if (!isRenderSignal(error)) call.outcome = { error: error as Error }
      throw error
    } finally {
      running.delete(call)
      listener?.()
    }
  }

  const reset = (): void => {
    for (const call of running) call.isForgotten = true
    latest = undefined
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
    commit(nextClient, nextDefinition) {
      client = nextClient
      definition = nextDefinition
      const { user } = cacheOf(client).session
      lastUser = undefined
      return () => void (lastUser = user)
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
      const isShown = (call: ShownCall): boolean => !call.isForgotten && isOpen(call.session)
      const { variables, outcome } = latest && isShown(latest) ? latest : ({} as ShownCall)
      const { data, error } = outcome ?? {}
      const pending = [...running].some(isShown)
      const status = pending ? 'pending' : error ? 'error' : outcome ? 'success' : 'idle'
      const state = { status, data, error, pending, variables } as const
      const isSame = Object.entries(state).every(([name, value]) =>
        Object.is(result?.[name as 'data'], value),
      )
      return isSame ? result! : (result = { ...functions, ...state })
    },
    subscribe(next) {
      listener = next
      // React 19.2 does not look again by itself when it reveals an <Activity>.
      next()
      return () => (listener = signal = undefined)
    },
  }
}
