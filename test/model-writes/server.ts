import { NetworkError } from 'react-freshet/core'

export const FIRST_IDS = [5, 4, 3, 2, 1]
export const TOP = 1000
const PAGE_SIZE = 2

export const newTodo = (id) => ({ id, label: 0, likes: 0, votes: 0 })

/**
 * A table of todos, newest first. A call is asked, served and answered at three separate moments,
 * which the commands choose. It ignores abort signals, so an aborted load's reply still arrives.
 */
export function createServer() {
  let todos = FIRST_IDS.map(newTodo)
  const find = (id) => todos.find((todo) => todo.id === id)
  const calls = []

  function serve(call, fate = 'ok') {
    call.fate = fate
    if (fate !== 'refused') call.value = structuredClone(call.run() ?? null)
  }

  function answer(call) {
    calls.splice(calls.indexOf(call), 1)
    call.onAnswer?.(call.fate)
    if (call.fate === 'ok') call.resolve(call.value)
    else call.reject(call.fate === 'lost' ? new NetworkError('Lost') : new Error('Refused'))
  }

  return {
    calls,
    find,
    list: () => todos,
    page(before) {
      const rest = todos.filter(({ id }) => id < before)
      const rows = rest.slice(0, PAGE_SIZE).map(({ id, label, likes }) => ({ id, label, likes }))
      return { rows, next: rest.length > PAGE_SIZE ? rows.at(-1).id : null }
    },
    writes: {
      add({ id }) {
        todos = [...todos, newTodo(id)].sort((a, b) => b.id - a.id)
        return find(id)
      },
      remove: ({ id }) => void (todos = todos.filter((todo) => todo.id !== id)),
      // The later write wins even if it arrives first, as with a version check.
      label: ({ id, label }) => Object.assign(find(id), { label: Math.max(find(id).label, label) }),
      like: ({ id }) => Object.assign(find(id), { likes: find(id).likes + 1 }),
    },

    call: (run, onAnswer?) =>
      new Promise((resolve, reject) => calls.push({ run, onAnswer, resolve, reject })),

    serveAll: () => calls.forEach((call) => call.fate || serve(call)),

    /** Moves one call on: serves it, or answers it if it has been served. */
    advance(choice, fate) {
      const call = calls[choice % calls.length]
      if (call?.fate) answer(call)
      else if (call) serve(call, fate)
    },

    /** Serves and answers one call. */
    complete(choice, fate) {
      const call = calls[choice % calls.length]
      if (!call) return
      if (!call.fate) serve(call, fate)
      answer(call)
    },
  }
}
