import { limit } from 'react-freshet/middleware'
import { afterEach, expect, test, vi } from 'vitest'
import { json } from '../support/server'
import { connect, failureOf, manual, settle, track } from './helpers'

afterEach(() => vi.useRealTimers())

test('runs that many at once, first in, first out', async () => {
  const { client, calls, paths } = manual([limit(2)])
  const outcomes = ['/1', '/2', '/3', '/4'].map((path) => track(client.fetch(path)))
  await settle()
  expect(paths()).toEqual(['/1', '/2'])
  await calls[1].answer()
  track(client.fetch('/5'))
  await settle()
  expect(paths()).toEqual(['/1', '/2', '/3'])
  await calls[0].answer()
  expect(paths()).toEqual(['/1', '/2', '/3', '/4'])
  expect(outcomes).toEqual([{ value: '/1' }, { value: '/2' }, {}, {}])
})

test('holds a slot until the body has been read', async () => {
  const { client, calls, paths } = manual([limit(1)])
  const first = track(client.fetch('/1'))
  track(client.fetch('/2'))
  let body
  await settle()
  await calls[0].answer(200, new ReadableStream({ start: (controller) => (body = controller) }))
  body.enqueue(Buffer.from('7'))
  await settle()
  expect(paths()).toEqual(['/1'])
  body.close()
  await settle()
  expect(paths()).toEqual(['/1', '/2'])
  expect(first.value).toBe(7)
})

test.each([
  ['a reset', (_, out) => out.destroy()],
  ['a cut body', (_, out) => out.write('[', () => out.destroy())],
  ['an error status', (_, out) => json(out, 0, 500)],
  ['no content', (_, out) => out.writeHead(204).end()],
  ['a HEAD', (_, out) => json(out, 0), { method: 'HEAD' }],
  ['a large Blob', (_, out) => out.end(Buffer.alloc(500_000)), { as: 'blob' }],
  ['a reply that is too large', (_, out) => out.write(Buffer.alloc(500_000))],
  ['a stalled body', (_, out) => out.write('['), { timeout: 100 }],
])('frees the slot after %s', async (_, handler, options) => {
  const { client } = await connect(
    (request, out) => (request.url === '/next' ? json(out, 'ran') : handler(request, out)),
    { middleware: [limit(1)], maxResponseBytes: 100_000 },
  )
  track(client.fetch({ url: '/a', ...options }))
  expect(await client.fetch('/next')).toBe('ran')
})

test('an aborted request leaves the queue unsent, and frees no slot', async () => {
  const { client, calls, paths } = manual([limit(1)])
  const controller = new AbortController()
  track(client.fetch('/1'))
  const aborted = track(client.fetch('/2', { signal: controller.signal }))
  track(client.fetch('/3'))
  await settle()
  controller.abort()
  await settle()
  expect(aborted.error.name).toBe('AbortError')
  expect(paths()).toEqual(['/1'])
  await calls[0].answer()
  expect(paths()).toEqual(['/1', '/3'])
})

test('client.clear() sends nothing that was queued, and leaves every slot free', async () => {
  const { client, paths } = manual([limit(1)])
  for (const path of ['/1', '/2', '/3']) track(client.fetch(path))
  await settle()
  client.clear()
  track(client.fetch('/4'))
  await settle()
  expect(paths()).toEqual(['/1', '/4'])
})

test('waiting does not use up the timeout', async () => {
  const { client, calls } = manual([limit(1)])
  track(client.fetch('/1'))
  const second = track(client.fetch({ url: '/2', timeout: 100 }))
  await settle(5000)
  await calls[0].answer()
  await settle(99)
  expect(second).toEqual({})
  await settle(1)
  expect(second.error.name).toBe('TimeoutError')
})

test('a graph of load() calls finishes in a single slot', async () => {
  const { client } = await connect((_, out) => json(out, 1), { middleware: [limit(1)] })
  const tree = (path) => ({
    key: [path],
    async fn({ load }) {
      const own = await load(path)
      const children = path.length < 4 ? [tree(`${path}a`), tree(`${path}b`)] : []
      return (await Promise.all(children.map(load))).reduce((sum, n) => sum + n, own)
    },
  })
  expect(await client.fetch(tree('/'))).toBe(15)
})

test('outer middleware sees the same reply, and may drop it unread and ask again', async () => {
  const seen = []
  const again = async (request, next) => {
    const { url, redirected, status, headers } = await next(request)
    seen.push(new URL(url).pathname, redirected, status, headers.get('x-a'))
    return next(request)
  }
  const { client } = await connect(
    ({ url }, out) =>
      url === '/a' ? json(out, 0, 302, { location: '/b' }) : json(out, 1, 201, { 'x-a': 'b' }),
    { middleware: [again, limit(1)] },
  )
  expect(await client.fetch('/a')).toBe(1)
  expect(seen).toEqual(['/b', true, 201, 'b'])
})

test('works with a fetch that has no body streams, or that throws', async () => {
  const fetch = vi.fn(async () => ({ ok: true, json: async () => 1 })).mockRejectedValueOnce('No')
  const { client } = await connect(undefined, { middleware: [limit(1)], fetch })
  await failureOf(client.fetch('/a'))
  expect(await Promise.all([client.fetch('/b'), client.fetch('/c')])).toEqual([1, 1])
})

test.each([0, -1, 1.5, NaN, '2', undefined])('refuses %j', (concurrency) => {
  expect(() => limit(concurrency)).toThrow('concurrency must be a whole number')
})
