// The demo's server is in the page, so no bytes cross a network. This stands in for a slow one.

import type { DemoServer } from '../../kit'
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

/** Makes the page's uploads slow, and logs them, until the story ends. */
export function slowUploads(demo: DemoServer): void {
  const Original = window.XMLHttpRequest
  demo.signal.addEventListener('abort', () => (window.XMLHttpRequest = Original))

  window.XMLHttpRequest = class extends Original {
    #row: number | undefined
    #isAborted = false

    override open(method: string, url: string): void {
      super.open(method, url)
      if (isApiUrl(url)) this.#row = demo.log.start(method, apiPath(url))
    }

    override async send(body: Blob): Promise<void> {
      const row = this.#row
      if (row === undefined) return super.send(body)
      for await (const loaded of crossing(body.size, demo)) {
        if (this.#isAborted) return
        const progress = { loaded, total: body.size, lengthComputable: true }
        this.upload.dispatchEvent(new ProgressEvent('progress', progress))
      }
      this.addEventListener('load', () =>
        demo.log.update(row, { state: this.status < 300 ? 'done' : 'failed', status: this.status }),
      )
      if (!demo.signal.aborted) super.send(body)
    }

    override abort(): void {
      this.#isAborted = true
      if (this.#row !== undefined) demo.log.update(this.#row, { state: 'aborted' })
      super.abort()
    }
  }
}
