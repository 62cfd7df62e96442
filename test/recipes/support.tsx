import { once } from 'node:events'
import { createServer } from 'node:http'
import { configure, fireEvent, render, screen, waitFor } from '@testing-library/react'
import jsonServer from 'json-server'
import { createClient, FetchProvider } from 'react-freshet'
import ts from 'typescript'
import { expect, onTestFinished } from 'vitest'
import { serve } from '../support/server'
import { samplesOf } from './samples'

configure({ asyncUtilTimeout: 10_000 })

/** Runs a sample as it stands on its page, and returns its exports. */
export async function run(page, index = 0) {
  const { outputText } = ts.transpileModule(samplesOf(page)[index], {
    fileName: 'sample.tsx',
    compilerOptions: { module: 'commonjs', target: 'es2022', jsx: 'react-jsx' },
  })
  const modules = {}
  for (const [, name] of outputText.matchAll(/require\("(.*?)"\)/g)) {
    modules[name] = { __esModule: true, ...(await import(/* @vite-ignore */ name)) }
  }
  const exports = {}
  new Function('require', 'exports', outputText)((name) => modules[name], exports)
  return exports
}

export const recipe = (name, index) => run(`docs/recipes/${name}.md`, index)

/** Serves the page's own origin, which is where a sample's `/api` leads. */
export async function serveApi(handler) {
  const running = await serve(handler)
  jsdom.reconfigure({ url: running.url })
  return running
}

/** The same for a server that reads requests itself. Returns the list of what it is asked. */
export async function serveApp(app) {
  const asked = []
  const server = createServer((request, response) => {
    asked.push(`${request.method} ${request.url}`)
    app(request, response)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close().closeAllConnections())
  jsdom.reconfigure({ url: `http://127.0.0.1:${server.address().port}` })
  return asked
}

/** Serves these collections with json-server. jsdom's XHR keeps its first origin, so needs CORS. */
export function serveData(data) {
  const withCors = jsonServer.defaults({ logger: false })
  return serveApp(jsonServer.create().use(withCors).use('/api', jsonServer.router(data)))
}

/** A client for `/api`, and the wrapper that provides it. */
export function provide(client = createClient({ baseUrl: '/api', retryDelay: 1 })) {
  const wrapper = ({ children }) => <FetchProvider client={client}>{children}</FetchProvider>
  return { client, wrapper }
}

export const show = (element, client) => render(element, provide(client))
export const click = (text) => fireEvent.click(screen.getByText(text))
export const type = (label, value) =>
  fireEvent.change(screen.getByLabelText(label), { target: { value } })
export const paragraphs = () => [...document.querySelectorAll('p')].map((p) => p.textContent)
export const shows = (texts) => waitFor(() => expect(paragraphs()).toEqual(texts))
