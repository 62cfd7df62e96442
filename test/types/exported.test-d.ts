// What a user's own library might export. declarations.test.ts emits its declaration file.
import {
  createClient,
  loadDashboard,
  query,
  type Mutation,
  useDashboard,
  useFetch,
  useInfiniteFetch,
  useMutation,
  usePendingMutations,
  useDebouncedCallback,
  useLocalStorage,
  type Query,
  type InfiniteQuery,
} from 'react-freshet'
import { routeAction, routeLoader } from 'react-freshet/router'
import { useStream, sse } from 'react-freshet/stream'
import { useTransfer } from 'react-freshet/transfer'

export interface User {
  name: string
}

export const client = createClient()
export const user = (id: number) => query<User>(`/users/${id}`)
export const users = query<User[]>({ url: '/users' })
export const avatar = query({ url: '/avatar', as: 'blob' })
export const name = query({ key: ['name'], fn: async ({ load }) => (await load(user(1))).name })
export const liveUsers = { ...users, staleTime: 0 }
export const liveName = { ...name, refetchInterval: 1000 }

export const useUsers = () => useFetch(users)
export const useApi = <T>(source: Query<T>) => useFetch(source)
export const useSpread = () => ({ ...useFetch(name), extra: 1 })
export const useOverview = () => useDashboard({ users, name })
export const useSections = () => useDashboard([users, null]).sections
export const loadOverview = () => loadDashboard(client, { users, name })

export function useLoaded() {
  const result = useFetch(users)
  return result.status === 'success' ? result : undefined
}

declare const pagedNames: InfiniteQuery<string[], number>
export const spreadList = { ...pagedNames, maxPages: 3 }

declare const save: Mutation<User, User>
export const queuedSave = { ...save, queue: 'users' }

export const useSave = () => useMutation(save)
export const useSaveParts = () => ({ ...useMutation(save) })
export const useSaveFunction = () => useMutation(save).mutateAsync
export const useFailures = () => useMutation(save).failed
export const useSaving = () => usePendingMutations()
export const useDownload = () => ({ ...useTransfer({ request: () => '/export' }) })
export const useNames = () => ({ ...useInfiniteFetch(pagedNames) })
export const useEvents = () => ({ ...useStream(sse<User>('/events')) })
export const useDraft = () => useLocalStorage('draft', '')
export const useLater = () => useDebouncedCallback((text: string) => text, 1)
export const action = routeAction(client, { request: () => query<User>('/users') })
export const loader = routeLoader(client, () => users)
