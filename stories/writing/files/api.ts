import { http, HttpResponse, type HttpHandler } from 'msw'
import { problem, type DemoServer } from '../../kit'
import { crossing } from './line'

/** A file on the server. One that is made as it is sent has no size. */
export interface StoredFile {
  name: string
  size: number | null
  /** Changes with the file's content. */
  version: number
}

const EXPORT = 'all-readings.csv'

/** Files that can be listed, stored and read. */
export function filesApi(demo: DemoServer): HttpHandler[] {
  const files = new Map([
    ['flood-map.tiff', new Blob([new Uint8Array(4.2e6)])],
    [EXPORT, new Blob(['Cold Ford,0.94\n'.repeat(120_000)])],
  ])
  const versions = new Map<string, number>()
  const versionOf = (name: string): number => versions.get(name) ?? 0
  const sizeOf = (name: string): number | null => (name === EXPORT ? null : files.get(name)!.size)

  function slowly(file: Blob): ReadableStream<Uint8Array> {
    const ends = crossing(file.size, demo)
    let start = 0
    return new ReadableStream({
      async pull(controller) {
        const { done, value: end } = await ends.next()
        if (done) return controller.close()
        controller.enqueue(new Uint8Array(await file.slice(start, (start = end)).arrayBuffer()))
      },
    })
  }

  return [
    http.get('/api/files', () =>
      HttpResponse.json(
        [...files.keys()].map((name) => ({ name, size: sizeOf(name), version: versionOf(name) })),
      ),
    ),
    http.put<{ name: string }>('/api/files/:name', async ({ params, request }) => {
      files.set(params.name, await request.blob())
      versions.set(params.name, versionOf(params.name) + 1)
      return new HttpResponse(null, { status: 204 })
    }),
    http.get<{ name: string }>('/api/files/:name', ({ params }) => {
      const file = files.get(params.name)
      if (!file) return problem(404, 'No such file.')
      const size = sizeOf(params.name)
      return new HttpResponse(slowly(file), {
        headers: size === null ? {} : { 'Content-Length': `${size}` },
      })
    }),
  ]
}
