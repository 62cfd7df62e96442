import { useFetch, useMutation } from 'react-freshet'
import { becomes, equal } from './assert.js'

/** Mounts a list, and a write that adds to it. A row that the server has not seen has the id 0. */
async function mountTodos(mount, path) {
  const hook = mount(() => {
    const { mutate, error } = useMutation({
      request: (title) => ({ url: '/todos', body: { title } }),
      optimistic: (title, update) => update(path, (todos) => [...todos, { id: 0, title }]),
      invalidates: [path],
    })
    const rows = useFetch(path).data?.map(({ id, title }) => `${id} ${title}`)
    return { rows, status: error?.status, mutate }
  })
  await becomes(() => hook.value, { rows: ['1 Gauge'] })
  return hook
}

export const writes = {
  async 'an optimistic edit shows at once, and the list reloads'({ mount, answerWrites, log }) {
    const hook = await mountTodos(mount, '/todos')
    void hook.value.mutate('Weir')
    await becomes(() => hook.value, { rows: ['1 Gauge', '0 Weir'] })
    await answerWrites()
    await becomes(() => hook.value, { rows: ['1 Gauge', '2 Weir'] })
    equal(await log(), ['GET /todos', 'POST /todos', 'GET /todos'])
  },

  async 'a refused write is rolled back'({ mount, answerWrites }) {
    const hook = await mountTodos(mount, '/todos')
    void hook.value.mutate('Taken')
    await becomes(() => hook.value, { rows: ['1 Gauge', '0 Taken'] })
    await answerWrites()
    await becomes(() => hook.value, { rows: ['1 Gauge'], status: 409 })
  },

  async 'the reload after a write gets past the HTTP cache'({ mount, answerWrites }) {
    const hook = await mountTodos(mount, '/cached-todos')
    await answerWrites()
    await hook.value.mutate('Weir')
    await becomes(() => hook.value, { rows: ['1 Gauge', '2 Weir'] })
  },
}
