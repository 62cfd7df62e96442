import { ignore } from '../../cache/errors'
import type { Client } from '../client'
import type { Mutation, VariablesArgument } from './definition'
import { mutate } from './mutate'

/** What `useMutation` returns. Its functions are stable. */
export interface MutationResult<Variables = void, Result = unknown> {
  /** Runs the write. It never rejects: a failure shows in `error`. */
  mutate: (...variables: VariablesArgument<Variables>) => Promise<void>
  /** Runs the write, and resolves with its result or rejects with its error. */
  mutateAsync: (...variables: VariablesArgument<Variables>) => Promise<Result>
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
}

/** The state behind one `useMutation`. */
export interface MutationStore {
  /** Takes the client and the definition of a render that reached the screen. */
  commit(client: Client, definition: Mutation<unknown>): void
  subscribe(listener: () => void): () => void
  read(): MutationResult<unknown>
}

/** Makes the state for one `useMutation`. */
export function createMutationStore(client: Client, definition: Mutation<unknown>): MutationStore {
  const calls = new Set<object>()
  let latest: object | undefined
  let listener: (() => void) | undefined
  const show = (changes: Partial<MutationResult<unknown>>): void => {
    result = { ...result, ...changes, pending: calls.size > 0 }
    listener?.()
  }

  const mutateAsync = async (variables?: unknown): Promise<unknown> => {
    const call = (latest = {})
    const outcome: Partial<MutationResult<unknown>> = {}
    calls.add(call)
    show({ data: undefined, error: undefined, variables })
    try {
      return (outcome.data = await mutate(client, definition, variables))
    } catch (error) {
      throw (outcome.error = error as Error)
    } finally {
      calls.delete(call)
      show(call === latest ? outcome : {})
    }
  }

  const blank: MutationResult<unknown> = {
    mutate: (variables) => mutateAsync(variables).then(ignore, ignore),
    mutateAsync,
    data: undefined,
    error: undefined,
    pending: false,
    variables: undefined,
    reset() {
      calls.clear()
      latest = undefined
      show(blank)
    },
  }
  let result = blank
  return {
    commit(nextClient, nextDefinition) {
      client = nextClient
      definition = nextDefinition
    },
    read: () => result,
    subscribe(next) {
      listener = next
      // React 19.2 does not look again by itself when it reveals an <Activity>.
      next()
      return () => (listener = undefined)
    },
  }
}
