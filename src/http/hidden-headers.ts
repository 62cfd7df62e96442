import { warn } from '../shared/dev'
import { headerOf } from './read'

/** The headers that a page may read from another origin without being told so. */
const SAFELISTED = /^(cache-control|content-(language|length|type)|expires|last-modified|pragma)$/

/** For development: warns of each wanted header that is missing, and that CORS would hide. */
export function warnOfHiddenHeaders(names: string[], response: Response): void {
  if (response.type !== 'cors') return
  for (const name of names) {
    if (SAFELISTED.test(name) || headerOf(response, name) !== null) continue
    warn(
      `withHeaders names "${name}", which a reply from another origin does not show. ` +
        'If the server sends it, it must also list it in Access-Control-Expose-Headers.',
    )
  }
}
