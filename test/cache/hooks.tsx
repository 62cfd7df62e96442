import { act, render } from '@testing-library/react'
import { FetchProvider, useFetch } from 'react-freshet'
import { mount } from '../support/mount'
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

/** Mounts `useFetch`. `change(query, options)` renders it again, and neither that nor `unmount` waits. */
export function mountReader(client, query, options?, wrapper?) {
  const hook = mount(client, useFetch, { args: [query, options], read: readFields, wrapper })
  return { now: hook.now, change: hook.updateNow, unmount: hook.unmountNow }
}
