import { renderHook, waitFor } from '@testing-library/react'
import { http, HttpResponse } from 'msw'
import { setupServer } from 'msw/node'
import { createClient, FetchProvider, useFetch } from 'react-freshet'
import { describe, expect, onTestFinished, test } from 'vitest'
import { json } from '../support/server'
import { connect, failureOf, passThrough, until } from './helpers'

/** What must hold in each simulated DOM, whose classes are a mix of its own and Node's. */
export function testInDom(options = {}) {
  describe.each([
    ['without middleware', []],
    ['with middleware', [passThrough]],
  ])('%s', (_, middleware) => {
    const start = async (handler) => {
      const server = await connect(handler, { middleware })
      options.visit?.(server.url)
      return server
    }

    test("a hook reads a relative URL from MSW, with the client's headers", async () => {
      const server = setupServer(
        http.get('/api/me', ({ request }) => HttpResponse.json(request.headers.get('x-key'))),
        http.get('/api/gone', () => HttpResponse.json({ message: 'Gone' }, { status: 410 })),
      )
      server.listen({ onUnhandledRequest: 'error' })
      onTestFinished(() => server.close())
      const client = createClient({ baseUrl: '/api', headers: { 'x-key': 'k' }, middleware })
      const { result } = renderHook(() => [useFetch('/me').data, useFetch('/gone').error], {
        wrapper: ({ children }) => <FetchProvider client={client}>{children}</FetchProvider>,
      })
      await waitFor(() => expect(result.current).toMatchObject(['k', { status: 410 }]), {
        timeout: 10_000,
      })
    })

    test('each form of reply is read from a real server', async () => {
      const { client } = await start((_, response) => json(response, 'é'))
      expect(await client.fetch('/a')).toBe('é')
      expect(await client.fetch({ url: '/a', as: 'text' })).toBe('"é"')
      expect((await client.fetch({ url: '/a', as: 'blob' })).size).toBe(4)
      expect((await client.fetch({ url: '/a', as: 'arrayBuffer' })).byteLength).toBe(4)
    })

    test('each form of body arrives', async () => {
      const { client, requests } = await start()
      const form = new FormData()
      form.append('note', options.canSendFiles ? new File(['in a form'], 'a.txt') : 'in a form')
      const bodies = [{ a: 1 }, Uint8Array.of(104, 105), new URLSearchParams('a=1'), form]
      for (const body of bodies) await client.request({ url: '/a', body })
      expect(requests.map(({ body }) => body)).toEqual([
        '{"a":1}',
        'hi',
        'a=1',
        expect.stringContaining('in a form'),
      ])
      expect(requests[3].headers['content-type']).toContain('boundary=')
    })

    test('a cancel closes the socket', async () => {
      const { client, requests } = await start(() => {})
      const failure = failureOf(client.fetch('/a'))
      await until(() => requests.length)
      client.cancel()
      expect((await failure).name).toBe('AbortError')
      await until(() => requests[0].aborted)
    })
  })
}
