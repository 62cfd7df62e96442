import { act, render, renderHook } from '@testing-library/react'
import { FetchProvider, useFetch } from 'react-freshet'
import { tick } from './helpers'

/** Runs `action`, lets `ms` of fake time pass, and lets React render. */
export const step = (action?, ms = 0) =>
  act(async () => {
    action?.()
    await tick(ms)
  })

/** Lets `ms` of fake time pass, and lets React render. */
export const pass = (ms = 0) => step(undefined, ms)

/** Mounts a provider that reads nothing. */
export const mountProvider = (client) => render(<FetchProvider client={client} />)

/** Reads every field but `stale`, which would give the hook a timer of its own. */
function readFields(result) {
  const names = Reflect.ownKeys(result).filter((name) => name !== 'stale')
  return Object.fromEntries(names.map((name) => [name, result[name]]))
}

/** Mounts a hook under a provider. `now` is its latest result. */
export function mountReader(client, query, options?, reactStrictMode = false) {
  const { result, rerender, unmount } = renderHook(
    (props) => readFields(useFetch(props.query, props.options)),
    {
      initialProps: { query, options },
      wrapper: ({ children }) => <FetchProvider client={client}>{children}</FetchProvider>,
      reactStrictMode,
    },
  )
  return {
    get now() {
      return result.current
    },
    change: (query, options?) => rerender({ query, options }),
    unmount,
  }
}
