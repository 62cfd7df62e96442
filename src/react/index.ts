// The face of react/: what the main and the optional entry points may use.

export { FetchProvider, useClient, type FetchProviderProps } from './provider'
export { useSyncExternalStore } from './react'
export { useDashboard } from './use-dashboard'
export { useFetch } from './use-fetch'
export { useInfiniteFetch } from './use-infinite-fetch'
export { useIsFetching } from './use-is-fetching'
export { useMutation, useMutationStore, usePendingMutations } from './use-mutation'
export { useObjectUrl } from './use-object-url'
export { useOnline } from './use-online'
export { useUser } from './use-user'
