import { ParseError, type Exchange } from '../http'

/** The option that bounds what a stream may make a client hold. */
export interface SizeLimit {
  /** The largest line, event or message that is accepted. Default 16 MiB. */
  maxMessageBytes?: number
}

/** The limit in force. */
export function limitOf({ maxMessageBytes = 16 * 2 ** 20 }: SizeLimit): number {
  return maxMessageBytes
}

/** Throws if a message, or what has come of it so far, is too large. */
export function checkSize(size: number, limit: number, { label }: Exchange): void {
  if (size <= limit) return
  throw new ParseError(`${label}: a message is larger than maxMessageBytes (${limit})`)
}

/** A message's JSON as a value, by the client's `parse`. `more` ends the error's message. */
export function parseJson(text: string, { config, label }: Exchange, more = ''): unknown {
  try {
    return (config.parse ?? JSON.parse)(text)
  } catch (cause) {
    const reason = (cause as Error | undefined)?.message
    throw new ParseError(`${label}: a message is not JSON (${reason})${more}`, { cause })
  }
}

/** What to add to that error where the source can read text. */
export const TRY_TEXT = "; to read text, set as: 'text'"
