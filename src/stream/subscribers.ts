// The hooks that read one stream, and the calls of their callbacks.

import { guard, report, type Cache } from '../cache'
import type { Source } from './source'
import type { MessageInfo, UseStreamOptions } from './types'

/** What a subscriber has made of the messages so far. An `error` is what its `reduce` threw. */
export interface Fold {
  readonly data: unknown
  readonly error?: Error
}

/** A hook that reads a channel. */
export interface StreamSubscriber {
  readonly source: Source | undefined
  readonly options: UseStreamOptions | undefined
  readonly folded: Fold | undefined
  fold(message: unknown, info: MessageInfo): void
  recover(): void
  reset(): void
  publish(): void
}

/** One of the source's callbacks, from the first subscriber whose source has it. */
export function callbackOf<Name extends 'onOpen' | 'onMessage'>(
  subscribers: Iterable<StreamSubscriber>,
  name: Name,
): Source['options'][Name] {
  for (const { source } of subscribers) if (source?.options[name]) return source.options[name]
  return undefined
}

/** Whether a subscriber or its source has an `onMessage`. */
export function listens({ options, source }: StreamSubscriber): boolean {
  return !!(options?.onMessage ?? source?.options.onMessage)
}

/** Runs a user's callback, and reports what it throws, now or later. */
export function callBack(cache: Cache, callback: () => unknown): void {
  const result = guard(cache, callback) as Partial<Promise<unknown>> | undefined
  result?.catch?.((error: unknown) => report(cache, error, { kind: 'callback' }))
}
