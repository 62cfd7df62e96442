import { query } from 'react-freshet'

export type Todo = { id: string; title: string }
export const todos = query<Todo[]>('/todos')

export declare function getTodos(signal: AbortSignal, page?: number): Promise<Todo[]>
export declare function postTodo(todo: Todo): Promise<Todo>
