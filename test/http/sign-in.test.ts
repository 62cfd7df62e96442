import { createClient, HttpError, mutate } from 'react-freshet/core'
import { expect, test } from 'vitest'
import { connect, failureOf } from './helpers'

/** A server that redirects every write to `page`. */
const redirectingTo = (page, type = 'text/html; charset=utf-8') =>
  connect(({ method }, response) =>
    method === 'GET'
      ? response.writeHead(200, { 'content-type': type }).end('<h1>Page</h1>')
      : response.writeHead(303, { location: page }).end(),
  )

test.each([
  '/login',
  '/users/sign_in',
  '/accounts/login/?next=/todos',
  '/Account/Login?ReturnUrl=%2Ftodos',
  '/wp-login.php',
  '/session/new',
  '/oauth2/authorize?client_id=secret',
  '/login;jsessionid=1',
  '/anmelden?return_to=/todos',
])('a write that ends on %s fails, and its edit is undone', async (page) => {
  const { client, requests } = await redirectingTo(page)
  client.set('/todos', [])
  const error = await failureOf(
    mutate(client, {
      request: () => '/todos',
      optimistic: (_, update) => update('/todos', () => ['new']),
      retry: 2,
    }),
  )
  expect(error).toBeInstanceOf(HttpError)
  expect(error).toMatchObject({
    status: 401,
    message: `POST /todos was redirected to sign in at ${page.split(/[?;]/)[0]}`,
  })
  expect(client.get('/todos')).toEqual([])
  expect(requests).toHaveLength(2)
})

test.each([
  ['/todos', '/todos/7'],
  ['/posts', '/posts/how-to-login'],
  ['/posts', '/posts/login-forms?from=/login'],
  ['/authors', '/authors/3'],
  ['/logout', '/login'],
  ['/users/sign_out', '/users/sign_in'],
  ['/session', '/session/new'],
  ['/register', '/login'],
  ['/password/reset', '/login'],
])('a write to %s that ends on %s succeeds', async (url, page) => {
  const { client } = await redirectingTo(page)
  expect(await mutate(client, { request: () => url })).toBe('<h1>Page</h1>')
})

test("so does one that ends on no page, or that says redirect: 'follow'", async () => {
  const api = await redirectingTo('/auth/me', 'application/json')
  await expect(api.client.request({ url: '/a', body: {} })).resolves.toBeTruthy()
  const { client } = await redirectingTo('/login')
  await expect(client.request({ url: '/a', body: {}, redirect: 'follow' })).resolves.toBeTruthy()
})

test('a sign-in that answers with its own page was not redirected', async () => {
  const { client } = await connect((_, response) =>
    response.writeHead(200, { 'content-type': 'text/html' }).end('Welcome'),
  )
  expect(await client.request({ url: '/login', body: {} })).toBe('Welcome')
})

test('where a reply has no `redirected`, as in React Native, its URL tells', async () => {
  const baseUrl = 'http://127.0.0.1:1'
  const fetch = async () => ({ url: `${baseUrl}/login`, headers: { 'Content-Type': 'text/html' } })
  const client = createClient({ baseUrl, fetch })
  await expect(client.request({ url: '/a', body: {} })).rejects.toThrow('redirected to sign in')
  expect(await client.request({ url: '/login', body: {} })).toBeNull()
})
