import { http, HttpResponse, type HttpHandler } from 'msw'
import { problem } from '../../kit'

/** A job to do. One that the server has not numbered yet has a negative id. */
export interface Todo {
  id: number
  title: string
  done: boolean
}

/** A list of todos that can be added to, ticked off and deleted from. */
export function todosApi(): HttpHandler[] {
  let todos: Todo[] = [
    'Read the gauge at Cold Ford',
    'Clear the weir',
    'Test the flood siren',
    'Order sandbags',
  ].map((title, index) => ({ id: index + 1, title, done: false }))
  let lastId = todos.length

  return [
    http.get('/api/todos', () => HttpResponse.json(todos)),
    http.post<never, Pick<Todo, 'title'>>('/api/todos', async ({ request }) => {
      const { title } = await request.json()
      const todo = { id: ++lastId, title, done: false }
      todos.push(todo)
      return HttpResponse.json(todo, { status: 201 })
    }),
    http.patch<{ id: string }, Pick<Todo, 'done'>>(
      '/api/todos/:id',
      async ({ params, request }) => {
        const { done } = await request.json()
        const todo = todos.find(({ id }) => id === Number(params.id))
        return todo
          ? HttpResponse.json(Object.assign(todo, { done }))
          : problem(404, 'No such todo.')
      },
    ),
    http.delete('/api/todos/:id', ({ params }) => {
      todos = todos.filter(({ id }) => id !== Number(params.id))
      return new HttpResponse(null, { status: 204 })
    }),
  ]
}
