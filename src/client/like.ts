// Keys are compared as `hash` wrote them. That text is all that a list keeps of its pages' keys,
// and it can be sent to another tab whatever the key holds.

import { labelOf } from '../cache/graph'
import type { Entry } from '../cache/model'

/** The members of a hashed array or object, by index or by name. */
function membersOf(text: string): Map<number | string, string> {
  const members = new Map<number | string, string>()
  let name: string | undefined
  let member = ''
  let depth = 0
  for (const token of `${text.slice(1, -1)},`.match(/"[^"\\]*(\\.[^"\\]*)*"|\w+|./g)!) {
    if ('[{('.includes(token)) depth++
    if (']})'.includes(token)) depth--
    if (depth || !',:'.includes(token)) member += token
    else {
      if (token === ':') name = member
      else if (member) members.set(name ?? members.size, member)
      member = ''
    }
  }
  return members
}

function contains(whole: string | undefined, part: string): boolean {
  if (whole?.[0] !== part[0] || !/^[[{]/.test(part)) return whole === part
  const members = membersOf(whole!)
  return [...membersOf(part)].every(([name, member]) => contains(members.get(name), member))
}

/** Whether an entry's key, or that of one of its pages, contains a hashed array. */
export function isLike(entry: Entry, pattern: string): boolean {
  return [entry.id, ...(entry.terms ?? [])].some(
    (id) => id[0] === '#' && contains(labelOf({ id }), pattern),
  )
}

/** What every key that contains `pattern` starts with: its elements up to the first object. */
export function prefixOf(pattern: readonly unknown[]): readonly unknown[] {
  if (!Array.isArray(pattern)) throw new TypeError('like must be an array')
  const end = pattern.findIndex((element) => typeof element === 'object')
  return end < 0 ? pattern : pattern.slice(0, end)
}
