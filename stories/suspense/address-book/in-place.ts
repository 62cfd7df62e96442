import {
  data,
  useFetcher,
  type ActionFunction,
  type SubmitOptions,
  type SubmitTarget,
} from 'react-router'

interface Failure {
  detail?: string
}

/** Makes any failure the action's data. Thrown, it would replace the form and what was typed in it. */
export function inPlace(action: ActionFunction): ActionFunction {
  return async (args) => {
    try {
      return await action(args)
    } catch (error) {
      // A reply from the API, or a redirect, comes as a Response.
      if (error instanceof Response) return error
      return data<Failure>({ detail: (error as Error).message }, { status: 503 })
    }
  }
}

interface Write {
  send(target: SubmitTarget, options?: SubmitOptions): void
  isBusy: boolean
  /** Why the last try failed. */
  problem: string | undefined
}

/** A write by a fetcher, whose outcome outlasts a navigation such as a search. */
export function useWrite(): Write {
  const { submit, state, data } = useFetcher<Failure>()
  return {
    // With `flushSync`, a button is disabled before the second half of a double click.
    send: (target, options) => void submit(target, { method: 'post', flushSync: true, ...options }),
    isBusy: state !== 'idle',
    problem: state === 'idle' ? data?.detail : undefined,
  }
}
