import { useRef, useState, type ReactNode } from 'react'
import { Badge, Button, Field, Notice, Spinner } from '../../ui'
import type { Todo } from './api'
import './todos.css'

/** The list's title, and how many changes the server has yet to answer. */
export function Heading({ unsaved }: { unsaved: number }): ReactNode {
  return (
    <div className="row spread">
      <h2>Before the rain</h2>
      {unsaved ? <Badge tone="warn">Saving {unsaved}</Badge> : <Badge>Nothing to save</Badge>}
    </div>
  )
}

/** A form that makes drafts, each with a negative id of its own. */
export function AddForm({ onAdd }: { onAdd(draft: Todo): unknown }): ReactNode {
  const [title, setTitle] = useState('')
  const lastId = useRef(0)
  return (
    <form
      className="todo-form"
      onSubmit={(event) => {
        event.preventDefault()
        if (title.trim()) onAdd({ id: --lastId.current, title: title.trim(), done: false })
        setTitle('')
      }}
    >
      <Field label="New todo" value={title} onChange={(event) => setTitle(event.target.value)} />
      <Button primary type="submit">
        Add
      </Button>
    </form>
  )
}

interface TodoItemProps {
  todo: Todo
  isSaving: boolean
  onTick(done: boolean): unknown
  onDelete(): unknown
}

/** One todo. A draft has no URL yet, so it cannot be changed. */
export function TodoItem({ todo, isSaving, onTick, onDelete }: TodoItemProps): ReactNode {
  const isDraft = todo.id < 0
  return (
    <li>
      <label className="todo grow">
        <input
          type="checkbox"
          checked={todo.done}
          disabled={isDraft}
          onChange={(event) => onTick(event.target.checked)}
        />
        <span>{todo.title}</span>
      </label>
      {(isSaving || isDraft) && <Spinner label={`Saving ${todo.title}`} />}
      <Button aria-label={`Delete ${todo.title}`} disabled={isDraft} onClick={() => onDelete()}>
        Delete
      </Button>
    </li>
  )
}

interface UndoneProps {
  todos: Todo[]
  onRetry(todo: Todo): unknown
}

/** Says which changes have failed, if any have. */
export function Undone({ todos, onRetry }: UndoneProps): ReactNode {
  if (!todos.length) return null
  return (
    <Notice tone="bad">
      <span>Failed, and undone: {todos.map(({ title }) => `“${title}”`).join(', ')}.</span>
      <Button onClick={() => todos.forEach((todo) => onRetry(todo))}>Try again</Button>
    </Notice>
  )
}
