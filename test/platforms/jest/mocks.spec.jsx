// Tests as an app's authors write them, in a jsdom with no `fetch`, `Response` or `TextDecoder`.
import { fireEvent, render, screen } from '@testing-library/react'
import {
  createClient,
  FetchBoundary,
  FetchProvider,
  useFetch,
  useMutation,
  useSuspenseFetch,
} from 'react-freshet'

const ADA = { name: 'Ada' }
let complaints

beforeEach(() => {
  complaints = []
  jest.spyOn(console, 'error').mockImplementation((text) => complaints.push(text))
})

function renderWith(fetch, element) {
  render(<FetchProvider client={createClient({ retry: 0, fetch })}>{element}</FetchProvider>)
}

function Greeting() {
  const { data, error } = useFetch('/me')
  return <p>{error ? `${error.name}: ${error.message}` : data && `Hello, ${data.name}`}</p>
}

function SuspendedGreeting() {
  return <p>Hello, {useSuspenseFetch('/me').data.name}</p>
}

test('jsdom has none of fetch', () => {
  const names = ['fetch', 'Request', 'Response', 'TextDecoder']
  expect(names.filter((name) => name in globalThis)).toEqual([])
})

test.each([
  ['only json()', { ok: true, json: async () => ADA }],
  ['only text()', { status: 200, text: async () => JSON.stringify(ADA) }],
  ['a stub text()', { ok: true, json: async () => ADA, text: jest.fn() }],
  ['an empty text()', { ok: true, json: async () => ADA, text: async () => '' }],
  [
    'plain-object headers',
    { ok: true, headers: { 'content-type': 'application/json' }, json: async () => ADA },
  ],
])('a mock may answer with %s', async (_, reply) => {
  renderWith(jest.fn().mockResolvedValue(reply), <Greeting />)
  await screen.findByText('Hello, Ada')
  expect(complaints).toEqual([])
})

test('a mock may answer with a failure', async () => {
  const reply = { ok: false, status: 403, headers: {}, json: async () => ({ message: 'No' }) }
  renderWith(async () => reply, <Greeting />)
  await screen.findByText('HttpError: GET /me answered 403: No')
})

test('a missing fetch is named, and not taken for a network failure', async () => {
  renderWith(undefined, <Greeting />)
  await screen.findByText(/^(Type|Reference)Error: .*fetch/)
})

test('a mock is given the body of a write', async () => {
  function Save() {
    const { mutate, data } = useMutation({ request: (body) => ({ url: '/me', body }) })
    return <button onClick={() => mutate(ADA)}>{data ?? 'Save'}</button>
  }
  const fetch = jest.fn().mockResolvedValue({ ok: true, json: async () => 'Saved' })
  renderWith(fetch, <Save />)
  fireEvent.click(screen.getByText('Save'))
  await screen.findByText('Saved')
  expect(fetch.mock.calls).toEqual([
    ['http://localhost/me', expect.objectContaining({ method: 'POST', body: '{"name":"Ada"}' })],
  ])
})

test('a plain render() leaves a Suspense fallback', async () => {
  renderWith(
    async () => ({ ok: true, json: async () => ADA }),
    <FetchBoundary fallback={<p>Loading</p>}>
      <SuspendedGreeting />
    </FetchBoundary>,
  )
  screen.getByText('Loading')
  await screen.findByText('Hello, Ada', {}, { timeout: 20_000 })
  expect(complaints).toEqual([])
})
