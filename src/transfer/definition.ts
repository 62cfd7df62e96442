import type { Bodies, RequestQuery, Typed } from '../client'
import type { MutationOptions, MutationResult } from '../writes'
import type { Progresses } from './progress'

/** The type of a reply: as its request is typed, else as its `as` says. */
export type ResultOf<Result, As> = unknown extends Result
  ? As extends keyof Bodies
    ? Bodies[As]
    : Result
  : Result

/** What `useTransfer` takes: the definition of a write that has a `request`. */
export interface Transfer<
  Variables = void,
  Result = unknown,
  As extends string = string,
> extends MutationOptions<Variables, ResultOf<Result, As>> {
  /** Makes the request to send. Its method is GET, or POST when it has a body. */
  request: (
    variables: Variables,
  ) => ((string | URL) & Typed<Result>) | (RequestQuery<Result> & { as?: As | undefined })
}

/** What `useTransfer` returns: what `useMutation` does, and the progress of the latest call. */
export interface TransferResult<Variables = void, Result = unknown>
  extends MutationResult<Variables, Result>, Progresses {}
