// The order, the reach and the cancelling of writes. These run in Node and in Chromium.
import { expect, test } from 'vitest'
import { json } from '../support/server'

/** `start` is as for `testFaithfulness`. */
export function testWritesOverHttp(start) {
  test.each(['PUT', 'PATCH'])(
    'of two %ss to one URL, the server keeps the later',
    async (method) => {
      const stored = []
      const { url, run } = await start(({ body }, response) =>
        setTimeout(() => json(response, stored.push(body)), body === 'older' ? 100 : 0),
      )
      await run(
        async ({ createClient, mutate }, [baseUrl, method]) => {
          const client = createClient({ baseUrl })
          const save = (url, body) => mutate(client, { request: () => ({ url, method, body }) })
          await Promise.all([save('/doc', 'older'), save(`${baseUrl}/doc`, 'later')])
        },
        [url, method],
      )
      expect(stored).toEqual(['older', 'later'])
    },
  )

  test.each([
    ['/todos/7/done', ['/todos', '/todos?page=2', '/todos/7'], ['/todos/8', '/todos/7/notes']],
    [
      '/Accounts/AC.json',
      ['/Accounts.json', '/Accounts/AC', '/Accounts/AC/Calls.json'],
      ['/Accounts/AD.json', '/Accounts-old.json'],
    ],
    ['/incidents/9/', ['/incidents/', '/incidents/9/log/'], ['/incidents/8/', '/teams/']],
  ])('a write to %s refetches %j, and an fn that read one', async (path, reached, spared) => {
    const { url, run, requests } = await start((_, response) => json(response, requests.length))
    const refetched = await run(
      async ({ createClient, mutate }, [baseUrl, path, paths]) => {
        const client = createClient({ baseUrl, staleTime: Infinity })
        const wrap = (url) => ({ key: ['fn', url], fn: ({ request }) => request(url) })
        const kinds = [(url) => url, wrap, (url) => wrap(baseUrl + url)]
        const readAll = (kind) => Promise.all(paths.map((url) => client.fetch(kind(url))))
        const before = await Promise.all(kinds.map(readAll))
        await mutate(client, { request: () => path })
        const after = await Promise.all(kinds.map(readAll))
        return after.map((data, kind) => paths.filter((_, at) => data[at] !== before[kind][at]))
      },
      [url, path, [...reached, ...spared]],
    )
    expect(refetched).toEqual([reached, reached, reached])
  })

  test("a write that its request's own signal aborts is cancelled, and is no failure", async () => {
    const { url, run, requests } = await start((request, response) => {
      // The read is answered once the write has arrived, which never is.
      const timer = setInterval(() => {
        if (request.method === 'GET' && requests.length < 2) return
        clearInterval(timer)
        if (request.method === 'GET') json(response, 1)
      }, 5)
    })
    const heard = await run(async ({ createClient, mutate }, baseUrl) => {
      const heard = []
      const client = createClient({ baseUrl, onError: () => heard.push('client') })
      const controller = new AbortController()
      const write = mutate(client, {
        request: () => ({ url: '/slow', signal: controller.signal }),
        onError: () => heard.push('onError'),
        onSettled: () => heard.push('onSettled'),
      })
      await client.request('/wait')
      controller.abort()
      await write.catch(({ name }) => heard.push(name))
      return heard
    }, url)
    expect(heard).toEqual(['onSettled', 'AbortError'])
    await expect.poll(() => requests.find(({ url }) => url === '/slow').aborted).toBe(true)
  })
}
