import { fileURLToPath } from 'node:url'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { callsFor } from './github-calls'

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url))

// An unused @ts-expect-error is an error too, so none of these can pass by being `any`.
const MISTAKES = `
declare const error: unknown
const path = { owner: 'a', repo: 'b' }
// @ts-expect-error
api.get('/repos/{owner}/{repo}/isues', { path })
// @ts-expect-error
api.get('/repos/{owner}/{repo}/issues', { path: { owner: 'a' } })
// @ts-expect-error
api.get('/repos/{owner}/{repo}/issues', { path, query: { state: 'shut' } })
// @ts-expect-error
api.get('/search/users')
// @ts-expect-error
api.post('/repos/{owner}/{repo}/issues', { path, body: { body: 'No title' } })
// @ts-expect-error
export const login: number = (await client.fetch(api.get('/user'))).login
export const nothing: null = await client.request(api.delete('/repos/{owner}/{repo}', { path }))
if (api.isError(error, 'post', '/repos/{owner}/{repo}/issues', 422)) {
  const code: string | undefined = error.body.errors?.[0].code
  // @ts-expect-error
  error.body.fields
}
`

const file = pathOf('github.ts')
const options = {
  strict: true,
  skipLibCheck: true,
  types: [],
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  paths: {
    'react-freshet/core': [pathOf('../../src/core.ts')],
    'react-freshet/openapi': [pathOf('../../src/openapi/index.ts')],
  },
}

/** Checks a file. GitHub's types are large, so `parsed` shares them between checks. */
function check(source, parsed) {
  const host = ts.createCompilerHost(options)
  const { getSourceFile } = host
  host.getSourceFile = (name, version) =>
    name === file
      ? ts.createSourceFile(name, source, version)
      : (parsed[name] ??= getSourceFile(name, version))
  const program = ts.createProgram([file], options, host)
  const diagnostics = program.getSemanticDiagnostics(program.getSourceFile(file))
  return { errors: ts.formatDiagnostics(diagnostics, host), work: program.getInstantiationCount() }
}

test("fifty calls to GitHub's API check with less work than openapi-fetch's, and mistakes fail", () => {
  const parsed = {}
  const source = callsFor('react-freshet')
  const ours = check(source + MISTAKES, parsed)
  const theirs = check(callsFor('openapi-fetch'), parsed)

  expect(source.match(/client\.fetch/g)).toHaveLength(50)
  expect([ours.errors, theirs.errors]).toEqual(['', ''])
  expect(ours.work).toBeLessThan(theirs.work)
}, 120_000)
