import {
  createClient,
  loadDashboard,
  query,
  useDashboard,
  useSuspenseDashboard,
  type DashboardOptions,
  type DashboardResult,
  type Sections,
  type FetchResult,
  type Query,
} from 'react-freshet'
import { expectTypeOf } from 'vitest'
import { z } from 'zod'

interface User {
  name: string
}
declare const isReady: boolean
declare const ids: number[]
const me = query<User>('/me')
const count = query<number>({ url: '/count' })

export function useObject() {
  const { sections, status } = useDashboard({
    me,
    plain: '/plain',
    request: { url: '/plain', params: { ids: [1, 2] }, tags: ['a'] },
    maybe: isReady ? count : null,
    guarded: isReady && me,
    image: { url: '/image', as: 'blob' },
    checked: { key: ['c'], fn: async (): Promise<unknown> => 1, schema: z.number() },
    derived: { key: ['d'], fn: async ({ load }) => (await load(me)).name },
    idle: null,
  })
  expectTypeOf(sections.me).toEqualTypeOf<FetchResult<User>>()
  expectTypeOf(sections.plain.data).toBeUnknown()
  expectTypeOf(sections.request.data).toBeUnknown()
  expectTypeOf(sections.maybe).toEqualTypeOf<FetchResult<number>>()
  expectTypeOf(sections.guarded).toEqualTypeOf<FetchResult<User>>()
  expectTypeOf(sections.image).toEqualTypeOf<FetchResult<Blob>>()
  expectTypeOf(sections.checked).toEqualTypeOf<FetchResult<number>>()
  expectTypeOf(sections.derived).toEqualTypeOf<FetchResult<string>>()
  expectTypeOf(sections.idle.data).toBeUndefined()
  expectTypeOf(status).toEqualTypeOf<'idle' | 'loading' | 'success' | 'partial' | 'error'>()
  if (sections.me.status === 'success') expectTypeOf(sections.me.data).toEqualTypeOf<User>()
  expectTypeOf(sections).not.toHaveProperty('other')
}

export function useArrays() {
  expectTypeOf(useDashboard([me, isReady && count]).sections).toEqualTypeOf<
    [FetchResult<User>, FetchResult<number>]
  >()
  expectTypeOf(useDashboard(ids.map((id) => query<User>(`/users/${id}`))).sections).toEqualTypeOf<
    FetchResult<User>[]
  >()
  expectTypeOf(
    useDashboard(ids.map((id) => ({ key: [id], fn: async () => id }))).sections,
  ).toEqualTypeOf<FetchResult<number>[]>()
}

interface Widgets {
  me: Query<User>
  count?: Query<number>
}

export function useDeclaredSections(widgets: Widgets, byName: Record<string, Query<User>>) {
  const { sections } = useDashboard(widgets)
  expectTypeOf(sections.me).toEqualTypeOf<FetchResult<User>>()
  expectTypeOf(sections.count?.data).toEqualTypeOf<number | undefined>()
  expectTypeOf(useDashboard(byName).sections.any?.data).toEqualTypeOf<User | undefined>()
}

export function useMalformed() {
  // @ts-expect-error A number is no query.
  useDashboard({ me: 1 })
  // @ts-expect-error One query is no dashboard.
  useDashboard('/me')
  // @ts-expect-error Nor is this.
  useDashboard({ me: { query: me } })
  // @ts-expect-error Sections differ in type, so they share no selector.
  useDashboard([me], { select: String })
}

export async function loadBoth(widgets: Widgets) {
  const client = createClient()
  const board = await loadDashboard(client, { me, maybe: isReady ? count : null })
  expectTypeOf(board.me).toEqualTypeOf<PromiseSettledResult<User>>()
  expectTypeOf(board.maybe).toEqualTypeOf<PromiseSettledResult<number | undefined>>()
  expectTypeOf(await loadDashboard(client, [me, count])).toEqualTypeOf<
    [PromiseSettledResult<User>, PromiseSettledResult<number>]
  >()
  expectTypeOf((await loadDashboard(client, widgets)).me).toEqualTypeOf<
    PromiseSettledResult<User>
  >()
}

export function useSelected() {
  const { sections, combined } = useDashboard(
    {
      name: { query: me, select: (user) => user.name },
      twice: { query: isReady && count, select: (value) => value * 2 },
      derived: { key: ['d'], fn: async ({ load }) => (await load(me)).name },
      count,
      plain: '/plain',
      request: { url: '/plain' },
    },
    { combine: ({ twice, count }) => ({ sum: (twice.data ?? 0) + (count.data ?? 0) }) },
  )
  expectTypeOf(sections.name).toEqualTypeOf<FetchResult<string>>()
  expectTypeOf(sections.twice).toEqualTypeOf<FetchResult<number>>()
  expectTypeOf(sections.derived).toEqualTypeOf<FetchResult<string>>()
  expectTypeOf(combined).toEqualTypeOf<{ sum: number }>()
  expectTypeOf(useDashboard({ me }).combined).toBeUndefined()
  expectTypeOf(
    useDashboard([{ query: me, select: (user) => user.name }, count]).sections,
  ).toEqualTypeOf<[FetchResult<string>, FetchResult<number>]>()
  const names = ids.map(() => ({ query: me, select: (user: User) => user.name }))
  expectTypeOf(
    useSuspenseDashboard(names, { combine: (all) => all.map(({ data }) => data) }).combined,
  ).toEqualTypeOf<(string | undefined)[]>()
  // @ts-expect-error The selector is for other data.
  useDashboard({ name: { query: count, select: (user: User) => user.name } })
}

export async function loadSelected() {
  const { name } = await loadDashboard(createClient(), {
    name: { query: me, select: (user) => user.name },
  })
  expectTypeOf(name).toEqualTypeOf<PromiseSettledResult<string>>()
}

export function useWrapped<S extends Sections>(
  sections: S,
  options: DashboardOptions,
): DashboardResult<S> {
  expectTypeOf(useDashboard({ me }, options).sections.me).toEqualTypeOf<FetchResult<User>>()
  void loadDashboard(createClient(), sections)
  return useDashboard(sections)
}
