// Nothing is lost, leaked or changed on the way. These run in Node and in Chromium.
import { describe, expect, test } from 'vitest'
import { json, serve } from '../support/server'

const PAGE = '<!-- built today -->\n<!DOCTYPE html>\n<title>App</title>'
const CORS = { 'access-control-allow-origin': '*', 'access-control-allow-headers': '*' }
const html = (response, body = PAGE, type = 'text/html') =>
  response.writeHead(200, { 'content-type': type }).end(body)

/** A handler that redirects the paths in `moves`, and gives the rest to `answer`. */
export const moving =
  (moves, answer = (_, response) => json(response, 'ok', 200, CORS)) =>
  (request, response) => {
    const [status, location] = (request.method !== 'OPTIONS' && moves[request.url]) || []
    if (status) response.writeHead(status, { location, ...CORS }).end()
    else answer(request, response)
  }

/**
 * `start(handler)` gives a server's `url` and `requests`, and `run(task, argument)`. That calls
 * `task(library, argument)` on the platform, so a task can use nothing from around it.
 */
export function testFaithfulness(start, isBrowser) {
  describe.each([
    ['without middleware', false],
    ['with middleware', true],
  ])('%s', (_, hasMiddleware) => {
    /** `call` makes one request, and gives its `data` or its `error`. */
    async function connect(handler, shared = {}) {
      const { url, requests, run } = await start(handler)
      const call = (request, options = {}) =>
        run(
          ({ createClient, limit }, [request, options, hasMiddleware]) =>
            createClient({ ...options, middleware: hasMiddleware ? [limit(2)] : [] })
              .request(request)
              .then(
                (data) => ({ data }),
                ({ name, message, status }) => ({ error: `${name}: ${message}`, status }),
              ),
          [request, { baseUrl: url, ...shared, ...options }, hasMiddleware],
        )
      const seen = () => requests.map(({ method, url }) => `${method} ${url}`)
      return { url, requests, call, seen }
    }

    describe('a POST that is redirected', () => {
      const post = { url: '/todos', body: { title: 'a' } }

      test.each([301, 302])('by a %d to its own path fails, and names the URL', async (status) => {
        const { call, seen, url } = await connect(moving({ '/todos': [status, '/todos/'] }))
        expect((await call(post)).error).toBe(
          `ParseError: POST /todos was redirected, and may have become a GET: use ${url}/todos/`,
        )
        expect(seen()).toEqual(['POST /todos', 'GET /todos/'])
      })

      test('to its own path on another host fails too', async () => {
        const other = await serve(moving({}))
        const { call } = await connect(moving({ '/todos': [301, `${other.url}/todos`] }))
        expect((await call(post)).error).toContain(`use ${other.url}/todos`)
      })

      test.each([307, 308])('by a %d succeeds where that status shows', async (status) => {
        const { call, requests } = await connect(moving({ '/todos': [status, '/todos/'] }))
        const { data, error } = await call(post)
        expect(data ?? error).toMatch(isBrowser ? 'may have become a GET' : /^ok$/)
        expect(requests[1]).toMatchObject({
          method: 'POST',
          body: '{"title":"a"}',
          headers: { 'content-type': 'application/json' },
        })
      })

      test('by a 308 succeeds anywhere if it is answered with a 201', async () => {
        const created = (_, response) => json(response, 'made', 201)
        const { call } = await connect(moving({ '/todos': [308, '/todos/'] }, created))
        expect(await call(post)).toEqual({ data: 'made' })
      })

      test.each(['/todos/7', '/todos?saved'])('to its result at %s succeeds', async (to) => {
        const { call, requests } = await connect(moving({ '/todos': [302, to] }))
        expect(await call(post)).toEqual({ data: 'ok' })
        expect(requests[1]).toMatchObject({ method: 'GET', body: '' })
        expect(requests[1].headers['content-type']).toBeUndefined()
      })
    })

    describe('a page', () => {
      const upload = { url: '/catalog-upload', body: {} }
      const redirectingTo = (page, options?) =>
        connect(
          moving({ '/catalog-upload': [302, page] }, (_, out) => html(out, '<h1>Page</h1>')),
          options,
        )

      test.each([
        ["the app's index.html", PAGE, 'text/html'],
        ['one with a wrong type', '<html lang="en">', 'text/plain'],
        ['one that is not UTF-8', Buffer.from('<html>Accès', 'latin1'), 'text/html'],
      ])('is no answer to a write: %s', async (_, body, type) => {
        const { call } = await connect((_, response) => html(response, body, type))
        expect((await call(upload)).error).toBe(
          "ParseError: POST /catalog-upload: expected JSON, got an HTML page; to accept pages, set as: 'text'",
        )
      })

      test.each(['OK', '<li>Saved</li>'])('is not what %s is, whatever its type', async (text) => {
        const { call } = await connect((_, response) => html(response, text))
        expect(await call(upload)).toEqual({ data: text })
      })

      test('that a redirect leads to is named, less its query', async () => {
        const { call, url } = await redirectingTo('/login?key=secret')
        expect((await call(upload)).error).toContain(`expected JSON, got the page ${url}/login;`)
      })

      test.each([{}, { signInPage: '/login' }])(
        "is accepted as: 'text', whatever its name, with %j",
        async (options) => {
          const { call } = await redirectingTo('/admin/auth/user/5/change/', options)
          expect(await call({ ...upload, as: 'text' })).toEqual({ data: '<h1>Page</h1>' })
        },
      )

      test.each(['/login', '/login/?next=/a', '/login;jsessionid=1'])(
        'at %s is a 401 with signInPage, for a read too',
        async (page) => {
          const { call } = await redirectingTo(page, { signInPage: '/login' })
          for (const request of [upload, { ...upload, as: 'text' }, upload.url]) {
            expect(await call(request)).toEqual({
              status: 401,
              error: expect.stringMatching(/^HttpError: .* was redirected to sign in at \/login$/),
            })
          }
        },
      )

      test('that signs in may be asked for, and a sign-out may end there', async () => {
        const { call } = await redirectingTo('/login', { signInPage: '/login' })
        expect((await call({ url: '/login', body: {}, as: 'text' })).data).toContain('Page')
        expect((await call({ ...upload, as: 'text', redirect: 'follow' })).data).toContain('Page')
      })
    })

    describe('a redirect to another origin', () => {
      async function redirecting(name, options?) {
        const other = await serve(moving({}))
        const moves = { '/a': [307, '/b'], '/b': [307, `${other.url}/c`], '/near': [307, '/end'] }
        const api = await connect(moving(moves), { headers: { [name]: 'value' }, ...options })
        const valuesAt = ({ requests }) =>
          requests
            .filter(({ method }) => method !== 'OPTIONS')
            .map(({ headers }) => headers[name.toLowerCase()])
        return { ...api, moves, here: () => valuesAt(api), there: () => valuesAt(other) }
      }

      test.each(['X-Api-Key', 'X-Auth-Token', 'apikey', 'X-Hasura-Admin-Secret'])(
        'is never followed by %s',
        async (name) => {
          const { call, here, there } = await redirecting(name)
          const { data, error } = await call({ url: '/a', body: [1] })
          expect(here()).toEqual(['value', 'value'])
          expect(there()).toEqual(isBrowser ? [] : [undefined])
          expect(data ?? error).toMatch(isBrowser ? `${name.toLowerCase()} may not follow` : /^ok$/)
          expect(await call('/near')).toEqual({ data: 'ok' })
        },
      )

      test.each([
        ['X-CSRF-Token', {}],
        ['Idempotency-Key', {}],
        ['X-Author', {}],
        ['X-Api-Key', { redirect: 'follow' }],
      ])('is followed by %s with %j', async (name, options) => {
        const { call, there } = await redirecting(name, options)
        expect(await call({ url: '/a', body: [1] })).toEqual({ data: 'ok' })
        expect(there()).toEqual(['value'])
      })

      test('from an API on another origin is not followed by its key either', async () => {
        const { call, moves, there } = await redirecting('X-Api-Key')
        const api = await serve(moving(moves))
        const { data, error } = await call('/b', { baseUrl: api.url })
        expect(there()).toEqual(isBrowser ? [] : [undefined])
        expect(data ?? error).toBe(
          isBrowser
            ? "ParseError: GET /b was redirected, which x-api-key may not follow without redirect: 'follow'"
            : 'ok',
        )
      })
    })

    test("a null header removes the client's", async () => {
      const { call, requests } = await connect(moving({}), { headers: { Authorization: 'a' } })
      await call({ url: '/a', headers: { authorization: null } })
      expect(requests[0].headers).not.toHaveProperty('authorization')
    })

    test('a long integer keeps its digits', async () => {
      const { call } = await connect((_, out) => out.end('{"id": 1234567890123456789, "n": 7}'))
      expect(await call('/a')).toEqual({ data: { id: '1234567890123456789', n: 7 } })
    })

    test('Windows-1252 text is read if it is declared, and else is an error', async () => {
      const { call } = await connect(({ url }, response) =>
        html(response, Buffer.from('Zoë;\x805', 'latin1'), `text/csv${url.replace('/', ';')}`),
      )
      expect(await call({ url: '/charset=windows-1252', as: 'text' })).toEqual({ data: 'Zoë;€5' })
      expect((await call({ url: '/a', as: 'text' })).error).toContain('not valid utf-8')
    })

    test.each([{}, { timeout: 60_000 }])(
      'an array buffer ends at its limit, with %j',
      async (own) => {
        const { call, requests } = await connect((_, out) => out.write(Buffer.alloc(2000)))
        const request = { url: '/a', as: 'arrayBuffer', ...own }
        expect((await call(request, { maxResponseBytes: 1000 })).error).toBe(
          'ParseError: GET /a: the reply is larger than maxResponseBytes (1000)',
        )
        await expect.poll(() => requests[0].aborted).toBe(true)
      },
    )
  })

  test('a Set, a Map or a file inside a JSON body is refused by name', async () => {
    const { url, run, requests } = await start(moving({}))
    const messages = await run(({ createClient }, baseUrl) => {
      const form = new FormData()
      form.append('photo', Object.assign(new File(['x'], 'a.png'), { path: 'a.png' }))
      const bodies = [
        { tags: new Set(['a']) },
        [{ at: { by: new Map() } }],
        Object.fromEntries(form),
      ]
      const send = (body) => createClient({ baseUrl }).request({ url: '/a', body })
      return Promise.all(bodies.map((body) => send(body).catch(({ message }) => message)))
    }, url)
    expect(messages).toEqual(
      ['Set in "tags"', 'Map in "by"', 'a file in "photo"'].map(
        (what) => `POST /a: cannot send ${what} as JSON`,
      ),
    )
    expect(requests).toEqual([])
  })

  test('the order of a sort makes two entries', async () => {
    const { url, run } = await start(({ url }, response) => json(response, decodeURI(url)))
    const urls = ['/a?order[title]=asc&order[year]=desc', '/a?order[year]=desc&order[title]=asc']
    const data = await run(
      ({ createClient }, [baseUrl, urls]) => {
        const client = createClient({ baseUrl })
        return Promise.all(urls.map((url) => client.fetch(url)))
      },
      [url, urls],
    )
    expect(data).toEqual(urls)
  })

  test("a form with an Idempotency-Key is resent as the same bytes, the platform's own", async () => {
    let count = 0
    const { url, run, requests } = await start((_, out) => json(out, 1, ++count === 1 ? 503 : 200))
    await run(async ({ createClient, mutate }, baseUrl) => {
      const body = new FormData()
      body.append('a "b"\nc', 'é\nx\ry\r\n--z')
      body.append(
        'file',
        new File([Uint8Array.of(0, 10, 255)], 'é "1"\n.png', { type: 'image/png' }),
      )
      body.append('file', new Blob(['untyped']))
      for (const headers of [{ 'Idempotency-Key': '"order 7"' }, {}]) {
        const request = () => ({ url: '/a', body, headers })
        await mutate(createClient({ baseUrl }), { request, retry: 1, retryDelay: 0 })
      }
    }, url)
    const [first, second, plain] = requests.map(({ bytes, headers }) => ({
      text: bytes.toString('latin1'),
      boundary: headers['content-type'].replace('multipart/form-data; boundary=', ''),
    }))
    expect(second).toEqual(first)
    const shapeOf = ({ text, boundary }) => text.replaceAll(boundary, 'BOUNDARY').trimEnd()
    expect(shapeOf(first)).toBe(shapeOf(plain))
  })
}
