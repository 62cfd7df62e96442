import { useState, type ReactNode } from 'react'
import { useFetch, useMutation, usePendingMutations } from 'react-freshet'
import { ErrorNotice, Skeleton } from '../../ui'
import type { Todo } from './api'
import { AddForm, Heading, TodoItem, Undone } from './parts'
import { addTodo, deleteTodo, tickTodo, todos } from './writes'

export function Todos(): ReactNode {
  const { data, error, refetch } = useFetch(todos)
  const [undone, setUndone] = useState<Todo[]>([])
  const onError = (_error: Error, todo: Todo): void => setUndone((list) => [...list, todo])
  const add = useMutation({ ...addTodo, onError })

  return (
    <div className="stack">
      <Heading unsaved={usePendingMutations().length} />
      <AddForm onAdd={add.mutate} />
      {!data && !error && <Skeleton lines={4} />}
      <ul className="list" aria-label="Todos">
        {data?.map((todo) => (
          <Row key={todo.id} todo={todo} onError={onError} />
        ))}
      </ul>
      {error && <ErrorNotice error={error} onRetry={refetch} />}
      {undone.map((todo, at) => (
        <Undone
          key={at}
          todo={todo}
          onDismiss={() => setUndone(undone.filter((_, other) => other !== at))}
        />
      ))}
    </div>
  )
}

interface RowProps {
  todo: Todo
  onError(error: Error, todo: Todo): void
}

function Row({ todo, onError }: RowProps): ReactNode {
  // Writes to one todo reach the server in order. Those to different todos overlap.
  const queue = `todo ${todo.id}`
  const tick = useMutation({ ...tickTodo, queue, onError })
  const remove = useMutation({ ...deleteTodo, queue, onError })
  return (
    <TodoItem
      todo={todo}
      isSaving={tick.pending}
      onTick={(done) => tick.mutate({ ...todo, done })}
      onDelete={() => remove.mutate(todo)}
    />
  )
}
