import type { ReactNode } from 'react'
import { useFetch, useMutation, usePendingMutations } from 'react-freshet'
import { ErrorNotice, Skeleton } from '../../ui'
import { AddForm, Heading, TodoItem, Undone } from './parts'
import { addTodo, deleteTodo, tickTodo, todos } from './writes'

export function Todos(): ReactNode {
  const { data, error, refetch } = useFetch(todos)
  // Writes to one todo reach the server in order. Those to different todos overlap.
  const add = useMutation(addTodo)
  const tick = useMutation(tickTodo)
  const remove = useMutation(deleteTodo)
  const saving = usePendingMutations().map(({ variables }) => (variables as { id: number }).id)

  return (
    <div className="stack">
      <Heading unsaved={saving.length} />
      <AddForm onAdd={add.mutate} />
      {!data && !error && <Skeleton lines={4} />}
      <ul className="list" aria-label="Todos">
        {data?.map((todo) => (
          <TodoItem
            key={todo.id}
            todo={todo}
            isSaving={saving.includes(todo.id)}
            onTick={(done) => tick.mutate({ ...todo, done })}
            onDelete={() => remove.mutate(todo)}
          />
        ))}
      </ul>
      {error && <ErrorNotice error={error} onRetry={refetch} />}
      {[add, tick, remove].map(({ failed, mutate }, at) => (
        <Undone key={at} todos={failed.map(({ variables }) => variables)} onRetry={mutate} />
      ))}
    </div>
  )
}
