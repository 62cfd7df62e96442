// Development only: tells of each option that an adapter cannot honour.

import { warn } from '../shared/dev'

type Adapter = 'toQuery' | 'toList' | 'toMutation'

/** tRPC reads its own options itself, and the rest is TanStack's bookkeeping. */
const HARMLESS = /^(trpc|initialCursor|keyPrefix|queryHash|_\w+)$/
const READING =
  /^(queryKey|queryFn|meta|retry|retryDelay|enabled|staleTime|gcTime|refetchInterval(InBackground)?|refetchOn(Mount|WindowFocus|Reconnect))$/
const PAGING = /^(initialPageParam|get(Next|Previous)PageParam|maxPages)$/
const WRITING = /^(mutationKey|mutationFn|meta|retry|retryDelay|scope|on(Success|Error|Settled))$/
const NO_FUNCTION = /^(enabled|staleTime|refetchInterval|refetchOn\w+)$/

function isHonoured(adapter: Adapter, name: string): boolean {
  if (adapter === 'toMutation') return WRITING.test(name)
  return READING.test(name) || (adapter === 'toList' && PAGING.test(name))
}

function remedyFor(adapter: Adapter, name: string): string {
  if (name === 'onMutate') return 'Write it as optimistic, which is undone for you on failure.'
  if (adapter !== 'toMutation') {
    if (name === 'select' || name === 'throwOnError') return `Give ${name} to the hook.`
    if (name === 'placeholderData') return 'Give the hook placeholder or keepPrevious.'
    if (name === 'initialData') return 'Use client.set, or give the hook a placeholder.'
    if (PAGING.test(name)) return 'An infinite query needs toList.'
  }
  return `If it is an option of react-freshet, write { ...${adapter}(options), ${name} }.`
}

function complaintOf(adapter: Adapter, name: string, value: unknown): string | undefined {
  if (value === undefined || HARMLESS.test(name)) return undefined
  if (!isHonoured(adapter, name)) return `ignores ${name}. ${remedyFor(adapter, name)}`
  if (typeof value === 'function' && NO_FUNCTION.test(name)) {
    const remedy = name === 'refetchInterval' ? ', or give the hook a function of the data' : ''
    return `ignores ${name} when it is a function. Give a value${remedy}.`
  }
  if (value === 'always' && /Focus|Reconnect/.test(name)) {
    return `takes ${name}: 'always' as true, which reloads stale data only. Add staleTime: 0.`
  }
  if (value === 'static' && name === 'staleTime') {
    return "takes staleTime: 'static' as Infinity, so an invalidation still reloads the data."
  }
}

/** Warns, by name, of each option that has no effect here or a different one. */
export function warnOfOptions(adapter: Adapter, options: object): void {
  for (const [name, value] of Object.entries(options)) {
    const complaint = complaintOf(adapter, name, value)
    if (complaint) warn(`${adapter} ${complaint}`)
  }
}
