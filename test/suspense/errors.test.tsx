import { fireEvent, screen } from '@testing-library/react'
import { StrictMode, Suspense } from 'react'
import { ErrorBoundary } from 'react-error-boundary'
import { FetchBoundary, useFetch } from 'react-freshet'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import { manualApi, mount, pass, Show, step, watchConsole } from './helpers'

beforeEach(() => {
  vi.useFakeTimers()
  watchConsole()
})

const retryButton = (error, retry) => <button onClick={() => retry()}>{error.message}</button>

const boundaries = {
  FetchBoundary: (props) => <FetchBoundary fallback="wait" renderError={retryButton} {...props} />,
  'react-error-boundary': ({ children }) => (
    <ErrorBoundary fallbackRender={(got) => retryButton(got.error, got.resetErrorBoundary)}>
      <Suspense fallback="wait">{children}</Suspense>
    </ErrorBoundary>
  ),
}

describe.each(Object.entries(boundaries))('%s', (_, Boundary) => {
  test('shows a failed load, and each retry loads once more', async () => {
    const { client, q, fail, answer, names } = manualApi({ gcTime: 0 })
    const page = await mount(
      client,
      <StrictMode>
        <Boundary>
          <Show query={q('a')} />
        </Boundary>
      </StrictMode>,
    )
    for (const count of [1, 2]) {
      await fail('a')
      expect([page.text(), names().length]).toEqual(['a failed', count])
      await step(() => fireEvent.click(screen.getByRole('button')))
      expect(page.text()).toBe('wait')
    }
    await answer('a', 'A')
    expect([page.text(), names().length]).toEqual(['A', 3])
  })

  test('loads nothing by itself while it shows an error', async () => {
    const { client, q, fail, names } = manualApi()
    await mount(
      client,
      <Boundary>
        <Show query={q('a')} />
      </Boundary>,
    )
    await fail('a')
    await pass(60_000)
    expect(names()).toEqual(['a'])
  })

  test('retries useFetch with throwOnError', async () => {
    const { client, q, fail, answer } = manualApi()
    const Plain = () => useFetch(q('a'), { throwOnError: true }).data ?? null
    const page = await mount(
      client,
      <Boundary>
        <Plain />
      </Boundary>,
    )
    await fail('a')
    await step(() => fireEvent.click(screen.getByRole('button')))
    await answer('a', 'A')
    expect(page.text()).toBe('A')
  })
})

test("FetchBoundary's retry loads at once when code calls it", async () => {
  const { client, q, fail, answer } = manualApi()
  let retry
  const page = await mount(
    client,
    <FetchBoundary renderError={(_, given) => void (retry = given)}>
      <Show query={q('a')} />
    </FetchBoundary>,
  )
  await fail('a')
  await step(retry)
  await answer('a', 'A')
  expect(page.text()).toBe('A')
})

test.each([
  ['after half a second', () => pass(500)],
  ['at once after an invalidation', (client) => step(() => client.invalidate())],
])('resetKeys loads again %s', async (_, before) => {
  const { client, q, fail, answer } = manualApi()
  const tree = (round) => (
    <ErrorBoundary fallback="failed" resetKeys={[round]}>
      <Suspense>
        <Show query={q('a')} />
      </Suspense>
    </ErrorBoundary>
  )
  const page = await mount(client, tree(1))
  await fail('a')
  await before(client)
  await page.show(tree(2))
  await answer('a', 'A')
  expect(page.text()).toBe('A')
})

test('siblings that fail far apart under one Suspense each load once', async () => {
  const { client, q, fail, names } = manualApi({ gcTime: 0 })
  const guarded = (name) => (
    <ErrorBoundary key={name} fallback={`no ${name};`}>
      <Show query={q(name)} />
    </ErrorBoundary>
  )
  const page = await mount(client, <Suspense fallback="wait">{['a', 'b'].map(guarded)}</Suspense>)
  await fail('a')
  await pass(45_000)
  await fail('b')
  expect([page.text(), names()]).toEqual(['no a;no b;', ['a', 'b']])
})

test("an earlier reader's error is not thrown: the query loads again", async () => {
  const { client, q, fail, answer } = manualApi()
  void client.prefetch(q('a'))
  await fail('a')
  const page = await mount(
    client,
    <FetchBoundary fallback="wait" renderError={retryButton}>
      <Show query={q('a')} />
      <Show query={q('a')} />
    </FetchBoundary>,
  )
  expect(page.text()).toBe('wait')
  await answer('a', 'A')
  expect(page.text()).toBe('AA')
})

function Thrower({ value }) {
  throw value
}

test('FetchBoundary gives renderError an Error, whatever was thrown', async () => {
  const page = await mount(
    manualApi().client,
    <FetchBoundary renderError={(error) => `${error instanceof Error} ${error.message}`}>
      <Thrower value="plain text" />
    </FetchBoundary>,
  )
  expect(page.text()).toBe('true plain text')
})

test.each([
  ['it has no renderError', undefined, new Error('broken')],
  [
    'Next.js is navigating',
    () => 'inner',
    Object.assign(new Error('redirect'), { digest: 'NEXT_REDIRECT;replace;/;307;' }),
  ],
])('FetchBoundary passes an error up when %s', async (_, renderError, error) => {
  const page = await mount(
    manualApi().client,
    <ErrorBoundary fallback="outer">
      <FetchBoundary renderError={renderError}>
        <Thrower value={error} />
      </FetchBoundary>
    </ErrorBoundary>,
  )
  expect(page.text()).toBe('outer')
})
