import { abortable, after, checkAmount, keyId, kindOf } from '../cache'
import { ParseError } from '../http'
import { checkCount, checkFunction } from './options'

/** The options of `batch`. */
export interface BatchOptions {
  /** The most ids in one call. More are split over several. Default 100. */
  maxSize?: number
  /** How long to gather ids after the first, in ms. Default 0: until the next task. */
  wait?: number
}

/** Queries retry with jitter, and would each make a call of their own if gathered for less. */
const WAIT_AFTER_FAILURE = 300

type LoadMany<Id, Value> = (
  ids: readonly Id[],
  context: { readonly signal: AbortSignal },
) => PromiseLike<readonly (Value | Error)[]> | readonly (Value | Error)[]

interface Caller<Value> {
  resolve(value: Value): void
  reject(error: unknown): void
}

/** One id, and everyone who waits for it. */
interface Item<Id, Value> {
  id: Id
  callers: Set<Caller<Value>>
  /** The call that has taken this id, once it is under way. */
  call?: { controller: AbortController; wanted: number }
}

/**
 * Turns ids that are asked for together into one call. `loadMany` returns a value for each id, in
 * the same order. An `Error` in a value's place fails that id alone.
 *
 * @example
 * const loadUser = batch((ids: readonly number[], { signal }) =>
 *   client.request<User[]>({ url: '/users', params: { id: ids }, signal }),
 * )
 * useFetch({ key: ['user', id], fn: ({ signal }) => loadUser(id, signal) })
 */
export function batch<Id, Value>(
  loadMany: LoadMany<Id, Value>,
  options: BatchOptions = {},
): (id: Id, signal?: AbortSignal) => Promise<Value> {
  const { maxSize = 100, wait = 0 } = options
  checkFunction("batch's first argument", loadMany)
  checkCount('maxSize', maxSize)
  if (checkAmount('wait', wait) === Infinity) throw new TypeError('wait must be finite')

  const gathered = new Map<string, Item<Id, Value>>()
  let stopTimer = (): void => {}
  let delay = wait

  function flush(): void {
    const items = [...gathered.values()]
    gathered.clear()
    const groups = []
    while (items.length) groups.push(items.splice(0, maxSize))
    // Marked before any call starts, since a call may abort the callers of a later one.
    for (const group of groups) {
      const call = { controller: new AbortController(), wanted: group.length }
      for (const item of group) item.call = call
    }
    for (const group of groups) void dispatch(loadMany, group, onOutcome)
  }

  function onOutcome(hasFailed: boolean): void {
    delay = hasFailed ? Math.max(wait, WAIT_AFTER_FAILURE) : wait
  }

  /** The last caller of an id has left. */
  function release(key: string, { call }: Item<Id, Value>): void {
    if (call) {
      if (!--call.wanted) call.controller.abort()
    } else {
      gathered.delete(key)
      if (!gathered.size) stopTimer()
    }
  }

  return (id, signal) =>
    abortable(signal, (resolve, reject) => {
      const key = keyId([id])
      if (!gathered.size) stopTimer = after(delay, flush)
      const item = gathered.get(key) ?? { id, callers: new Set() }
      const caller = { resolve, reject }
      gathered.set(key, item)
      item.callers.add(caller)
      return () => {
        item.callers.delete(caller)
        if (signal?.aborted && !item.callers.size) release(key, item)
      }
    })
}

/** Makes one call, and answers every caller. */
async function dispatch<Id, Value>(
  loadMany: LoadMany<Id, Value>,
  items: Item<Id, Value>[],
  onOutcome: (hasFailed: boolean) => void,
): Promise<void> {
  const { signal } = items[0]!.call!.controller
  if (signal.aborted) return
  try {
    // Frozen, because sorting them in place would hand each value to the wrong caller.
    const values = await loadMany(Object.freeze(items.map(({ id }) => id)), { signal })
    if (!Array.isArray(values) || values.length !== items.length) {
      const found = Array.isArray(values) ? values.length : kindOf(values)
      throw new ParseError(`A batch of ${items.length} ids needs as many values, got ${found}`)
    }
    onOutcome(false)
    items.forEach(({ callers }, index) => {
      const value: unknown = values[index]
      const isError = value instanceof Error || kindOf(value) === 'Error'
      for (const caller of callers) caller[isError ? 'reject' : 'resolve'](value as Value)
    })
  } catch (error) {
    if (!signal.aborted) onOutcome(true)
    for (const { callers } of items) for (const caller of callers) caller.reject(error)
  }
}
