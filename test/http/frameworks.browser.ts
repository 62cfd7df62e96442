// Ordinary apps on real frameworks, which no refusal of ours may trip. They come from Debian.
import { spawn } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import * as core from '../../src/core'
import { bundle, setUpBrowser } from '../support/browser'

const entry = new URL('./page.tsx', import.meta.url)
const visit = setUpBrowser(entry)

/** Runs a server script for the tests of this suite. `url` is set once they begin. */
function setUpServer(command, script, packages) {
  const server = {}
  let child
  beforeAll(async () => {
    const path = fileURLToPath(new URL(script, import.meta.url))
    child = spawn(command, [path], { stdio: ['ignore', 'pipe', 'inherit'] })
    const port = await new Promise((resolve, reject) => {
      const fail = (cause) =>
        reject(new Error(`${script} did not start: install ${packages}`, { cause }))
      child.on('error', fail).on('exit', fail).stdout.once('data', resolve)
    })
    server.url = `http://127.0.0.1:${Number(port)}`
  })
  afterAll(() => void child?.kill())
  return server
}

/** A visit from sign-in to sign-out. It gives what each step came to, and uses nothing around it. */
async function tourTheApp(
  { createClient, mutate },
  { slash, ...options },
  cookies = () => document.cookie,
) {
  const headers = () => {
    const token = decodeURIComponent(cookies().match(/csrftoken=([^;]*)/)?.[1] ?? '')
    return { 'x-csrf-token': token, 'x-csrftoken': token }
  }
  const client = createClient({ ...options, user: null, staleTime: 60_000, headers })
  const failure = ({ status, detail, body }) => ({ status, detail, body })
  const read = (path) => client.fetch(path + slash).catch(failure)
  const write = (method, path, body?) =>
    mutate(client, { request: () => ({ url: path + slash, method, body }) }).catch(failure)

  const steps = { guest: await read('/session') }
  steps.wrong = await write('POST', '/session', { username: 'ada', password: 'guess' })
  steps.signIn = await write('POST', '/session', { username: 'ada', password: 'weir' })
  client.setUser('ada')
  steps.empty = await read('/todos')
  steps.invalid = await write('POST', '/todos', { title: '' })
  steps.made = await write('POST', '/todos', { title: 'Zoë' })
  steps.changed = await write('PATCH', `/todos/${steps.made.id}`, { title: '水' })
  steps.list = await read('/todos')
  steps.deleted = await write('DELETE', `/todos/${steps.made.id}`)
  steps.signOut = await write('DELETE', '/session')
  client.setUser(null)
  steps.refused = await read('/todos')
  steps.page = await write('POST', '/account', {})
  return steps
}

/** Node's `fetch` keeps no cookies. */
function createJar() {
  const jar = new Map()
  const cookies = () => [...jar.values()].join('; ')
  async function fetchWithCookies(url, init) {
    const response = await fetch(url, { ...init, headers: { ...init.headers, cookie: cookies() } })
    for (const line of response.headers.getSetCookie())
      jar.set(line.split('=')[0], line.split(';')[0])
    return response
  }
  return { cookies, fetch: fetchWithCookies }
}

const PLATFORMS = {
  Node(options) {
    const { cookies, fetch } = createJar()
    return tourTheApp(core, { ...options, fetch }, cookies)
  },
  async Chromium(options) {
    const page = await (await visit()).open(options.baseUrl + options.signInPage)
    await page.addScriptTag({ content: await bundle(entry), type: 'module' })
    await page.waitForFunction('window.createClient')
    return page.evaluate(`(${tourTheApp})(window, ${JSON.stringify(options)})`)
  },
}

function testAnOrdinaryApp(server, options, { invalid, refused }) {
  test.each(Object.keys(PLATFORMS))('signs in, reads, writes and signs out in %s', async (name) => {
    const id = '1234567890123456789'
    expect(await PLATFORMS[name]({ baseUrl: server.url, ...options })).toMatchObject({
      guest: { name: null },
      wrong: { status: 400, detail: 'Wrong password' },
      signIn: { name: 'ada' },
      empty: [],
      invalid: { status: invalid, body: { title: [expect.stringContaining('blank')] } },
      made: { id, title: 'Zoë' },
      changed: { id, title: '水' },
      list: [{ id, title: '水' }],
      deleted: null,
      signOut: null,
      refused: { status: refused },
      page: { status: 401 },
    })
  })
}

describe('Rails', () => {
  const rails = setUpServer('ruby', './rails.rb', 'ruby-actionpack and ruby-webrick')
  testAnOrdinaryApp(
    rails,
    { slash: '', signInPage: '/session/new' },
    { invalid: 422, refused: 401 },
  )

  test('a controller that serves HTML too answers with JSON, and reads nested params', async () => {
    const params = { filter: { state: 'open', 'ids[]': [1, 2] } }
    const url = `${rails.url}/formats/both`
    expect(await core.createClient().fetch({ url, params })).toEqual({
      filter: { state: 'open', ids: ['1', '2'] },
    })
    const wildcard = await fetch(url, { headers: { accept: 'application/json, */*' } })
    expect(await wildcard.text()).toBe('A page')
  })

  test('one that has only JSON:API or text still answers', async () => {
    const client = core.createClient({ baseUrl: `${rails.url}/formats` })
    expect([await client.fetch('/jsonapi'), await client.fetch('/text')]).toEqual([
      { data: [] },
      42,
    ])
  })
})

describe('Django REST Framework', () => {
  const django = setUpServer('/usr/bin/python3', './django_app.py', 'python3-djangorestframework')
  testAnOrdinaryApp(
    django,
    { slash: '/', signInPage: '/api-auth/login/' },
    { invalid: 400, refused: 403 },
  )

  test('a POST that lacks its slash is not taken for a success', async () => {
    const client = core.createClient({ baseUrl: django.url })
    expect(await client.fetch('/session')).toEqual({ name: null })
    await expect(client.request({ url: '/session', body: {} })).rejects.toThrow(
      `may have become a GET: use ${django.url}/session/`,
    )
  })
})
