import { expect, waitFor, within } from 'storybook/test'
import type { Demo } from './demo'
import type { LoggedRequest } from './log/request-log'
import type { PathPattern } from './server/paths'

type Queries = ReturnType<typeof within<typeof import('@testing-library/dom').queries>>

/** Queries within one named region of the frame: `Demo`, `Network` or `Request log`. */
export function region(canvas: Pick<Queries, 'getByRole'>, name: string): Queries {
  return within(canvas.getByRole('region', { name }))
}

/** Waits until the requests to a path are exactly in these states, oldest first. */
export async function expectRequests(
  demo: Demo,
  pattern: PathPattern,
  states: LoggedRequest['state'][],
): Promise<void> {
  await waitFor(() => expect(demo.log.states(pattern)).toEqual(states))
}
