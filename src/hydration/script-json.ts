import { labelOf } from '../cache/graph'
import { readState, type DehydratedEntry, type DehydratedState } from './state'
import { encode } from '../shared/tagged'

/** What could end or nest a script, start an entity, or break a line in older JavaScript. */
const UNSAFE = /[<>&\u2028\u2029]/g

function escape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
}

function tagEntry(entry: DehydratedEntry): object {
  const { key, data } = entry
  try {
    return { ...entry, key: key && encode(key), data: encode(data) }
  } catch (error) {
    throw new TypeError(
      `Cannot write ${labelOf(entry)} into a page: ${(error as Error).message}. ` +
        'Use plain data, or leave it out with dehydrate(client, { include })',
      { cause: error },
    )
  }
}

/**
 * A state as JSON that is safe inside a `<script>`, as its text or as an expression. Dates, Maps,
 * Sets and BigInts come back from `hydrate` as they were. Loads still under way are left out.
 *
 * @example
 * `<script id="state" type="application/json">${toScriptJson(dehydrate(client))}</script>`
 */
export function toScriptJson(state: DehydratedState): string {
  let readable
  try {
    readable = readState(state)
  } catch (error) {
    throw new TypeError(`Cannot write this state: ${(error as Error).message}`, { cause: error })
  }
  const { version, user, createdAt, entries, failed, streamed } = readable
  const json = {
    version,
    user,
    createdAt,
    streamed,
    tagged: true,
    entries: entries.map(tagEntry),
    failed,
  }
  return JSON.stringify(json).replace(UNSAFE, escape)
}
