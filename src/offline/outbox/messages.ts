import { HttpError } from '../../http'
import { findUncloneable } from '../cloneable'

/** An error in a form that can be sent. A clone of one would lose its name and its fields. */
export interface SentError {
  name: string
  message: string
  status?: number
  body?: unknown
}

/** How a write ended. With neither field, that is not known. */
export interface Outcome<Failure = Error> {
  success?: { result: unknown }
  error?: Failure
}

/** What one tab's outbox tells the others. The channel adds `format`. */
export type OutboxMessage =
  | { type: 'changed' | 'retry' }
  | { type: 'sending'; key: string }
  | { type: 'failed'; key: string; error: SentError }
  | ({ type: 'ended'; key: string } & Outcome<SentError>)

/** What other tabs are told of an error. */
export function packError(error: Error): SentError {
  const { name, message } = error
  if (!(error instanceof HttpError)) return { name, message }
  const { status, body } = error
  return { name, message, status, body: findUncloneable(body) ? undefined : body }
}

/** An error from another tab. Its reply's headers and URL stayed there. */
export function unpackError({ name, message, status, body }: SentError): Error {
  return status
    ? new HttpError(message, { status, body, headers: new Headers(), url: '' })
    : Object.assign(new Error(message), { name })
}

/** The message that a write has ended. */
export function endedMessage(key: string, { success, error }: Outcome): OutboxMessage {
  return {
    type: 'ended',
    key,
    success: findUncloneable(success) ? undefined : success,
    error: error && packError(error),
  }
}
