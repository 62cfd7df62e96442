import { query, type Mutation } from 'react-freshet'
import type { Todo } from './api'

export const todos = query<Todo[]>('/todos')

export const addTodo: Mutation<Todo, Todo> = {
  request: ({ title }) => ({ url: '/todos', body: { title } }),
  optimistic: (draft, update) => update(todos, (list) => [...list, draft]),
  confirm: (saved, _draft, update) => update(todos, (list) => [...list, saved]),
}

export const tickTodo: Mutation<Todo> = {
  request: ({ id, done }) => ({ url: `/todos/${id}`, method: 'PATCH', body: { done } }),
  optimistic: ({ id, done }, update) =>
    update(todos, (list) => list.map((todo) => (todo.id === id ? { ...todo, done } : todo))),
}

export const deleteTodo: Mutation<Todo> = {
  request: ({ id }) => ({ url: `/todos/${id}`, method: 'DELETE' }),
  optimistic: ({ id }, update) => update(todos, (list) => list.filter((todo) => todo.id !== id)),
}
