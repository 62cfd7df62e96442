/** Throws unless two values are the same as JSON. */
export function equal(actual, expected) {
  const [got, wanted] = [JSON.stringify(actual), JSON.stringify(expected)]
  if (got !== wanted) throw new Error(`Expected ${wanted}, got ${got}`)
}

/** Throws unless a value's text matches. */
export function matches(actual, pattern) {
  if (!pattern.test(`${actual}`)) throw new Error(`Expected ${pattern}, got ${actual}`)
}

/** Waits until `read()` gives a value that is `equal` to the expected one. */
export async function becomes(read, expected) {
  const deadline = Date.now() + 20_000
  for (;;) {
    try {
      return equal(await read(), expected)
    } catch (error) {
      if (Date.now() > deadline) throw error
    }
    await new Promise((resolve) => setTimeout(resolve, 10))
  }
}

/** What a promise rejects with. */
export function rejectionOf(promise) {
  return promise.then(
    (value) => Promise.reject(new Error(`Expected a failure, got ${JSON.stringify(value)}`)),
    (error) => error,
  )
}
