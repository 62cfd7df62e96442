import { http, type AnyHandler } from 'msw'
import { setupWorker, type SetupWorker } from 'msw/browser'
import type { Network } from './network'
import { apiPath, isApiUrl } from './paths'
import { problem } from './problem'

let started: Promise<SetupWorker> | undefined

async function startWorker(): Promise<SetupWorker> {
  const worker = setupWorker()
  await worker.start({
    quiet: true,
    onUnhandledRequest: 'bypass',
    // Relative, so that the static build works under any path.
    serviceWorker: { url: './mockServiceWorker.js' },
  })
  return worker
}

function isForApi({ request }: { request: Request }): boolean {
  return isApiUrl(request.url)
}

/** Makes these handlers the whole demo API, behind the network's latency and failures. */
export async function serve(handlers: AnyHandler[], network: Network): Promise<void> {
  const worker = await (started ??= startWorker())
  worker.resetHandlers(
    http.all(isForApi, ({ request }) => network.carry(apiPath(request.url))),
    ...handlers,
    http.all(isForApi, () => problem(404, 'The demo API has no such route.')),
  )
}
