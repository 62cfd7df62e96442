import {
  createClient,
  getAll,
  mutate,
  query,
  setAll,
  url,
  useMutation,
  useOnline,
  type Mutation,
  type MutationOptions,
  type MutationResult,
  type RequestQuery,
} from 'react-freshet'
import { expectTypeOf } from 'vitest'

interface Todo {
  id: number
}
const client = createClient()

function useSave(options?: MutationOptions<Todo, Todo>) {
  return useMutation({ request: (body: Todo) => query<Todo>({ url: '/todos', body }), ...options })
}

function useWrite<Variables, Result>(definition: Mutation<Variables, Result>) {
  return useMutation({ retry: 1, ...definition })
}

function useRequest<Sent extends RequestQuery<Todo>>(request: (id: number) => Sent) {
  return useMutation({ request })
}

export function useWrappers() {
  const save = useSave({ onSuccess: (saved) => expectTypeOf(saved).toEqualTypeOf<Todo>() })
  expectTypeOf(save).toEqualTypeOf<MutationResult<Todo, Todo>>()
  expectTypeOf(useWrite({ fn: (id: number) => id }).data).toEqualTypeOf<number | undefined>()
  expectTypeOf(useRequest(() => ({ url: '/a' })).variables).toEqualTypeOf<number | undefined>()
  // @ts-expect-error The wrapper decides what is sent.
  useSave({ request: () => '/other' })

  const todos: Todo[] = []
  todos.forEach(save.mutate)
  expectTypeOf(todos.map(save.mutateAsync)).toEqualTypeOf<Promise<Todo>[]>()
  expectTypeOf(save.status).toEqualTypeOf<'idle' | 'pending' | 'success' | 'error'>()
  expectTypeOf(useOnline()).toBeBoolean()
}

// The check for unknown fields refuses nothing that is right.
export function useEveryForm(
  options: { headers?: Record<string, string> },
  loose: Record<string, string>,
) {
  useMutation({ request: (id: number) => url`/todos/${id}` })
  useMutation({ request: () => query<Todo>('/todos') })
  useMutation({ request: () => new URL('https://api.example/todos') })
  useMutation({ request: () => JSON.parse('{}') })
  useMutation({ request: () => ({ ...loose, url: '/a' }) })
  useMutation({ request: () => loose as Record<string, string> & { url: string } })
  useMutation({ request: (signal: AbortSignal) => ({ ...options, url: '/a', signal }) })
  useMutation({
    request: (id?: number) => (id ? { url: '/a', method: 'PUT' } : { url: '/b', body: 1 }),
  })
  useMutation({ request: (id?: number) => (id ? query<Todo>('/a') : { url: '/b', as: 'json' }) })
  useMutation<Todo, Todo>({ request: (body) => ({ url: `/todos/${body.id}`, body }) })
  expectTypeOf(useMutation({ request: () => ({ url: '/a' }) }).mutate()).resolves.toBeVoid()
  // @ts-expect-error A misspelt field.
  void mutate(client, { request: () => ({ url: '/a', methd: 'PUT' }) })
}

expectTypeOf(getAll<Todo[]>(client, { like: ['todos'] })[0]!.data).toEqualTypeOf<
  Todo[] | undefined
>()
setAll<Todo[]>(client, '/todos', (list, { url }) => (url ? list.slice(1) : undefined))
// @ts-expect-error An updater returns what it is given.
setAll<Todo[]>(client, '/todos', (list) => list.length)
