import { asyncIteratorOf } from '../http'
import type { Messages } from './types'

function iteratorOf<T>(messages: Messages<T>): AsyncIterator<T> {
  if (!('getReader' in messages)) return asyncIteratorOf<T>(messages)!.call(messages)
  // Safari cannot iterate a ReadableStream, and elsewhere its iterator's `return` waits for a chunk.
  const reader = messages.getReader()
  return {
    next: () => reader.read() as Promise<IteratorResult<T>>,
    return: async () => ({ done: true, value: await reader.cancel() }),
  }
}

/** Yields what `messages` does. It is closed as soon as `signal` aborts, even while it is silent. */
export async function* consume<T>(messages: Messages<T>, signal: AbortSignal): AsyncGenerator<T> {
  const iterator = iteratorOf(messages)
  let isClosed = false
  const close = (): void => {
    if (isClosed) return
    isClosed = true
    // Nobody is left to tell if the clean-up fails.
    new Promise((resolve) => resolve(iterator.return?.())).catch(() => {})
  }
  signal.addEventListener('abort', close)
  try {
    while (!signal.aborted) {
      const step = await iterator.next()
      if (step.done) {
        isClosed = true
        return
      }
      yield step.value
    }
  } finally {
    signal.removeEventListener('abort', close)
    close()
  }
}
