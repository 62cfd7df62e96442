import { createQuerySerializer } from 'openapi-fetch'
import { openapi } from 'react-freshet/openapi'
import { describe, expect, test } from 'vitest'
import { connect } from '../http/helpers'

async function sent(request, options?) {
  const { client, requests } = await connect(undefined, options)
  await client.request(request)
  return requests[0]
}

describe('querySerializer', () => {
  const query = { ids: [1, 'a,b'], none: [], filter: { at: 'a/b', by: 2 }, q: 'x y', gone: null }
  const pipes = { array: { style: 'pipeDelimited', explode: false } }

  test.each([
    {},
    pipes,
    { array: { style: 'form', explode: false } },
    { array: { style: 'spaceDelimited', explode: false } },
    { array: { style: 'pipeDelimited', explode: true } },
    { object: { style: 'form', explode: true } },
    { object: { style: 'form', explode: false } },
    { allowReserved: true },
  ])('%j writes what openapi-fetch does', async (querySerializer) => {
    const { url } = await sent(openapi({ querySerializer }).get('/a', { query }))
    const theirs = createQuerySerializer(querySerializer)(query)
    expect(decodeURI(url)).toBe(decodeURI(`/a?${theirs}`))
  })

  test('keeps a value one value, whatever allowReserved says', async () => {
    const api = openapi({ querySerializer: { allowReserved: true } })
    const { url } = await sent(api.get('/a', { query: { q: 'a&admin=1#+' } }))
    expect([...new URLSearchParams(url.slice(2))]).toEqual([['q', 'a&admin=1#+']])
  })

  test("may be a function, and a call's wins over the API's or adds to it", () => {
    const urlOf = (shared, own?) =>
      openapi(shared).get('/a', { query: { n: [1, '/'] }, ...own }).url
    const json = { querySerializer: (query) => `?q=${JSON.stringify(query.n)}#` }
    expect(urlOf(json)).toBe('/a?q=[1,"/"]%23')
    expect(urlOf({ querySerializer: pipes }, json)).toBe(urlOf(json))
    expect(urlOf(json, { querySerializer: pipes })).toBe('/a?n=1|%2F')
    expect(urlOf({ querySerializer: pipes }, { querySerializer: { allowReserved: true } })).toBe(
      '/a?n=1|/',
    )
    expect(urlOf({ querySerializer: () => '' })).toBe('/a')
  })
})

describe('bodySerializer', () => {
  const api = openapi({ bodySerializer: (body) => JSON.stringify({ data: body }) })

  test("makes the body, as JSON unless a call's contentType says otherwise", async () => {
    expect(await sent(api.post('/a', { body: 1 }))).toMatchObject({
      body: '{"data":1}',
      headers: { 'content-type': 'application/json' },
    })
    const xml = { body: 1, contentType: 'text/xml', bodySerializer: (n) => `<n>${n}</n>` }
    expect(await sent(api.post('/a', xml))).toMatchObject({
      body: '<n>1</n>',
      headers: { 'content-type': 'text/xml' },
    })
    expect((await sent(api.post('/a'))).body).toBe('')
  })

  test('may make a form, which keeps its own type', async () => {
    const request = api.post('/a', {
      body: { n: 1 },
      bodySerializer: (body) => new URLSearchParams(body),
    })
    expect(request).not.toHaveProperty('bodySerializer')
    const { body, headers } = await sent(request)
    expect([body, headers['content-type']]).toEqual(['n=1', expect.stringContaining('urlencoded')])
  })
})

test.each([
  [{ querySerializer: 'form' }, 'querySerializer must be a function or an object'],
  [{ querySerializer: () => ({}) }, 'querySerializer must return a string'],
  [{ querySerializer: {} }, 'The param "rows" must be a string'],
  [{ bodySerializer: 'json' }, 'bodySerializer must be a function'],
  [{ bodySerializer() {} }, 'bodySerializer returned undefined'],
])('a serializer that cannot do its job is refused (%#)', (options, message) => {
  expect(() => openapi(options).post('/a', { query: { rows: [{}] }, body: 1 })).toThrow(message)
})

test("a null header removes the client's", async () => {
  const request = openapi().get('/a', { headers: { 'x-tenant': null } })
  expect((await sent(request, { headers: { 'x-tenant': '1' } })).headers).not.toHaveProperty(
    'x-tenant',
  )
})
