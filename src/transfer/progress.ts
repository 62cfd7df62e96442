/** How far a body has got, in bytes. */
export interface Progress {
  loaded: number
  /** `undefined` when the size is not known, as for a chunked or compressed reply. */
  total: number | undefined
}

/** The progress of one attempt, each way. */
export interface Progresses {
  /** How much of the request's body has gone. `undefined` until it starts, and without a body. */
  upload: Progress | undefined
  /** How much of the reply has come. `undefined` until a success begins to arrive. */
  download: Progress | undefined
}

/** Hears of progress, as often as the platform tells of it. */
export type Report = (changes: Partial<Progresses>) => void

/** The progress of a reply of which `loaded` bytes have been decoded. */
export function downloadProgress(loaded: number, headers: Headers): Progress {
  // Content-Length counts compressed bytes. Across origins Content-Encoding is hidden, and only
  // passing the length gives the compression away.
  const isEncoded = (headers.get('content-encoding') ?? 'identity') !== 'identity'
  const length = Number(headers.get('content-length') ?? NaN)
  return { loaded, total: !isEncoded && length >= loaded ? length : undefined }
}

/** Whether a reply with this status may have a body. `new Response` throws if it has one anyway. */
export function allowsBody(status: number): boolean {
  return ![204, 205, 304].includes(status)
}
