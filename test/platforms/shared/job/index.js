// The library's main job, as checks that need nothing of a platform but React and `fetch`.
import { bodies } from './bodies.js'
import { createContext } from './context.js'
import { reads } from './reads.js'
import { storage } from './storage.js'
import { streams } from './streams.js'
import { writes } from './writes.js'

export const checks = { ...reads, ...writes, ...bodies, ...streams, ...storage }

/**
 * Runs one check on a platform, which gives:
 * - `origin`, that of the API;
 * - `render(element)`, which returns the function that unmounts it;
 * - `has`, which says whether it has `replyStreams`, `webStorage` and `indexedDB`. The platform
 *   states these, so that a check cannot pass by mistaking what is there.
 */
export async function runCheck(check, platform) {
  const context = createContext(platform)
  try {
    await check(context)
  } finally {
    context.dispose()
  }
}

/** Runs every check, for a platform without a test runner, and posts the results to the API. */
export async function runJob(platform, moreChecks) {
  const results = {}
  for (const [name, check] of Object.entries({ ...checks, ...moreChecks })) {
    let timer
    const late = new Promise((_, reject) => {
      timer = setTimeout(() => reject(new Error('It never finished')), 60_000)
    })
    results[name] = await Promise.race([runCheck(check, platform), late]).then(
      () => 'passed',
      (error) => `${error}\n${error?.stack}`,
    )
    clearTimeout(timer)
  }
  await fetch(`${platform.origin}/results`, { method: 'POST', body: JSON.stringify(results) })
}
