import { routeAction, routeLoader } from 'react-freshet/router'
import { isRouteErrorResponse, redirect } from 'react-router'
import { expect, test } from 'vitest'
import { cacheOf } from '../../src/client'
import { Observer } from '../../src/reading'
import { manualServer, routerWith } from './helpers'

const save = {
  request: ({ values, params, method }) => ({ url: `/items/${params.id}`, method, body: values }),
}

async function setUp(definition = save, options = {}) {
  const api = await manualServer()
  api.client.set('/items/1', 'old')
  const action = routeAction(() => api.client, definition, options)
  const loader = routeLoader(
    () => api.client,
    ({ params }) => `/items/${params.id}`,
  )
  const router = routerWith({ action, loader })
  const submit = (body, more) => router.navigate('/items/1', { formMethod: 'put', body, ...more })
  return { ...api, router, action, submit }
}

test('a form is written, and the loader then has the new data', async () => {
  const { router, submit, reply } = await setUp()
  const done = submit(new URLSearchParams('name=A&tag=x&tag=y&__proto__=z'))
  const write = await reply('/items/1', 'saved')
  expect([write.method, write.body]).toEqual([
    'PUT',
    '{"name":"A","tag":["x","y"],"__proto__":"z"}',
  ])
  await Promise.all([done, reply('/items/1', 'new')])
  expect(router.state).toMatchObject({
    actionData: { route: 'saved' },
    loaderData: { route: 'new' },
  })
})

test.each([
  ['application/json', { done: true }],
  ['text/plain', 'a note'],
])('a submission in %s arrives as its value', async (formEncType, body) => {
  const { router, submit } = await setUp({ fn: ({ values }) => values })
  await submit(body, { formEncType })
  expect(router.state.actionData.route).toEqual(body)
})

test('a file arrives in formData', async () => {
  const { router, submit } = await setUp({ fn: ({ formData }) => formData.get('photo').text() })
  const formData = new FormData()
  formData.set('photo', new Blob(['pixels']), 'photo.png')
  await submit(undefined, { formData, formEncType: 'multipart/form-data' })
  expect(router.state.actionData.route).toBe('pixels')
})

test.each([400, 422])('a %i body is action data, and undoes the guess', async (status) => {
  const { client, router, submit, reply, arrival } = await setUp({
    ...save,
    optimistic: ({ values }, update) => update('/items/1', () => values.name),
  })
  const done = submit({ name: 'guess' })
  await arrival('/items/1')
  expect(client.get('/items/1')).toBe('guess')
  await Promise.all([done, reply('/items/1', { name: 'Taken' }, status)])
  expect(router.state).toMatchObject({ actionData: { route: { name: 'Taken' } }, errors: null })
  expect(client.get('/items/1')).toBe('old')
})

test('another status is a route error response', async () => {
  const { router, submit, reply } = await setUp()
  await Promise.all([submit({}), reply('/items/1', 'Not yours', 403)])
  expect(isRouteErrorResponse(router.state.errors.route)).toBe(true)
  expect(router.state.errors.route).toMatchObject({ status: 403, data: 'Not yours' })
})

test.each([403, 422, 500])('errorData keeps the page after a %i', async (status) => {
  const errorData = (error, { values }) => ({ problem: error.detail, values })
  const { router, submit, reply } = await setUp({ ...save, invalidates: [] }, { errorData })
  await Promise.all([submit({ name: 'A' }), reply('/items/1', 'No', status)])
  expect(router.state).toMatchObject({
    actionData: { route: { problem: 'No', values: { name: 'A' } } },
    errors: null,
  })
})

test.each([
  ['no reply', new TypeError('fetch failed'), { actionData: { route: 'kept' }, errors: null }],
  ['what it passes over', new Error('Bug'), { errors: { route: new Error('Bug') } }],
  ['a redirect', redirect('/?left'), { location: { search: '?left' } }],
])('errorData beside %s', async (_, thrown, state) => {
  const errorData = ({ message }) => (message === 'Bug' ? undefined : 'kept')
  const { router, submit } = await setUp({ fn: () => Promise.reject(thrown) }, { errorData })
  await submit({})
  expect(router.state).toMatchObject(state)
})

test.each([
  [302, 'Moved'],
  [304, null],
  [404, new Date(5)],
  [404, 5n],
  [999, 'Denied'],
])(
  'a %i with %s, which a Response cannot always carry, arrives as it was',
  async (status, data) => {
    const { client, reply } = await manualServer({ parse: () => data })
    const router = routerWith({ action: routeAction(() => client, save) })
    const done = router.navigate('/items/1', { formMethod: 'put', body: {} })
    await Promise.all([done, reply('/items/1', 'raw', status)])
    expect(isRouteErrorResponse(router.state.errors.route)).toBe(true)
    expect(router.state.errors.route).toMatchObject({ status, data })
  },
)

test('variables adapts a definition, and redirect leaves after a success', async () => {
  const { router, submit } = await setUp(
    { fn: (count) => count + 1 },
    {
      variables: ({ values }) => Number(values.count),
      redirect: (result, count) => `/?from=${count}&to=${result}`,
    },
  )
  await submit({ count: '4' })
  expect(router.state.location.search).toBe('?from=4&to=5')
})

test('leaving does not abort a write', async () => {
  const { client, router, submit, reply, arrival } = await setUp({
    ...save,
    confirm: (saved, _, update) => update('/items/1', () => saved),
  })
  void submit({})
  await arrival('/items/1')
  await router.navigate('/')
  await reply('/items/1', 'saved')
  await expect.poll(() => client.get('/items/1'), { timeout: 10_000 }).toBe('saved')
})

test('a body that cannot be read is a 400, and writes nothing', async () => {
  const { action, requests } = await setUp()
  const headers = { 'content-type': 'application/json' }
  const request = new Request('http://localhost', { method: 'POST', headers, body: '{' })
  await expect(action({ request, params: {} })).rejects.toMatchObject({ init: { status: 400 } })
  expect(requests).toEqual([])
})

test('a malformed definition throws when the route is made', () => {
  expect(() => routeAction(() => {}, {})).toThrow('request or fn')
})

test('a DELETE that redirects does not refetch its path while the next page loads', async () => {
  const { client, router, submit, reply, requests } = await setUp(save, {
    redirect: () => '/items/2',
  })
  const observer = new Observer()
  observer.commit(observer.viewFor(cacheOf(client), '/items/1', undefined), '/items/1', undefined)
  const done = submit(new URLSearchParams(), { formMethod: 'delete' })
  await reply('/items/1', null)
  await new Promise((resolve) => setTimeout(resolve, 150))
  await reply('/items/2', 'next')
  await done
  observer.view.release()
  expect(router.state.location.pathname).toBe('/items/2')
  expect(requests.map(({ method, url }) => `${method} ${url}`)).toEqual([
    'DELETE /items/1',
    'GET /items/2',
  ])
})
