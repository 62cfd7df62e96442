import { createElement } from 'react'
import {
  createClient,
  mutate,
  query,
  useMutation,
  usePendingMutations,
  type InfiniteQuery,
  type Mutation,
} from 'react-freshet'
import { expectTypeOf } from 'vitest'
import { z } from 'zod'

interface Todo {
  id: number
  title: string
}
const todos = query<Todo[]>('/todos')
declare const feed: InfiniteQuery<Todo[], number>

export function useInference() {
  const add = useMutation({
    request: (title: string) => query<Todo>({ url: '/todos', body: { title } }),
    optimistic(title, update) {
      expectTypeOf(title).toEqualTypeOf<string>()
      update(todos, (list) => [...list, { id: 0, title }])
      update(feed, (data) => ({ ...data, pages: data.pages.map((page) => page.slice(1)) }))
      update.all<Todo[]>('/todos', (list, { url }) => (url ? list : []))
      // @ts-expect-error An updater returns the query's type.
      update(todos, (list) => [...list, title])
      // @ts-expect-error A list's updater returns pages and cursors.
      update(feed, (data) => data.pages)
    },
    confirm: (saved, _, update) => update(todos, (list) => [...list, saved]),
    invalidates: (saved, title) => [`/todos/${saved.id}`, [title]],
    onSuccess: (saved) => expectTypeOf(saved).toEqualTypeOf<Todo>(),
    onSettled: (saved) => expectTypeOf(saved).toEqualTypeOf<Todo | undefined>(),
  })
  expectTypeOf(add.data).toEqualTypeOf<Todo | undefined>()
  expectTypeOf(add.variables).toEqualTypeOf<string | undefined>()
  expectTypeOf(add.mutate('a')).toEqualTypeOf<Promise<void>>()
  expectTypeOf(add.mutateAsync('a')).toEqualTypeOf<Promise<Todo>>()
  // @ts-expect-error The variables are required.
  void add.mutate()
  // @ts-expect-error The variables are a string.
  void add.mutate(1)
  expectTypeOf(usePendingMutations()[0]!.variables).toBeUnknown()
}

export function useResults() {
  const count = useMutation({ fn: async (n: number, { signal }) => (signal.aborted ? 0 : n) })
  expectTypeOf(count.data).toEqualTypeOf<number | undefined>()
  const checked = useMutation({ request: () => ({ url: '/n', schema: z.number() }) })
  expectTypeOf(checked.data).toEqualTypeOf<number | undefined>()
  const untyped = useMutation({ request: () => '/ping' })
  expectTypeOf(untyped.mutateAsync()).toEqualTypeOf<Promise<unknown>>()
  // @ts-expect-error One of request and fn is needed.
  useMutation({})
  // @ts-expect-error Not both.
  useMutation({ request: () => '/a', fn: () => 1 })
}

export function useInForm() {
  const add = useMutation({ request: (body: FormData) => ({ url: '/todos', body }) })
  const rename = useMutation({ request: (title: string) => ({ url: '/todos', body: { title } }) })
  const action = (props: React.ComponentProps<'form'>) => createElement('form', props)
  action({ action: add.mutate })
  // @ts-expect-error A form gives FormData.
  action({ action: rename.mutate })
}

const remove: Mutation<number, null> = { request: (id) => ({ url: `/${id}`, method: 'DELETE' }) }
expectTypeOf(mutate(createClient(), remove, 1)).toEqualTypeOf<Promise<null>>()
// @ts-expect-error The variables are a number.
void mutate(createClient(), remove, '1')

export function useAutosave() {
  const save = useMutation({
    request: (todo: Todo) => ({ url: '/todos', body: todo }),
    queue: ({ title }) => title,
    debounce: 400,
    awaitRefetch: true,
    meta: { toast: 'Not saved' },
  })
  expectTypeOf(save.failed[0]).toEqualTypeOf<{ variables: Todo; error: Error } | undefined>()
  // @ts-expect-error A queue has a name.
  useMutation({ request: () => '/todos', queue: true })
  createClient({ onError: (_, { mutation }) => mutation?.name?.length })
}
