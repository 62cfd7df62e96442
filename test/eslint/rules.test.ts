import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Linter } from 'eslint'
import freshet from 'react-freshet/eslint'
import tseslint from 'typescript-eslint'
import { describe, expect, test } from 'vitest'

const IMPORTS = `import { createClient, FetchProvider, query, url, useClient, useDashboard, useFetch,
  useInfiniteFetch } from 'react-freshet'\n`

function lint(code, imports = IMPORTS) {
  const config = { ...freshet.configs.recommended, files: ['*.tsx'] }
  const languageOptions = { parser: tseslint.parser }
  return new Linter().verify(imports + code, [{ ...config, languageOptions }], 'app.tsx')
}

const messagesOf = (...given) => lint(...given).map(({ message }) => message)
const component = (body) => `function Page({ id, page, api, ...props }) { ${body} }`

describe('exhaustive-key', () => {
  test.each([
    ['id', `useFetch({ key: ['a'], fn: () => get(id) })`],
    ['id, page', `useFetch({ key: ['a'], fn() { return get({ id, page }, id) } })`],
    ['page', `useFetch(id ? { key: ['a', id], fn: () => get(\`\${id}/\${page!}\`) } : null)`],
    ['props.b', `useFetch({ key: ['a', props.a], fn: () => get(props.a, props.b) })`],
    ['b', `const { a, b } = props; useFetch({ key: [a], fn: () => get(a, b) })`],
    ['next', `const next = page + 1; useFetch({ key: ['a'], fn: () => get(next) })`],
    ['text', `const [text] = useState(''); useFetch({ key: ['a'], fn: () => get(text.trim()) })`],
    ['id', `const fn = () => api.get(id); const mine = { key: ['a'], fn }; useFetch(mine)`],
    ['id', `const client = useClient(); client.prefetch({ key: ['a'], fn: () => get(id) })`],
    ['n', `useDashboard(ids.map((n) => ({ key: ['a'], fn: () => get(n) })))`],
    ['id', `useDashboard({ one: { query: query({ key: ['a'], fn: () => get(id) }), select } })`],
    ['id', `useInfiniteFetch({ key: ['a'], page: (at) => url\`/a/\${id}/\${at}\` })`],
  ])('misses %s in %s', (names, body) => {
    expect(messagesOf(component(body))).toEqual([expect.stringContaining(`reads ${names}, which`)])
  })

  test.each([
    `useFetch({ key: ['a', { id }], fn: ({ signal }) => api.get(id, BASE, signal) })`,
    `useFetch({ key: keys.detail(id), fn: () => get(id) })`,
    `const key = ['a', id]; useFetch({ key, fn: () => get(id) })`,
    `const path = '/a/' + id; const size = 10; useFetch({ key: [id], fn: () => get(path, size) })`,
    `const path = useMemo(() => to(id), [id]); useFetch({ key: [id], fn: () => get(path) })`,
    `useFetch({ key: [page.id], fn: () => get(page) })`,
    `const { slug } = page; useFetch({ key: [slug], fn: () => get(page) })`,
    `const seen = useRef(); useFetch({ key: ['a'], fn: () => page(seen.current, api) })`,
    `let calls = 0; useFetch({ key: ['a'], fn: () => ++calls })`,
    `useFetch({ key: ['a'], fn: () => get<typeof id>({ id: 1 }).page })`,
    `useFetch({ key: props.cacheKey ?? page, fn: () => get(page) })`,
    `useFetch({ key: page, fn: () => get(id) })`,
    `useInfiniteFetch({ key: [id], page: (at) => query({ key: ['p'], fn: () => get(id, at) }) })`,
    `register({ key: ['a'], fn: () => get(id) })`,
    `const query = (x) => x; query({ key: ['a'], fn: () => get(id) })`,
  ])('accepts %s', (body) => {
    expect(messagesOf(component(body))).toEqual([])
  })

  test.each([
    [`['a',] as const`, `['a', id,] as const`],
    [`keys.all()`, `[...keys.all(), id]`],
  ])('suggests, for the key %s, %s', (before, after) => {
    const factory = (key) => `const a = (id) => query({ key: ${key}, fn: () => get(id) })`
    const [{ range, text }] = lint(factory(before))[0].suggestions.map(({ fix }) => fix)
    const source = IMPORTS + factory(before)
    expect(source.slice(0, range[0]) + text + source.slice(range[1])).toBe(IMPORTS + factory(after))
  })

  test('follows a renamed import and a namespace, and no other package', () => {
    const body = (hook) => component(`${hook}({ key: ['a'], fn: () => get(id) })`)
    expect(
      lint(body('useData'), `import { useFetch as useData } from 'react-freshet';`),
    ).toHaveLength(1)
    expect(lint(body('all.useFetch'), `import * as all from 'react-freshet';`)).toHaveLength(1)
    expect(lint(body('useFetch'), `import { useFetch } from 'use-http';`)).toEqual([])
  })
})

describe('stable-query', () => {
  test.each([
    ['Date.now()', 'useFetch(`/a?t=${Date.now()}`)'],
    ['new Date()', `useFetch({ url: '/a', params: { to: new Date().toISOString() } })`],
    ['Date.now()', `const from = new Date(Date.now() - 1000); useFetch(id && { key: [from], fn })`],
    ['Math.random()', `useDashboard({ a: query('/a?' + Math.random()) })`],
    [
      'crypto.randomUUID()',
      `const make = () => ({ url: '/a', body: [crypto.randomUUID()] }); useFetch(make())`,
    ],
  ])('finds %s in %s', (call, body) => {
    expect(messagesOf(component(body))).toEqual([expect.stringContaining(`${call} makes this`)])
  })

  test.each([
    `useFetch({ key: ['a'], fn: () => get(Date.now()) })`,
    `useFetch({ url: '/a', retryDelay: Math.random() })`,
    `const [now] = useState(Date.now()); useFetch('/a?' + now)`,
    `const now = useMemo(() => Date.now(), []); useFetch('/a?' + now)`,
    `useFetch('/a?' + new Date().getFullYear() + new Date().toISOString().slice(0, 10))`,
    `useFetch('/a?' + Math.floor(Date.now() / 60_000) + new Date(id))`,
    `const day = new Date(); day.setHours(0, 0, 0, 0); useFetch({ url: '/a', params: { day } })`,
    `const client = useClient(); useEffect(() => void client.prefetch('/a?' + Date.now()), [])`,
    `const now = Date.now(); function Inner() { useFetch('/a?' + now) }`,
    `useFetch('/a?' + STARTED)`,
  ])('accepts %s', (body) => {
    expect(messagesOf(`const STARTED = Date.now();${component(body)}`)).toEqual([])
  })
})

describe('stable-client', () => {
  test.each([
    `const App = () => <FetchProvider client={createClient()} />`,
    `export default function () { const client = createClient(); return <FetchProvider client={client} /> }`,
    `const App = memo(({ given }) => <FetchProvider client={given ?? createClient()} />)`,
    `function useApi() { const token = useToken(); return createClient({ token }) }`,
  ])('flags %s', (code) => {
    expect(messagesOf(code)).toEqual([expect.stringContaining('a new client')])
  })

  test.each([
    `const client = createClient(); const App = () => <FetchProvider client={client} />`,
    `function App() { const [client] = useState(() => createClient()) }`,
    `function App() { const ref = useRef(); ref.current ??= createClient() }`,
    `async function Page() { const client = createClient(); await client.prefetch('/a') }`,
    `function Page() { const client = createClient(); return <Hydrate state={dehydrate(client)} /> }`,
    `function handle() { return render(<FetchProvider client={createClient()} />) }`,
  ])('accepts %s', (code) => {
    expect(messagesOf(code)).toEqual([])
  })
})

test('our own stories and samples have no report', () => {
  const root = join(import.meta.dirname, '../..')
  const textsIn = (folder, ending) =>
    readdirSync(join(root, folder), { recursive: true })
      .filter((name) => ending.test(name))
      .map((name) => readFileSync(join(root, folder, name), 'utf8'))
  const pages = [...textsIn('docs', /\.md$/), ...textsIn('skills', /\.md$/)]
  const samples = pages.flatMap((page) =>
    [...page.matchAll(/```tsx?\n(.*?)```/gs)].map(([, code]) => code),
  )
  const sources = [...textsIn('stories', /\.tsx?$/), ...samples].filter((code) =>
    /\b(key|createClient|Date|random)/.test(code),
  )
  expect(sources.length).toBeGreaterThan(50)
  const reports = sources.flatMap((code) =>
    lint(code, '').filter(({ ruleId }) => /freshet/.test(ruleId)),
  )
  expect(reports).toEqual([])
})
