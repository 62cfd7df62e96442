import { create } from 'react-test-renderer'
import { runJob } from './job/index.js'
import { equal } from './job/assert.js'
// Written by the test, from the package's `exports`.
import subpaths from './subpaths.js'

const subpathChecks = Object.fromEntries(
  Object.entries(subpaths).map(([name, load]) => [
    `${name} loads`,
    () =>
      equal(
        Object.values(load()).some((value) => typeof value === 'function'),
        true,
      ),
  ]),
)

export function run({ replyStreams }) {
  const platform = {
    origin: API_ORIGIN,
    has: { replyStreams, webStorage: false, indexedDB: false },
    render(element) {
      const root = create(element)
      return () => root.unmount()
    },
  }
  runJob(platform, subpathChecks).catch((error) => bridge.tell('crash', error.stack))
}
