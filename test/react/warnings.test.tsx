import { mutate, useMutation } from 'react-freshet'
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest'
import { connect, createApi, mount, pass, read, step } from '../together/support'

let client, warn
beforeEach(() => {
  client = connect(createApi({ 'POST /a': () => null }))
  warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
})

const post = (more) => mutate(client, { request: () => ({ url: '/a', ...more }) })

test.each([
  ['data', 'Did you mean body?', (more) => post(more)],
  ['methd', 'Did you mean method?', (more) => post(more)],
  ['haeders', 'Did you mean headers?', (more) => read(client, { url: '/a', ...more })],
  ['select', 'Move it to the options of the hook', (more) => read(client, { url: '/a', ...more })],
  ['params', 'Move it to the query', (more) => read(client, '/a', more)],
  ['keepPreviousData', 'Did you mean keepPrevious?', (more) => read(client, '/a', more)],
  [
    'onMutate',
    'Did you mean optimistic?',
    (more) => mount(client, () => useMutation({ fn() {}, ...more })),
  ],
  ['method', 'Move it to the query or the request', (more) => mutate(client, { fn() {}, ...more })],
  ['constructor', 'Remove it', (more) => post(more)],
])('the unknown field %s warns once: %s', async (name, remedy, use) => {
  for (const value of [undefined, 1, 2]) {
    void use({ [name]: value })
    await pass(20)
    expect(warn).toHaveBeenCalledTimes(value ? 1 : 0)
  }
  expect(warn.mock.calls[0][0]).toContain(`"${name}", which is ignored. ${remedy}`)
})

test('in production nothing warns', async () => {
  vi.stubEnv('NODE_ENV', 'production')
  onTestFinished(() => void vi.unstubAllEnvs())
  client.set({ key: ['a', { b: 1 }] }, 1)
  await client.invalidate(['a', {}])
  void mutate(client, { request: () => ({ url: '/a', first: 1 }), second: 2 })
  await step(read(client, null, { third: 3 }).now().refetch)
  expect(warn).not.toHaveBeenCalled()
})

test('refetch() with no query warns once, and names enabled', async () => {
  const gone = read(client, '/a', { enabled: false })
  await step(gone.now().refetch)
  await gone.unmount()
  await step(gone.now().refetch)
  expect(warn).not.toHaveBeenCalled()
  const { refetch } = read(client, null).now()
  await step(() => [refetch(), refetch()])
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/refetch\(\).*enabled: false/)]])
})
