import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import { build } from 'esbuild'
import { createClient } from 'react-freshet/core'
import { describe, expect, test, vi } from 'vitest'
import { connect, failureOf, reply } from './helpers'

describe('client.request', () => {
  test('neither reads nor fills the cache', async () => {
    const { client, requests } = await connect()
    client.set('/a', 'cached')
    expect(await Promise.all([client.request('/a'), client.request('/a')])).toEqual(['ok', 'ok'])
    expect(requests).toHaveLength(2)
    expect(client.get('/a')).toBe('cached')
  })

  test("retries by its own `retry`, never by the client's", async () => {
    const { client, requests } = await connect(reply('', {}, 503), { retry: 5, retryDelay: 0 })
    await failureOf(client.request('/a'))
    expect(requests).toHaveLength(1)
    await failureOf(client.request({ url: '/a', body: [1], retry: 2, retryDelay: 0 }))
    expect(requests.map(({ body }) => body)).toEqual(['', '[1]', '[1]', '[1]'])
  })

  test("sends nothing once its signal has aborted, and rejects with the signal's reason", async () => {
    const fetch = vi.fn()
    const reason = new Error('Left the page')
    const call = createClient({ fetch }).request({
      url: 'http://127.0.0.1',
      signal: AbortSignal.abort(reason),
    })
    expect(await failureOf(call)).toBe(reason)
    expect(fetch).not.toHaveBeenCalled()
  })

  test.each([
    [undefined, 'expected a URL'],
    [{ key: ['a'], fn() {} }, 'needs a url'],
    [{ url: '/a', as: 'xml' }, 'as must be'],
    [{ url: '/a', timeout: -1 }, 'timeout must be'],
  ])('rejects %j with the cause', async (request, cause) => {
    await expect(createClient().request(request)).rejects.toThrow(cause)
  })
})

describe('middleware', () => {
  test('runs in order, the first outermost, and may change both directions', async () => {
    const step = (name) => async (request, next) => {
      request.headers.append('x-path', name)
      return Response.json((await (await next(request)).json()) + name)
    }
    const { client, requests } = await connect(undefined, { middleware: [step('1'), step('2')] })
    expect(await client.fetch('/a')).toBe('ok21')
    expect(requests[0].headers['x-path']).toBe('1, 2')
  })

  test("is told the API's origin, and whether the request reads", async () => {
    const seen = []
    const note = (request, next, { origin, kind }) => (seen.push([origin, kind]), next(request))
    const { client, url } = await connect(undefined, { middleware: [note] })
    await client.fetch({ url: (await connect()).url, body: {} })
    await client.request('/a')
    await client.request({ url: '/a', method: 'delete' })
    expect(seen).toEqual([
      [url, 'read'],
      [url, 'read'],
      [url, 'write'],
    ])
  })

  test('gets a NetworkError from next, and a rejection from a step that throws', async () => {
    const name = (request, next) => next(request).catch((error) => Response.json(error.name))
    const broken = () => {
      throw new RangeError()
    }
    const reset = await connect((_, response) => response.destroy(), { middleware: [name] })
    const thrown = await connect(undefined, { middleware: [name, broken] })
    expect(await reset.client.fetch('/a')).toBe('NetworkError')
    expect(await thrown.client.fetch('/a')).toBe('RangeError')
  })

  test('that forgets to return is an error that says so', async () => {
    const { client } = await connect(undefined, { middleware: [async () => {}] })
    await expect(client.fetch('/a')).rejects.toThrow('a middleware returned no Response')
  })
})

describe('Retry-After', () => {
  const NOW = 'Sun, 06 Nov 1994 08:49:30 GMT'

  async function waitsAfter(headers) {
    const { client } = await connect(reply('', headers, 429), { retry: 1, retryDelay: 0 })
    const waits = []
    client.subscribe((event) => {
      if (event.type !== 'retry') return
      waits.push(event.delay)
      client.cancel()
    })
    await failureOf(client.fetch('/a'))
    return waits
  }

  test('in seconds sets the wait, and past a minute ends the retries', async () => {
    expect(await waitsAfter({ 'retry-after': '7' })).toEqual([7000])
    expect(await waitsAfter({ 'retry-after': '61' })).toEqual([])
  })

  test.each(['soon', '-5', 'Sun, 06 Nov 1994 08:00:00 GMT'])(
    'of %j adds no wait',
    async (value) => {
      expect(await waitsAfter({ 'retry-after': value, date: NOW })).toEqual([0])
    },
  )

  // A worker thread cannot change its time zone, so the dates are read in a process of their own.
  test('is obeyed in all three date forms, in a time zone far from UTC', async () => {
    const forms = [
      'Sun, 06 Nov 1994 08:49:37 GMT',
      'Sunday, 06-Nov-94 08:49:37 GMT',
      'Sun Nov  6 08:49:37 1994',
    ]
    const { url } = await connect((request, response) =>
      response.writeHead(503, { date: NOW, 'retry-after': forms[request.url.slice(1)] }).end(),
    )
    const contents = `
      import { createClient } from './src/core.ts'
      const client = createClient({ baseUrl: '${url}', retryDelay: 0 })
      const waits = []
      client.subscribe(({ type, delay }) => type === 'retry' && (waits.push(delay), client.cancel()))
      for (const form of [0, 1, 2]) await client.prefetch('/' + form)
      console.log(JSON.stringify({ offset: new Date().getTimezoneOffset(), waits }))`
    const { outputFiles } = await build({
      stdin: { contents, resolveDir: process.cwd() },
      bundle: true,
      format: 'esm',
      write: false,
    })
    const running = promisify(execFile)(process.execPath, ['--input-type=module'], {
      env: { ...process.env, TZ: 'Asia/Kolkata' },
    })
    running.child.stdin.end(outputFiles[0].text)
    expect(JSON.parse((await running).stdout)).toEqual({ offset: -330, waits: [7000, 7000, 7000] })
  })
})
