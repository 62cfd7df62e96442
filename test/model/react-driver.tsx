import { Fragment, StrictMode, useLayoutEffect } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { FetchProvider, useFetch } from 'react-freshet'
import { withDownstream } from './world'

/**
 * Mounted readers as components. Outside `act`, so that React renders when it would in an app,
 * between the cache's own promise callbacks.
 */
export function createReactDriver({ client, slots, queries, ledger, check }, isStrict) {
  const root = createRoot(document.createElement('div'))
  const Mode = isStrict ? StrictMode : Fragment
  const committed = new Map()

  function Reader({ slot, name, options }) {
    // Written inline, as users do.
    const { data, error, status, loading, fetching, paused, refetch } = useFetch(
      { ...queries[name] },
      { ...options },
    )
    useLayoutEffect(() => {
      committed.set(slot, { data, error, loading, fetching, paused, refetch })
      check(!data || data.name === name, `${name} rendered the data of ${data?.name}`)
      check(!data || data.stamp >= ledger.of[name].floor, `${name} rendered superseded data`)
      const failed = error?.origin?.name
      check(!failed || withDownstream(failed).includes(name), `${name} rendered ${error}`)
      const expected = error ? 'error' : data ? 'success' : loading ? 'loading' : 'idle'
      check(status === expected, `${name} rendered the status ${status}, not ${expected}`)
    })
    return null
  }

  const render = () =>
    flushSync(() =>
      root.render(
        <Mode>
          <FetchProvider client={client}>
            {slots.map((reader, slot) => reader && <Reader key={slot} slot={slot} {...reader} />)}
          </FetchProvider>
        </Mode>,
      ),
    )

  render()
  return {
    show: render,
    read: (slot) => committed.get(slot),
    refetch: (slot) => committed.get(slot).refetch(),
    dispose: () => root.unmount(),
  }
}
