// The demo's server is in the page, so no bytes cross a network. This stands in for a slow one.

import type { Demo, DemoServer } from '../../kit'
import { apiPath, isApiUrl } from '../../kit/server/paths'

const STEPS = 40

/** The ends of the parts in which a body crosses the line, each once its time has come. */
export async function* crossing(
  size: number,
  { network, isOn, signal }: DemoServer,
): AsyncGenerator<number> {
  for (let step = 1; step <= STEPS && !signal.aborted;) {
    await network.wait(0.2)
    if (step <= STEPS / 2 || !isOn('stall')) yield Math.round((size * step++) / STEPS)
  }
}

/** Makes the page's uploads slow, and hands them to the demo API, until the story ends. */
export function slowUploads(demo: Demo): void {
  const Original = window.XMLHttpRequest
  demo.signal.addEventListener('abort', () => (window.XMLHttpRequest = Original))

  window.XMLHttpRequest = class extends Original {
    #target: { method: string; url: string } | undefined
    #stop = new AbortController()

    override open(method: string, url: string): void {
      super.open(method, url)
      if (isApiUrl(url)) this.#target = { method, url }
    }

    override async send(body: Blob): Promise<void> {
      if (!this.#target) return super.send(body)
      const { method, url } = this.#target
      const { signal } = this.#stop
      const row = demo.log.start(method, apiPath(url))
      signal.addEventListener('abort', () => demo.log.update(row, { state: 'aborted' }))
      for await (const loaded of crossing(body.size, demo)) {
        if (signal.aborted) return
        const progress = { loaded, total: body.size, lengthComputable: true }
        this.upload.dispatchEvent(new ProgressEvent('progress', progress))
      }
      if (demo.signal.aborted) return

      const reply = await demo.answer(new Request(url, { method, body }))
      const { ok, status, headers } = reply
      demo.log.update(row, { state: ok ? 'done' : 'failed', status })
      const lines = Array.from(headers, ([name, value]) => `${name}: ${value}`).join('\r\n')
      Object.defineProperties(this, {
        status: { value: status },
        response: { value: await reply.blob() },
        getAllResponseHeaders: { value: () => lines },
      })
      this.dispatchEvent(new ProgressEvent('load'))
    }

    override abort(): void {
      this.#stop.abort()
      super.abort()
    }
  }
}
