import type { Middleware } from 'react-freshet'
import { circuitBreaker } from 'react-freshet/middleware'

/** For `createClient({ middleware })`. */
export function createMiddleware(): Middleware[] {
  return [circuitBreaker({ threshold: 3, cooldown: 4000 })]
}
