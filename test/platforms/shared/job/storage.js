import { useFetch, useLocalStorage, useMutation } from 'react-freshet'
import { outbox, persist } from 'react-freshet/offline'
import { becomes, equal } from './assert.js'

/** A store with the methods of React Native's AsyncStorage. */
function asyncStorage() {
  const items = new Map()
  return {
    getAllKeys: async () => Array.from(items.keys()),
    getItem: async (key) => items.get(key) ?? null,
    setItem: async (key, text) => void items.set(key, text),
    removeItem: async (key) => void items.delete(key),
  }
}

export const storage = {
  async 'useLocalStorage is shared, and says whether it is stored'({ id, mount, has }) {
    const useCount = () => {
      const [count, setCount, { persisted }] = useLocalStorage(id, 0)
      return { count, setCount, persisted }
    }
    const [first, second] = [mount(useCount), mount(useCount)]
    await becomes(() => [first.value?.count, second.value?.count], [0, 0])
    first.value.setCount(5)
    await becomes(() => second.value, { count: 5, persisted: has.webStorage })
    if (has.webStorage) equal(localStorage.getItem(id), '5')
  },

  async 'persisted data is restored without a request'({ id, newClient, mount, has, log }) {
    const store = has.indexedDB ? undefined : has.webStorage ? localStorage : asyncStorage()
    const report = {
      key: ['report'],
      fn: async ({ request }) => ({ count: await request('/count'), at: new Date(5) }),
    }
    const [before, after] = [
      newClient({ user: false }),
      newClient({ user: false, staleTime: Infinity }),
    ]
    const saving = persist(before, { name: id, store })
    await before.fetch(report)
    await saving.flush()
    saving.stop()

    const restoring = persist(after, { name: id, store })
    await restoring.ready
    const hook = mount(() => useFetch(report).data, after)
    await becomes(() => [hook.value?.count, hook.value?.at.getTime()], [1, 5])
    equal(await log(), ['GET /count'])
    restoring.stop()
  },

  async 'the outbox stores a write, and sends it once'(context) {
    const { id, newClient, mount, has, answerWrites, log } = context
    const reports = new Set()
    const client = newClient({ user: false, onError: (_, { kind }) => reports.add(kind) })
    const add = { request: (title) => ({ url: '/todos', body: { title } }) }
    const options = { name: id, mutations: { add } }
    if (!has.indexedDB) {
      let refusal
      try {
        outbox(client, options)
      } catch (error) {
        refusal = error.message
      }
      equal(refusal, 'There is no IndexedDB here: give the outbox a store, such as AsyncStorage')
      options.store = asyncStorage()
    }
    const box = outbox(client, options)
    const hook = mount(() => useMutation(add).mutateAsync, client)
    await Promise.all([box.ready, becomes(() => typeof hook.value, 'function')])
    const saved = hook.value('Weir')
    await becomes(() => box.unsent()[0]?.stored, true)
    await answerWrites()
    equal(await saved, { id: 2, title: 'Weir' })
    equal(await log(), ['POST /todos'])
    equal(Array.from(reports), [])
    box.stop()
  },
}
