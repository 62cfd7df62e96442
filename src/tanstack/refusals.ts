// An adapter obeys each of TanStack Query's options or refuses it. None is ignored.

import { hasEnv, warn } from '../shared/dev'

type Adapter = 'toQuery' | 'toList' | 'toMutation'

const HOOKS = 'react-freshet/tanstack/react'
/** tRPC reads its own options itself, and the rest is TanStack's bookkeeping or changes nothing. */
const HARMLESS = /^(trpc|initialCursor|keyPrefix|queryHash|notifyOnChangeProps|_\w+)$/
const READING =
  /^(queryKey|queryFn|meta|retry|retryDelay|enabled|staleTime|gcTime|refetchInterval(InBackground)?|refetchOn(Mount|WindowFocus|Reconnect))$/
const PAGING = /^(initialPageParam|get(Next|Previous)PageParam|maxPages)$/
const WRITING =
  /^(mutationKey|mutationFn|meta|gcTime|retry|retryDelay|scope|on(Success|Error|Settled))$/
/** These take a component or a client to obey. */
const FOR_HOOKS =
  /^(select|throwOnError|placeholderData|initialData(UpdatedAt)?|onMutate|networkMode)$/
const MAY_BE_FUNCTION = /^(enabled|staleTime|refetchInterval|refetchOn\w+)$/

function hasNoCounterpart(name: string, value: unknown): boolean {
  if (/^(structuralSharing|retryOnMount|subscribed)$/.test(name)) return value !== true
  return /^(queryKeyHashFn|persister|behavior|experimental_prefetchInRender)$/.test(name)
}

function definedEntries(options: object): [string, unknown][] {
  return Object.entries(options).filter(([, value]) => value !== undefined)
}

/** Throws for an option that nothing here can obey. */
export function refuseUnsupported(options: object): void {
  for (const [name, value] of definedEntries(options)) {
    if (hasNoCounterpart(name, value)) {
      throw new TypeError(`react-freshet has no counterpart of TanStack Query's ${name}`)
    }
  }
}

/** Throws for an option that `adapter` cannot obey. */
export function checkAdaptable(adapter: Adapter, options: object): void {
  refuseUnsupported(options)
  const hook = { toQuery: 'useQuery', toList: 'useInfiniteQuery', toMutation: 'useMutation' }
  for (const [name, value] of definedEntries(options)) {
    const isFunction = typeof value === 'function' && MAY_BE_FUNCTION.test(name)
    if (isFunction || FOR_HOOKS.test(name)) {
      throw new TypeError(
        `${adapter} cannot obey ${isFunction ? `a function as ${name}` : name}. ` +
          `${hook[adapter]} from ${HOOKS} does.`,
      )
    }
    if (adapter === 'toQuery' && PAGING.test(name)) {
      throw new TypeError(`toQuery cannot obey ${name}. An infinite query needs toList.`)
    }
    if (hasEnv && process.env.NODE_ENV !== 'production') warnOfOption(adapter, name, value)
  }
}

/** Warns of a field that is not TanStack's, or of a value that has only a near counterpart. */
function warnOfOption(adapter: Adapter, name: string, value: unknown): void {
  const known = adapter === 'toMutation' ? [WRITING] : [READING, PAGING]
  if (value === 'always' && /Focus|Reconnect/.test(name)) {
    warn(`${adapter} takes ${name}: 'always' as true, which refetches stale data only.`)
  } else if (value === 'static' && name === 'staleTime') {
    warn(`${adapter} takes staleTime: 'static' as Infinity, so an invalidation still refetches.`)
  } else if (![HARMLESS, ...known].some((names) => names.test(name))) {
    if (/^(structuralSharing|retryOnMount|subscribed)$/.test(name)) return
    warn(
      `${adapter} does not know ${name}. If it is an option of react-freshet, ` +
        `write { ...${adapter}(options), ${name} }.`,
    )
  }
}
