import type { FieldCheck, Mutation, MutationResult } from '../writes'
import { useMutationStore } from '../react'
import type { ResultOf, Transfer, TransferResult } from './definition'
import { createTransferStore } from './store'

/**
 * `useMutation` with the progress of the request's body and of the reply. Progress renders at most
 * once a frame.
 *
 * @example
 * const { mutate, upload, cancel } = useTransfer({
 *   request: (file: File) => ({ url: '/files', body: file }),
 * })
 * return <progress value={upload?.loaded} max={upload?.total} />
 */
export function useTransfer<
  Variables = void,
  Result = unknown,
  As extends string = string,
  Field extends PropertyKey = 'url',
>(
  definition: Transfer<Variables, Result, As> & FieldCheck<Variables, Field>,
): TransferResult<Variables, ResultOf<Result, As>>
export function useTransfer(definition: Mutation<unknown>): MutationResult<unknown> {
  if (typeof definition?.request !== 'function') {
    throw new TypeError('useTransfer needs a request function: it cannot see the bytes of an fn')
  }
  return useMutationStore(createTransferStore, definition)
}
