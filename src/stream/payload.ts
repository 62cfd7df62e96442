import { ParseError, parseExact, type Exchange } from '../http'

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

/** `checkSize` for text, which counts as its bytes in UTF-8. */
export function checkTextSize(text: string, limit: number, exchange: Exchange): void {
  // A UTF-16 unit takes at most three bytes, so most text needs no counting.
  if (text.length * 3 > limit) checkSize(new TextEncoder().encode(text).length, limit, exchange)
}

/** A message's JSON as a value, by the client's `parse`. `more` ends the error's message. */
export function parseJson(text: string, { config, label }: Exchange, more = ''): unknown {
  try {
    return (config.parse ?? parseExact)(text)
  } catch (cause) {
    const reason = (cause as Error | undefined)?.message
    throw new ParseError(`${label}: a message is not JSON (${reason})${more}`, { cause })
  }
}

/** What to add to that error where the source can read text. */
export const TRY_TEXT = "; to read text, set as: 'text'"
