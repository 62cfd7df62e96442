import {
  createClient,
  loadDashboard,
  query,
  useDashboard,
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
  expectTypeOf(status).toEqualTypeOf<'loading' | 'success' | 'partial' | 'error'>()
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
