import { createElement, Suspense } from 'react'
import { renderToPipeableStream } from 'react-dom/server'
import {
  createClient,
  FetchProvider,
  useSuspenseFetch,
  useSuspenseInfiniteFetch,
} from 'react-freshet'
import { expect, test, vi } from 'vitest'

const failing = { key: ['down'], fn: () => Promise.reject(new Error('down')) }
const list = { key: ['list'], initial: 1, page: () => failing, next: () => null }

test.each([
  ['useSuspenseFetch', () => useSuspenseFetch(failing).status],
  ['useSuspenseInfiniteFetch', () => useSuspenseInfiniteFetch(list).status],
])('on a Next.js server, %s leaves a failure to the browser', async (_, Page) => {
  vi.stubGlobal(Symbol.for('next-patch'), true)
  const page = createElement(Suspense, { fallback: null }, createElement(Page))
  const app = createElement(FetchProvider, { client: createClient({ retry: 0 }) }, page)
  const error = await new Promise((resolve) => {
    renderToPipeableStream(app, { onError: (thrown) => void resolve(thrown) })
  })
  expect(error).toMatchObject({ message: 'down', digest: 'BAILOUT_TO_CLIENT_SIDE_RENDERING' })
})
