// React Router's framework mode: its Vite plugin, its server runtime and its middleware.
import { beforeEach, expect, test } from 'vitest'
import { hydrated, setUpApp } from './installed-app'

const app = setUpApp('router-app', {
  build: (node) => node('node_modules/.bin/react-router', 'build'),
  start: ['server.js'],
  env: { NO_COLOR: '1' },
})

beforeEach(() => {
  let text = 'First'
  function first({ method, body }) {
    if (method === 'GET') return { body: text }
    if (!JSON.parse(body).text) return { status: 422, body: { problem: 'Write something' } }
    return { body: (text = JSON.parse(body).text) }
  }
  app.api.routes = { '/notes/1': first, '/notes/2': () => ({ body: 'Second' }) }
})

test('a route renders on the server, hydrates and navigates, with each request made once', async () => {
  const { page, response, problems } = await app.visit('/notes/1')
  expect(await response.text()).toContain('>First</p>')
  await hydrated(page, 'note', 'First')
  await page.getByRole('link', { name: 'Next' }).click()
  await hydrated(page, 'note', 'Second')
  expect(app.api.log()).toEqual(['server GET /notes/1', 'server GET /notes/2'])
  expect(problems).toEqual([])
})

test("an action gives back a 422 body, and a success reaches the browser's cache", async () => {
  const { page } = await app.visit('/notes/1')
  await hydrated(page, 'note', 'First')
  await page.getByRole('button', { name: 'Save' }).click()
  await page.getByRole('alert').getByText('Write something').waitFor()

  await page.getByLabel('Text').fill('Changed')
  await page.getByRole('button', { name: 'Save' }).click()
  await hydrated(page, 'note', 'Changed')
  const expected = ['GET', 'PUT', 'PUT', 'GET'].map((method) => `server ${method} /notes/1`)
  expect(app.api.log()).toEqual(expected)
})

test("the API's 404 is the page's status, and reaches the route's boundary", async () => {
  const response = await fetch(`${app.url}/notes/9`)
  expect(response.status).toBe(404)
  expect(await response.text()).toContain('<h1>404: No such route</h1>')
})

test('concurrent requests each get the client of their own user', async () => {
  app.api.routes['/notes/1'] = ({ headers }) => ({ body: `for ${headers.cookie}` })
  const users = Array.from({ length: 20 }, (_, index) => `user=${index}`)
  const usersOn = async (cookie) => {
    const html = await (await fetch(`${app.url}/notes/1`, { headers: { cookie } })).text()
    return [...new Set(html.match(/user=\d+/g))]
  }
  expect(await Promise.all(users.map(usersOn))).toEqual(users.map((user) => [user]))
})
