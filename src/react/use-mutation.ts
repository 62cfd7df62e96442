import { cacheOf, type Client } from '../client'
import { lazyWeakMap } from '../shared/lazy-weak-map'
import {
  checkMutation,
  createMutationStore,
  writesOf,
  type CheckedMutation,
  type Mutation,
  type MutationResult,
  type MutationStore,
  type PendingMutation,
} from '../writes'
import { useClient } from './provider'
import { React, useSyncExternalStore } from './react'

const NONE: readonly PendingMutation[] = []

/**
 * Runs writes. A write outlives its component: unmounting loses neither it nor its callbacks.
 *
 * @example
 * const add = useMutation({
 *   request: (todo: Todo) => query<Todo>({ url: '/todos', body: todo }),
 *   optimistic: (todo, update) => update(todos, (list) => [...list, todo]),
 * })
 * add.mutate(todo)
 */
export function useMutation<Variables = void, Result = unknown, Field extends PropertyKey = 'url'>(
  definition: CheckedMutation<Variables, Result, Field>,
): MutationResult<Variables, Result>
export function useMutation(definition: Mutation<unknown>): MutationResult<unknown> {
  return useMutationStore(createMutationStore, definition)
}

/** The state of a hook that writes, in a store that lasts as long as the hook and its client. */
export function useMutationStore(
  create: (client: Client, definition: Mutation<unknown>) => MutationStore,
  definition: Mutation<unknown>,
): MutationResult<unknown> {
  const client = useClient()
  checkMutation(definition)
  // Another client may be another user's, so no result or late call passes from one to the next.
  const [storeOf] = React.useState(() => lazyWeakMap((own: Client) => create(own, definition)))
  const store = storeOf(client)
  // The earliest effect, so that a child's effect already finds this render's definition.
  // React 17 has none.
  const useEarlyEffect = React.useInsertionEffect ?? React.useEffect
  useEarlyEffect(() => store.commit(definition))
  const [transitions, countTransition] = React.useReducer((count: number) => count + 1, 0)
  React.useEffect(() => {
    // React 17 has none.
    const startTransition = React.startTransition as typeof React.startTransition | undefined
    return store.followTransitions(startTransition && (() => startTransition(countTransition)))
  }, [store, transitions])
  // A store, since state set inside a <form action> would show only when the action has ended.
  return useSyncExternalStore(store.subscribe, store.read, store.read)
}

/**
 * The client's writes that have not ended, oldest first.
 *
 * @example
 * const isSaving = usePendingMutations().length > 0
 */
export function usePendingMutations(): readonly PendingMutation[] {
  const client = useClient()
  const writes = writesOf(cacheOf(client))
  return useSyncExternalStore(
    client.subscribe,
    () => writes.pending,
    () => NONE,
  )
}
