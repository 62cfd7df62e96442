// Each case is a file of one project, so that the compiler starts only once.
import { statSync, chmodSync } from 'node:fs'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { createProject } from './project'

const from = (names) => `import { ${names} } from '@tanstack/react-query'\n`
const GET = `declare function get(...args: unknown[]): Promise<string[]>\n`
const ours = (names, path = '') => `import { ${names} } from 'react-freshet${path}'\n`
const comment = (reason, section) =>
  `// Adapter: ${reason}. See react-freshet/docs/migrating/codemod.md#${section}\n`

/** By file: the text before, and the text after or some pieces of it. */
const cases = {
  'fields.ts': [
    `${from('useQuery')}${GET}
export function useNames(own: { isLoading: boolean }, status: string) {
  const { data, isLoading: busy, isError, isSuccess, isFetching } = useQuery({ queryKey: ['a'], queryFn: () => get() }) // why
  const other = useQuery({ queryKey: ['b'], queryFn: ({ signal }) => get(signal) })
  return [isSuccess && data.length, busy, isError, isFetching, !other.isPending, other.isError ? 1 : 0, own.isLoading, status]
}`,
    `${ours('useFetch')}${GET}
export function useNames(own: { isLoading: boolean }, status: string) {
  const { data, loading: busy, status: status2, fetching: isFetching } = useFetch({ key: ['a'], fn: () => get() }) // why
  const isError = status2 === 'error'
  const isSuccess = status2 === 'success'
  const other = useFetch({ key: ['b'], fn: ({ signal }) => get(signal) })
  return [isSuccess && data.length, busy, isError, isFetching, other.status !== 'loading' && other.status !== 'idle', other.status === 'error' ? 1 : 0, own.isLoading, status]
}`,
  ],
  'comments.ts': [
    `${from('keepPreviousData, useQuery')}${GET}
export const useCount = () =>
  useQuery<string[], Error, number>({
    queryKey: ['count'], // the key
    // only the length
    select: (names) => names.length, // cheap
    queryFn: () => get(),
    refetchOnWindowFocus: false,
    placeholderData: keepPreviousData
  }).data`,
    `${ours('useFetch')}${GET}
export const useCount = () =>
  useFetch<string[], number>({
    key: ['count'], // the key
    fn: () => get(),
    refetchOnFocus: false,
  }, {
    // only the length
    select: (names) => names.length, // cheap
    keepPrevious: true
  }).data`,
  ],
  'both-ways.ts': [
    `${from('useMutation')}${GET}
export const useOne = () => useMutation<string[], Error, number>({ mutationKey: ['one'], mutationFn: (n) => get(n) }).isPending
// eslint-disable-next-line
export const useTwo = () => useMutation({ mutationFn: () => get(), onMutate: () => 1 }).isPending`,
    `${ours('useMutation')}${ours('useMutation as useAdaptedMutation', '/tanstack/react')}${GET}
export const useOne = () => useMutation<number, string[]>({ name: 'one', fn: (n) => get(n) }).pending
${comment('it has onMutate', 'writes')}// eslint-disable-next-line
export const useTwo = () => useAdaptedMutation({ mutationFn: () => get(), onMutate: () => 1 }).isPending`,
  ],
  'filters.ts': [
    `${from('type QueryClient')}
export async function refresh(client: QueryClient, id: number, maybe?: QueryClient) {
  await client.invalidateQueries({ queryKey: ['r', id] })
  await client.cancelQueries({ queryKey: ['r', { id }], exact: true })
  client.removeQueries({ /* all of them */ queryKey: ['r'] })
  await maybe?.invalidateQueries({ queryKey: ['r', { a: undefined }] })
}`,
    [
      `import type { Client } from 'react-freshet/core'`,
      `client.invalidate(['r', id])`,
      `client.cancel({ key: ['r', { id }] })`,
      `client.remove({ /* all of them */ like: ['r'] })`,
      `(maybe && asQueryClient(maybe))?.invalidateQueries({ queryKey: ['r', { a: undefined }] })`,
    ],
  ],
  'factory.ts': [
    `${from('queryOptions, useQueryClient')}${GET}
const query = 'taken'
export const names = { all: () => queryOptions({ queryKey: ['names', query], queryFn: () => get() }) }
export function useFirst() {
  const client = useQueryClient()
  void client.invalidateQueries({ queryKey: names.all().queryKey })
  return client.getQueryData(names.all().queryKey)?.[0] ?? client.fetchQuery(names.all())
}`,
    [
      `import { query as freshetQuery } from 'react-freshet/core'`,
      `client.invalidate(names.all().key)`,
      `client.get(names.all())?.[0]`,
    ],
  ],
  'null-error.ts': [
    `${from('useQuery')}${GET}export const useFine = () => useQuery({ queryKey: ['n'], queryFn: () => get() }).error === null`,
    [comment('its error is passed on, and is null when there is none', 'reads'), 'useQuery({'],
  ],
  'refetch-outcome.ts': [
    `${from('useQuery')}${GET}
export function useAgain() {
  const { refetch } = useQuery({ queryKey: ['o'], queryFn: () => get() })
  const again = () => refetch()
  return async () => (await again()).data
}`,
    [comment("it relies on TanStack Query's types", 'reads')],
  ],
  'effect.js': [
    `import { useEffect } from 'react'\n${from('useMutation')}
export function useVisit(send) {
  const { mutate } = useMutation({ mutationFn: send })
  useEffect(() => mutate(), [mutate])
}`,
    [comment('an effect returns what mutate does', 'writes')],
  ],
  'untyped.js': [
    `import * as RQ from "@tanstack/react-query";
export const useUser = (id) => RQ.useQuery({ queryKey: ["user", id], queryFn: () => fetch(id) });
export const forget = (store) => { store.removeQueries({ queryKey: ["user"] }); store.clear(); };`,
    `import { useFetch } from "react-freshet";
export const useUser = (id) => useFetch({ key: ["user", id], fn: () => fetch(id) });
export const forget = (store) => { store.remove(["user"]); store.clear(); };`,
  ],
  'caller.jsx': [
    `import { useUser as useMe } from './untyped'\nexport const Me = () => <p>{useMe(1).isLoading}</p>`,
    [`useMe(1).loading`],
  ],
  'unseen.js': [
    `${from('useQuery')}export const useUnseen = () => useQuery({ queryKey: ['u'], queryFn: () => 1 })`,
    ['useQuery({'],
  ],
  'by-alias.js': [
    `import { useUnseen } from '~/unseen'\nexport const useBusy = () => useUnseen().isLoading`,
    ['useUnseen().isLoading'],
  ],
  'windows.ts': [
    `\uFEFF${from('useQuery')}${GET}export function useOk() {\n  const { isError } = useQuery({ queryKey: ['w'], queryFn: () => get() })\n  return isError\n}\n`.replaceAll(
      '\n',
      '\r\n',
    ),
    `\uFEFF${ours('useFetch')}${GET}export function useOk() {\n  const { status } = useFetch({ key: ['w'], fn: () => get() })\n  const isError = status === 'error'\n  return isError\n}\n`.replaceAll(
      '\n',
      '\r\n',
    ),
  ],
  'many.ts': [
    `${from('useQueries, useQuery, type UseQueryOptions')}${GET}
export const useAll = (ids: number[]): (number | undefined)[] =>
  useQueries({ queries: ids.map((id) => ({ queryKey: ['m', id], queryFn: () => get(id) })) }).map(({ data }) => data?.length)
export const usePair = (): string | undefined =>
  useQueries({
    queries: [{ queryKey: ['m'], queryFn: async ({ signal }) => signal.aborted }, { queryKey: ['m', 0], queryFn: () => get(), select: (all: string[]) => all.join() }],
    combine: ([, second]) => second.data,
  })
export const useWide = (options?: Omit<UseQueryOptions<string[], { code: number }>, 'queryKey'>) =>
  useQuery({ queryKey: ['wide'], queryFn: () => get(), ...options }).error?.code`,
    [ours('useQueries, useQuery', '/tanstack/react')],
  ],
  'context.ts': [
    `${from('useMutation')}${GET}
export const useSave = () =>
  useMutation({ mutationFn: () => get(), onSuccess: (all, _v, _c, { client }) => client.setQueryData(['saved'], all) })`,
    [`client.set({ key: ['saved'] }, all)`],
  ],
  'common.cjs': [
    `const { useQuery, useQueries } = require('@tanstack/react-query')
exports.useOne = () => useQuery({ queryKey: ['c'], queryFn: () => 1 }).isLoading
exports.useNone = () => useQueries({ queries: [] })`,
    [
      `const { useFetch } = require('react-freshet')\nconst { useQueries } = require('react-freshet/tanstack/react')\n`,
    ],
  ],
  'mocked.js': [
    `${from('useQuery')}export const useMocked = () => useQuery({ queryKey: ['k'], queryFn: () => 1 })`,
    [comment('a test mocks this hook', 'reads')],
  ],
  'mocked.test.js': [
    `import './mocked'
vi.mock('@tanstack/react-query', async () => ({ ...(await vi.importActual('@tanstack/react-query')), useQuery: vi.fn() }))
export const spy = (client) => vi.spyOn(client, 'prefetchQuery')
export const load = (client) => client.prefetchQuery({ queryKey: ['p'], queryFn: () => 1 })`,
    [
      `vi.mock('react-freshet/tanstack/react', async () => ({ ...(await vi.importActual('react-freshet/tanstack/react'))`,
      `vi.spyOn(asQueryClient(client), 'prefetchQuery')`,
      `asQueryClient(client).prefetchQuery(`,
    ],
  ],
  'trpc.ts': [
    `${from('useInfiniteQuery, useMutation, useQuery, useQueryClient')}import type { TRPCOptionsProxy } from '@trpc/tanstack-react-query'
import { initTRPC } from '@trpc/server'
const t = initTRPC.create()
const paged = t.procedure.input((input) => input as { cursor?: number })
export const router = t.router({ one: t.procedure.query(() => 'a'), list: paged.query(() => ({ next: 1 })), add: t.procedure.mutation(() => 1) })
export function useAll(trpc: TRPCOptionsProxy<typeof router>): (number | undefined)[] {
  const client = useQueryClient()
  return [
    useQuery(trpc.one.queryOptions()).data?.length,
    useInfiniteQuery(trpc.list.infiniteQueryOptions({}, { getNextPageParam: ({ next }) => next })).data?.pages[0]?.next,
    useMutation(trpc.add.mutationOptions({ onSuccess: () => client.invalidateQueries(trpc.one.queryFilter()) })).data,
    client.getQueryData(trpc.one.queryKey())?.length,
  ]
}`,
    [ours('useInfiniteQuery, useMutation, useQuery', '/tanstack/react')],
  ],
  'caches.ts': [
    `${from('type QueryClient')}export const signOut = (client: QueryClient) => client.getQueryCache().clear()`,
    ['asQueryClient(client).getQueryCache().clear()'],
  ],
  'type-names.ts': [
    `${from('useInfiniteQuery, useQuery, type FetchNextPageOptions, type InfiniteQueryObserverResult, type QueryObserverBaseResult, type QueryObserverOptions')}${GET}
export const useMore = (): ((options?: FetchNextPageOptions) => Promise<InfiniteQueryObserverResult>) =>
  useInfiniteQuery({ queryKey: ['t'], queryFn: (context) => get(context), initialPageParam: 0, getNextPageParam: () => 1 }).fetchNextPage
export const useAny = (options: QueryObserverOptions<string[]>): QueryObserverBaseResult<string[]> => useQuery(options)`,
    [
      '(options?: RefetchOptions) => Promise<UseInfiniteQueryResult>',
      '(options: UseQueryOptions<string[]>): UseQueryResult<string[]>',
    ],
  ],
  'global.ts': [
    `${from('QueryClient')}export const shared = new QueryClient({ defaultOptions: { queries: { retry: 1 } } })`,
    ['toClient({ defaultOptions: { queries: { retry: 1 } } }, { user: false })'],
  ],
  'server.tsx': [
    `${from('dehydrate, HydrationBoundary, isServer, QueryClient, QueryClientProvider')}import { ReactQueryDevtools } from '@tanstack/react-query-devtools'\n${GET}
export async function Page() {
  const client = new QueryClient({ defaultOptions: { queries: { retry: false, refetchOnWindowFocus: false } } })
  if (isServer) await client.ensureQueryData({ queryKey: ['s'], queryFn: () => get() })
  return (
    <QueryClientProvider client={client}>
      <HydrationBoundary state={dehydrate(client)}></HydrationBoundary>
      <ReactQueryDevtools initialIsOpen={false} position="left" />
    </QueryClientProvider>
  )
}`,
    [
      'toClient({ defaultOptions: { queries: { retry: false, refetchOnWindowFocus: false } } })',
      `if (typeof window === 'undefined') await asQueryClient(client).ensureQueryData`,
      '<FetchProvider client={client}>',
      '<Hydrate state={dehydrate(client)}></Hydrate>',
      '<FetchDevtools defaultOpen={false} />',
    ],
  ],
}

const before = Object.fromEntries(
  Object.entries(cases).map(([name, [text]]) => [`src/${name}`, text]),
)
const project = createProject(before)
let report, after

beforeAll(async () => {
  chmodSync(`${project.folder}/src/fields.ts`, 0o750)
  report = await project.migrate('src')
  after = project.read()
})
afterAll(project.remove)

test.each(Object.keys(cases))('%s', (name) => {
  const [, expected] = cases[name]
  if (typeof expected === 'string') expect(after[`src/${name}`]).toBe(expected)
  else for (const piece of expected) expect(after[`src/${name}`]).toContain(piece)
})

test('all has moved, with no file left over and no mode changed', () => {
  expect(report).toContain('src/global.ts:2  On a server this client can show one visitor')
  expect(report).toMatch(/Moved (\d+) of \1 sites \(100%\)/)
  expect(Object.keys(after).sort()).toEqual(
    [...Object.keys(before), 'package.json', 'tsconfig.json'].sort(),
  )
  expect(statSync(`${project.folder}/src/fields.ts`).mode & 0o777).toBe(0o750)
})

test('a second run changes nothing', async () => {
  expect(await project.migrate('src')).toContain('Nothing here uses TanStack Query')
  expect(project.read()).toEqual(after)
})
