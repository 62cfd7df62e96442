// Needs Debian's ruby-actionpack and ruby-webrick, so it runs with the other tests of installed software.
import { spawn } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { createClient } from '../../src/core'

let rails, baseUrl
beforeAll(async () => {
  const script = fileURLToPath(new URL('./rails.rb', import.meta.url))
  rails = spawn('ruby', [script], { stdio: ['ignore', 'pipe', 'inherit'] })
  const port = await new Promise((resolve, reject) => {
    const fail = (cause) =>
      reject(new Error('Rails did not start: install ruby-actionpack and ruby-webrick', { cause }))
    rails.on('error', fail).on('exit', fail).stdout.once('data', resolve)
  })
  baseUrl = `http://127.0.0.1:${Number(port)}`
})
afterAll(() => void rails?.kill())

test('a controller that serves HTML too answers with JSON, and reads nested params', async () => {
  const params = { filter: { state: 'open', 'ids[]': [1, 2] } }
  expect(await createClient({ baseUrl }).fetch({ url: '/both', params })).toEqual({
    filter: { state: 'open', ids: ['1', '2'] },
  })
  const wildcard = await fetch(`${baseUrl}/both`, { headers: { accept: 'application/json, */*' } })
  expect(await wildcard.text()).toBe('A page')
})

test('one that has only JSON:API or text still answers', async () => {
  const client = createClient({ baseUrl })
  expect([await client.fetch('/jsonapi'), await client.fetch('/text')]).toEqual([{ data: [] }, 42])
})
