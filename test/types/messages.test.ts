import { fileURLToPath } from 'node:url'
import ts from 'typescript'
import { beforeAll, expect, test } from 'vitest'

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url))

const PRELUDE = [
  "import { createClient, query, useFetch, useMutation, useSuspenseFetch } from 'react-freshet'",
  "import type { InfiniteQuery, Mutation, Update } from 'react-freshet'",
  'interface Todo { id: number }',
  "const client = createClient(), todos = query<Todo[]>('/todos')",
  'declare const update: Update, feed: InfiniteQuery<Todo[], number>, todo: Todo',
]

/** Each mistake, and what the first lines of its error must say. */
const MISTAKES = [
  ['useFetch<Todo>(7)', "'7' is not assignable to parameter of type 'Idle | Query<Todo>'"],
  ["useFetch({ url: '/a', methd: 'PUT' })", "'methd' does not exist"],
  ["useFetch<Todo>({ uri: '/a' })", "'uri' does not exist"],
  ["useFetch({ key: ['a'] })", "Property 'fn' is missing"],
  ["useFetch({ key: 'a', fn: () => 1 })", "Types of property 'key' are incompatible"],
  ["useFetch<Todo>({ key: ['a'], fn: async () => 1 })", 'Promise<number>'],
  ["useFetch({ queryKey: ['a'], queryFn: () => 1 })", "'queryKey' does not exist"],
  ["useFetch({ url: '/a', as: 'txt' })", `Did you mean '"text"'?`],
  ["useFetch<Todo>('/a', { staletime: 1 })", "Did you mean to write 'staleTime'?"],
  ['useFetch(todos, { select: (one: Todo) => one.id })', "parameters 'one' and 'data'"],
  ['useSuspenseFetch<Todo>(null)', "'null' is not assignable to parameter of type 'Query<Todo>'"],
  ['useSuspenseFetch(todos, { enabled: false })', "'enabled' does not exist"],
  ["client.fetch<Todo>({ url: '/a', param: {} })", "'param' does not exist"],
  ["client.request<Todo>({ url: '/a', data: todo })", 'Did you mean body?'],
  ["query<Todo>({ url: '/a', query: { page: 1 } })", 'Did you mean params?'],
  ["update(todos, (list) => [...list, 'a'])", "'string' is not assignable to type 'Todo'"],
  ['update(todos, (list) => { list.push(todo) })', "'void' is not assignable to type 'Todo[]'"],
  ["update<Todo[]>('/a', (list) => list.length)", "'number' is not assignable to type 'Todo[]'"],
  ['update(feed, (data) => data.pages)', 'pages, cursors'],
  ['client.set(todos, todo)', "Argument of type 'Todo' is not assignable"],
  ['client.set(todos, (list) => list?.length)', "'number' is not assignable to type 'Todo[]'"],
  ["useMutation({ request: (data: Todo) => ({ url: '/a', data }) })", 'unknown field data'],
  ["useMutation({ request: () => ({ url: '/a', methd: 'PUT' }) })", 'unknown field methd'],
  ["const save: Mutation<Todo> = { request: (data) => ({ url: '/a', data }) }", "property 'data'"],
  ['useMutation({ fn: () => 1, onMutate() {} })', "'onMutate' does not exist"],
  ['useMutation({ fn: (id: number) => id }).mutate(1, { onSucess() {} })', "write 'onSuccess'?"],
]

let errors

beforeAll(() => {
  const file = pathOf('mistakes.ts').replaceAll('\\', '/')
  const text = [...PRELUDE, ...MISTAKES.map(([code]) => code)].join('\n')
  const options = {
    strict: true,
    types: [],
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    paths: { 'react-freshet': [pathOf('../../src/index.ts')] },
  }
  const host = ts.createCompilerHost(options)
  const { readFile } = host
  host.readFile = (name) => (name === file ? text : readFile(name))
  const program = ts.createProgram([file], options, host)
  const source = program.getSourceFile(file)
  errors = program.getSemanticDiagnostics(source).map(({ start, messageText }) => ({
    index: source.getLineAndCharacterOfPosition(start).line - PRELUDE.length,
    lines: ts.flattenDiagnosticMessageText(messageText, '\n').split('\n'),
  }))
}, 120_000)

test('what is right compiles', () => expect(errors.filter(({ index }) => index < 0)).toEqual([]))

test.each(MISTAKES)('%s', (code, words) => {
  const { lines } = errors.find(({ index }) => MISTAKES[index]?.[0] === code)
  expect(lines.slice(0, 5).join('\n')).toContain(words)
  expect(lines.join('\n')).not.toMatch(/(Schema|Reply|Body|Infinite)Query/)
})
