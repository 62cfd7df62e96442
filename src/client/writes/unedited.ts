import type { Entry } from '../../cache/model'

/** An entry's base without the edits that were merged into it, if nothing else has changed it since. */
export function uneditedOf({ base, merged }: Entry): unknown {
  return merged && merged.after === base ? merged.before : base
}
