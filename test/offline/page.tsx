// The bare page, and components that tests can mount in it.

import { StrictMode, useSyncExternalStore } from 'react'
import { flushSync } from 'react-dom'
import { createRoot, hydrateRoot } from 'react-dom/client'
import {
  FetchProvider,
  useFetch,
  useInfiniteFetch,
  useMutation,
  usePendingMutations,
} from 'react-freshet'
import { addNote } from './bare-page'

function Reader({ query, options, id }) {
  const { data, status, paused } = useFetch(query, options)
  return (
    <p id={id} data-status={status} data-paused={paused}>
      {JSON.stringify(data) ?? status}
    </p>
  )
}

function List({ list }) {
  return <button onClick={useInfiniteFetch(list).fetchNext}>More</button>
}

function Composer() {
  const add = useMutation({ ...addNote, onSettled: (result) => calls.push(`settled ${result}`) })
  const unsent = useSyncExternalStore(box.subscribe, box.unsent)
  const pending = usePendingMutations()
  return (
    <>
      <button onClick={() => add.mutate('typed')}>{add.pending ? 'Saving' : 'Save'}</button>
      <output>
        {unsent.length} unsent, {pending.length} pending
      </output>
    </>
  )
}

const provide = (children) => (
  <StrictMode>
    <FetchProvider client={client}>{children}</FetchProvider>
  </StrictMode>
)

function render(children) {
  const root = createRoot(document.body.appendChild(document.createElement('div')))
  flushSync(() => root.render(provide(children)))
  return root
}

Object.assign(window, {
  watch: (query, options, id = 'data') => render(<Reader {...{ query, options, id }} />),
  watchList: (list) => render(<List list={list} />),
  compose: () => render(<Composer />),
  hydrateReader(query, html) {
    const root = document.getElementById('root')
    root.innerHTML = html
    hydrateRoot(root, provide(<Reader query={query} id="data" />), {
      onRecoverableError: (error) => reported.push(`hydration: ${error.message}`),
    })
  },
})
