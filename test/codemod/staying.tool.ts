// What cannot move, and what makes the codemod stop.
import { rmSync } from 'node:fs'
import { afterEach, expect, test } from 'vitest'
import { createProject, writeFiles } from './project'

const from = (names) => `import { ${names} } from '@tanstack/react-query'\n`
const read = (key, more = '') =>
  `${from('useQuery')}export const useData = () => useQuery({ queryKey: ['${key}'], queryFn: () => 1${more} }).isLoading\n`
const root = `${from('QueryClient, QueryClientProvider')}export const client = new QueryClient()
export const Root = () => <QueryClientProvider client={client}>app</QueryClientProvider>\n`
const calls = `import { client } from './root'
export function refresh() {
  void client.invalidateQueries({ queryKey: ['kept'] })
  void client.invalidateQueries({ queryKey: ['free'] })
  client.clear()
}\n`

let project
const create = (files) => (project = createProject({ 'src/root.tsx': root, ...files }))
afterEach(() => project.remove())

test('a key stays whole, the report says why, and a later run finishes the job', async () => {
  const staying = {
    'src/cause.ts': read('kept', ', structuralSharing: false'),
    'src/same-key.ts': read('kept'),
    'other/outside.ts': read('outside'),
  }
  create({ ...staying, 'src/free.ts': read('free'), 'src/calls.ts': calls })
  const report = await project.migrate('src')
  expect(report).toContain(
    'src/cause.ts:2  useQuery: the option structuralSharing has no counterpart',
  )
  expect(report).toContain('src/same-key.ts:2  useQuery: its key is also used at src/cause.ts:2')
  expect(report).toContain('other/outside.ts:2  useQuery: it is outside the given paths')

  const after = project.read()
  expect(after).toMatchObject(staying)
  expect(after['src/free.ts']).toContain(`useFetch({ key: ['free'], fn: () => 1 }).loading`)
  expect(after['src/root.tsx']).toContain(
    '<FetchProvider client={clientOf(client)}>app</FetchProvider>',
  )
  expect(after['src/calls.ts']).toContain(`void client.invalidateQueries({ queryKey: ['kept'] })`)
  expect(after['src/calls.ts']).toContain(`void clientOf(client).invalidate(['free'])`)
  expect(after['src/calls.ts']).toContain(`asQueryClient(client).clear()`)

  await project.migrate('src')
  expect(project.read()).toEqual(after)

  writeFiles(project.folder, { 'src/cause.ts': read('kept') })
  expect(await project.migrate('src', 'other')).toContain('(100%)')
  expect(Object.values(project.read()).join()).not.toContain('@tanstack')
})

test("a library that uses TanStack Query keeps its provider, and the app's client is ours", async () => {
  create({
    'node_modules/sessions/package.json':
      '{ "peerDependencies": { "@tanstack/react-query": "5" } }',
    'src/free.ts': `import 'sessions'\n${read('free')}`,
    'src/calls.ts': calls,
  })
  expect(await project.migrate('src')).toContain('QueryClient: sessions needs TanStack Query')
  const after = project.read()
  expect(after['src/root.tsx']).toContain('clientOf(new QueryClient())')
  expect(after['src/root.tsx']).toContain(
    'client={queryClientOf(client)}><FetchProvider client={client}>',
  )
  expect(after['src/calls.ts']).toContain(
    `asQueryClient(client).invalidateQueries({ queryKey: ['kept'] })`,
  )
  expect(after['src/calls.ts']).toContain(`void client.invalidate(['free'])`)
})

test('hydration and a manager serve both libraries, and code that is mocked stays', async () => {
  create({
    'src/free.ts': read('free'),
    'src/mocked.ts': read('mocked'),
    'src/mocked.test.js': `import './mocked'\nvi.mock('@tanstack/react-query')`,
    'src/page.tsx': `${from('dehydrate, HydrationBoundary, onlineManager')}import { client } from './root'
onlineManager.setOnline(true)
export const Page = () => <HydrationBoundary state={dehydrate(client)}>page</HydrationBoundary>`,
  })
  expect(await project.migrate('src')).toContain('src/mocked.ts:2  useQuery: a test mocks')
  const after = project.read()
  expect(after['src/free.ts']).toContain('useFetch(')
  expect(after['src/page.tsx']).toContain('shareManager(onlineManager).setOnline(true)')
  expect(after['src/page.tsx']).toContain(
    '<HydrateBoth theirs={HydrationBoundary} state={dehydrateBoth(dehydrate, client)}>page</HydrateBoth>',
  )
})

test('a client that a server keeps gets user: false, also in an app that does not hydrate', async () => {
  const make = `${from('QueryClient')}function make() {\n  const made = new QueryClient()\n  return made\n}\n`
  const shared = {
    'src/root.tsx': root,
    'src/factory.ts': `${make}export const client = make()`,
    'src/lazy.ts': `${from('QueryClient')}let kept: QueryClient\nexport const get = () => (kept ??= new QueryClient())`,
  }
  const unshared = {
    'src/recipe.ts': `${make}let kept: QueryClient
export const get = () => (typeof window === 'undefined' ? make() : (kept ??= make()))`,
    'src/state.ts': `import { useState } from 'react'\n${make}export const useOne = () => useState(() => make())[0]`,
    'src/ref.ts': `${make}export const fill = (ref: { current?: QueryClient }) => (ref.current ??= make())`,
    'src/page.test.ts': `${make}export const client = make()`,
  }
  create({ ...shared, ...unshared })
  expect(await project.migrate('src', '--dry-run')).not.toContain('On a server')

  writeFiles(project.folder, { 'src/page.js': `import 'next/navigation'` })
  const report = await project.migrate('src')
  const after = project.read()
  for (const path of Object.keys(shared)) {
    expect(after[path]).toContain('toClient({}, { user: false })')
    expect(report).toMatch(new RegExp(`${path}:\\d+ {2}On a server`))
  }
  for (const path of Object.keys(unshared)) expect(after[path]).toContain('toClient()')
})

test('nothing moves while a library is handed the client', async () => {
  create({
    'node_modules/keeper/index.d.ts': `${from('QueryClient')}export function keep(options: { queryClient: QueryClient }): void`,
    'src/keep.ts': `import { keep } from 'keeper'\nimport { client } from './root'\nkeep({ queryClient: client })`,
    'src/free.ts': read('free'),
  })
  const before = project.read()
  expect(await project.migrate('src')).toContain(
    'src/keep.ts:3  keeper: the client is handed to keeper',
  )
  expect(project.read()).toEqual(before)
})

test('a dry run reports, and a file that does not parse stops all', async () => {
  create({ 'src/free.ts': read('free') })
  const before = project.read()
  expect(await project.migrate('src', '--dry-run')).toContain('Would move 4 of 4 sites')
  writeFiles(project.folder, { 'src/broken.ts': '\nconst = (' })
  await expect(project.migrate('src')).rejects.toThrow(/do not parse:\n {2}src\/broken.ts:2/)
  expect(project.read()).toMatchObject(before)
})

test('a missing path, an unknown flag and version 4 are named', async () => {
  create({})
  await expect(project.migrate('srv')).rejects.toThrow('There is no such file or folder: srv')
  await expect(project.migrate('src', '--dry')).rejects.toThrow("Unknown option '--dry'")
  rmSync(`${project.folder}/node_modules/@tanstack`)
  writeFiles(project.folder, {
    'node_modules/@tanstack/react-query/package.json': '{ "version": "4.36.1" }',
  })
  await expect(project.migrate('src')).rejects.toThrow('has TanStack Query 4.36.1')
})
