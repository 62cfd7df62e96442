import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import { act, waitFor } from '@testing-library/react'
import { useFetch, useInfiniteFetch, useMutation, useSuspenseFetch } from 'react-freshet'
import { toList, toMutation, toQuery } from 'react-freshet/tanstack'
import { afterEach, beforeAll, beforeEach, expect, test, vi } from 'vitest'
import { json, serve } from '../support/server'
import { mountAlone, titlesOf } from './helpers'

const here = import.meta.dirname
const until = (check) => waitFor(check, { timeout: 10_000 })
const run = (tool, args) =>
  promisify(execFile)(process.execPath, [`../../node_modules/${tool}`, ...args.split(' ')], {
    cwd: here,
  })
let generated, http, requests, warn

beforeAll(async () => {
  await run(
    '@hey-api/openapi-ts/bin/run.js',
    '-i ./fixtures/posts.yaml -o generated -c @hey-api/client-fetch -p @tanstack/react-query --no-log-file',
  )
  generated = await import(/* @vite-ignore */ `${here}/generated/@tanstack/react-query.gen.ts`)
  http = (await import(/* @vite-ignore */ `${here}/generated/client.gen.ts`)).client
}, 120_000)

beforeEach(async () => {
  warn = vi.spyOn(console, 'warn')
  const posts = ['a', 'b', 'c'].map((title, id) => ({ id, title }))
  const server = await serve(({ method, url, body }, response) => {
    const [, id, cursor = 0] = /^\/posts(?:\/(\d+))?(?:\?cursor=(\d+))?$/.exec(url)
    if (id) return posts[id] && json(response, posts[id])
    if (method === 'GET') {
      const end = +cursor + 2
      const next = end < posts.length ? end : undefined
      return json(response, { posts: posts.slice(+cursor, end), next })
    }
    const { title } = JSON.parse(body)
    if (!title) return json(response, { message: 'Too short', field: 'title' }, 422)
    posts.push({ id: posts.length, title })
    json(response, posts.at(-1), 201)
  })
  requests = server.requests
  http.setConfig({ baseUrl: server.url })
})

afterEach(() => expect(warn).not.toHaveBeenCalled())

const post = (id) => toQuery(generated.getPostOptions({ path: { id } }))

test('a query reads, and suspends', async () => {
  const { result } = await mountAlone(() => [
    useFetch(post(0)).data,
    useSuspenseFetch(post(1)).data,
  ])
  await until(() => expect(result.current?.map((data) => data?.title)).toEqual(['a', 'b']))
  expect(requests).toHaveLength(2)
})

test('a request that nobody waits for is aborted', async () => {
  const { unmount } = await mountAlone(() => useFetch(post(9)))
  await until(() => expect(requests).toHaveLength(1))
  unmount()
  await until(() => expect(requests[0].aborted).toBe(true))
})

test("a list pages, and a write invalidates it by its operation's key", async () => {
  const { result } = await mountAlone(() => ({
    ...useInfiniteFetch(
      toList({
        ...generated.listPostsInfiniteOptions(),
        initialPageParam: 0,
        getNextPageParam: (page) => page.next,
      }),
    ),
    add: useMutation({
      ...toMutation(generated.addPostMutation()),
      invalidates: [{ like: generated.listPostsQueryKey() }],
    }),
  }))
  await until(() => expect(titlesOf(result.current.pages)).toBe('ab'))
  await act(() => result.current.fetchNext())
  expect(titlesOf(result.current.pages)).toBe('ab c')
  await act(() => result.current.add.mutateAsync({ body: { title: 'd' } }))
  await until(() => expect(titlesOf(result.current.pages)).toBe('ab cd'))
})

test('the body that the client throws is an Error with its fields', async () => {
  const { result } = await mountAlone(() => useMutation(toMutation(generated.addPostMutation())))
  await act(() => result.current.mutate({ body: { title: '' } }))
  expect(result.current.error).toBeInstanceOf(Error)
  expect(result.current.error).toMatchObject({ message: 'Too short', field: 'title' })
})

// The types are the same on every version of React.
test.skipIf(process.env.REACT_VERSION)(
  'the types are inferred',
  async () => {
    const { stdout } = await run('typescript/bin/tsc', '-p .').catch((failure) => failure)
    expect(stdout).toBe('')
  },
  120_000,
)
