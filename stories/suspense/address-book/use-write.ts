import { useFetcher, type SubmitOptions, type SubmitTarget } from 'react-router'

interface Write {
  send(target: SubmitTarget, options?: SubmitOptions): void
  isBusy: boolean
  /** Why the last try failed. */
  problem: string | undefined
}

/** A write by a fetcher, whose outcome outlasts a navigation such as a search. */
export function useWrite(): Write {
  const { submit, state, data } = useFetcher<{ problem?: string }>()
  return {
    // With `flushSync`, a button is disabled before the second half of a double click.
    send: (target, options) => void submit(target, { method: 'post', flushSync: true, ...options }),
    isBusy: state !== 'idle',
    problem: state === 'idle' ? data?.problem : undefined,
  }
}
