import { HttpError, useFetch, useInfiniteFetch, useSuspenseFetch } from 'react-freshet'
import { auth, limit } from 'react-freshet/middleware'
import { becomes, equal, matches, rejectionOf } from './assert.js'

const TODOS = [{ id: 1, title: 'Gauge' }]

export const reads = {
  async 'two hooks share one request'({ mount, log }) {
    const hook = mount(() => [useFetch('/todos').data, useFetch({ url: '/todos' }).data])
    await becomes(() => hook.value, [TODOS, TODOS])
    equal(hook.value[0] === hook.value[1], true)
    equal(await log(), ['GET /todos'])
  },

  async 'a Suspense hook shows a fallback, and then its data'({ mount }) {
    let answer
    const reply = new Promise((resolve) => (answer = resolve))
    const hook = mount(() => useSuspenseFetch({ key: ['level'], fn: () => reply }).data)
    await becomes(() => hook.value, 'suspended')
    answer(4)
    await becomes(() => hook.value, 4)
  },

  async 'an invalidation reloads what is mounted'({ client, mount }) {
    const hook = mount(() => useFetch('/count').data)
    await becomes(() => hook.value, 1)
    await client.invalidate('/count')
    await becomes(() => hook.value, 2)
  },

  async 'a 503 is retried'({ mount }) {
    const hook = mount(() => useFetch('/flaky').data)
    await becomes(() => hook.value, 3)
  },

  async 'a 404 is an HttpError with its body, and is not retried'({ mount, log }) {
    const hook = mount(() => useFetch('/missing').error)
    await becomes(() => hook.value instanceof HttpError, true)
    equal([hook.value.status, hook.value.body], [404, { message: 'No such station' }])
    equal(await log(), ['GET /missing'])
  },

  async 'HTML in place of JSON is a ParseError'({ client }) {
    matches(await rejectionOf(client.fetch('/html')), /^ParseError: .*HTML/)
  },

  async 'a dropped connection is a NetworkError'({ client }) {
    matches(await rejectionOf(client.fetch('/drop', { retry: 0 })), /^NetworkError/)
  },

  async 'silence is a TimeoutError'({ client }) {
    const load = client.fetch({ url: '/never', timeout: 50 }, { retry: 0 })
    matches(await rejectionOf(load), /^TimeoutError/)
  },

  async 'a request is aborted when its last reader leaves'({ mount, log }) {
    const hook = mount(() => useFetch('/never').data)
    await becomes(log, ['GET /never'])
    hook.unmount()
    await becomes(log, ['GET /never (closed)'])
  },

  async 'a reply is read as text, as a blob and as bytes'({ client }) {
    equal(await client.fetch({ url: '/text', as: 'text' }), 'Zürich 🌊')
    equal((await client.fetch({ url: '/bytes', as: 'blob' })).size, 3)
    const bytes = await client.fetch({ url: '/bytes', as: 'arrayBuffer' })
    equal(Array.from(new Uint8Array(bytes)), [0, 200, 255])
  },

  async 'params are encoded, nested ones with brackets'({ client }) {
    const params = { city: 'Zürich & co', filter: { state: 'open' } }
    const { query } = await client.fetch({ url: '/echo', params })
    const pairs = query.split('&').map((pair) => decodeURIComponent(pair.replace(/\+/g, ' ')))
    equal(pairs, ['city=Zürich & co', 'filter[state]=open'])
  },

  async 'a URL with a query and no path is sent as it is'({ client, origin }) {
    equal((await client.fetch(`${origin}?format=json`)).query, 'format=json')
  },

  async 'a key may hold URLSearchParams'({ client }) {
    const search = (text) => ({ key: ['search', new URLSearchParams({ text })], fn: () => text })
    await Promise.all([client.fetch(search('a')), client.fetch(search('b'))])
    equal([client.get(search('a')), client.get(search('b'))], ['a', 'b'])
  },

  async 'withHeaders gives the named headers'({ client }) {
    const reply = await client.fetch({ url: '/pages?page=1', withHeaders: ['x-total-count'] })
    equal([reply.status, reply.headers], [200, { 'x-total-count': '3' }])
  },

  async 'a list grows a page at a time, and keeps its pages in a reload'({ client, mount, log }) {
    const list = {
      key: ['rows'],
      initial: 1,
      page: (page) => ({ url: '/pages', params: { page } }),
      next: (lastPage) => lastPage.next,
    }
    const hook = mount(() => {
      const { pages, hasNext, fetchNext } = useInfiniteFetch(list)
      return { rows: pages.flatMap((page) => page.rows), hasNext, fetchNext }
    })
    await becomes(() => hook.value, { rows: ['row 1'], hasNext: true })
    await hook.value.fetchNext()
    await hook.value.fetchNext()
    const whole = { rows: ['row 1', 'row 2', 'row 3'], hasNext: false }
    await becomes(() => hook.value, whole)
    await client.invalidate(['rows'])
    equal([hook.value, (await log()).length], [whole, 6])
  },

  async 'middleware refreshes a token, and limits requests'({ newClient, log }) {
    let token = 'old'
    const session = auth({ token: () => token, refresh: async () => void (token = 'new') })
    const client = newClient({ middleware: [session, limit(1)] })
    equal(await Promise.all([client.fetch('/private'), client.fetch('/todos')]), ['secret', TODOS])
    equal((await log()).sort(), ['GET /private', 'GET /private', 'GET /todos'])
  },
}
