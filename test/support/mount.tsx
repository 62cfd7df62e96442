import { act, render } from '@testing-library/react'
import { FetchProvider } from 'react-freshet'

/** Runs `change`, and lets React and the client finish all that it began. */
export const step = (change = () => {}) => act(async () => void change())

/** A hook renders only for the fields that were read, and this reads them all. */
const readAll = (result) => ({ ...result })

/**
 * Mounts a component that calls `useHook(...args)` under a provider of `client`, or with `null`
 * under none. `renders` holds what `read` made of the result in every render, committed or not,
 * `now()` is the last of those, and `result` is what the hook last returned.
 *
 * `update(...args)`, `switchClient(client)` and `unmount()` are awaited, as a `step` is.
 * `updateNow` and `unmountNow` return before any promise has run.
 */
export function mount(client, useHook, { args = [], read = readAll, wrapper } = {}) {
  function Probe({ args }) {
    record(useHook(...args))
    return null
  }
  function record(result) {
    hook.result = result
    hook.renders.push(read(result))
  }
  function tree() {
    const probe = <Probe args={args} />
    return client === null ? probe : <FetchProvider client={client}>{probe}</FetchProvider>
  }
  const hook = {
    result: undefined,
    renders: [],
    now: () => hook.renders.at(-1),
    updateNow(...next) {
      args = next
      view.rerender(tree())
    },
    unmountNow: () => view.unmount(),
    update: (...next) => step(() => hook.updateNow(...next)),
    unmount: () => step(hook.unmountNow),
    switchClient(next) {
      client = next
      return hook.update(...args)
    },
  }
  const view = render(tree(), { wrapper })
  return hook
}

/** A mounted hook in the shape that Testing Library's `renderHook` gives, which can be destructured. */
export const asRendered = (hook) => ({
  result: {
    get current() {
      return hook.result
    },
  },
  rerender: hook.updateNow,
  unmount: hook.unmountNow,
})
