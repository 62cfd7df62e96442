import { getResponse, type HttpHandler } from 'msw'
import type { Network } from './network'
import { apiPath } from './paths'
import { problem } from './problem'

/** Answers one request to the demo API. */
export type Server = (request: Request) => Promise<Response>

/**
 * Makes these handlers the whole demo API, behind the network's latency and failures. It runs in
 * the page: a browser may stop a service worker at any time, and another page may unregister it.
 */
export function serve(handlers: HttpHandler[], network: Network): Server {
  return async (request) =>
    (await network.carry(apiPath(request.url))) ??
    (await getResponse(handlers, request)) ??
    problem(404, 'The demo API has no such route.')
}
