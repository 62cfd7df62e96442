import { waitFor } from '@testing-library/react'
import { Profiler, startTransition, useState } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { createClient, FetchProvider, useFetch } from 'react-freshet'
import { expect, onTestFinished, test, vi } from 'vitest'

const CELLS = [0, 1, 2, 3, 4]

/** Blocks for longer than the 5 ms after which React yields. */
function outlastTimeSlice() {
  const end = performance.now() + 8
  while (performance.now() < end);
}

/**
 * Shows `from` in some cells, then `to` in a transition, and changes `to` while React has yielded
 * halfway through the cells. Gives the distinct texts of each commit.
 */
async function commitsOf(useRead, from, to, change) {
  vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', false)
  const client = createClient({ staleTime: Infinity })
  for (const name of ['first', 'second']) client.set(queryOf(name), `${name} old`)
  const container = document.createElement('div')
  const commits = []
  const rendered = []
  let renderedAtChange
  let show

  function Cell({ name, position }) {
    const text = useRead(name, client)
    if (name === to && rendered.push(position) === 2) {
      queueMicrotask(() => {
        renderedAtChange = rendered.length
        change(client, queryOf(to))
      })
    }
    outlastTimeSlice()
    return <p>{text}</p>
  }
  function App() {
    const [name, setName] = useState(from)
    show = setName
    return name && CELLS.map((position) => <Cell key={position} {...{ name, position }} />)
  }
  const onCommit = () => commits.push([...new Set([...container.children].map((p) => p.innerHTML))])

  const root = createRoot(container)
  onTestFinished(() => root.unmount())
  flushSync(() =>
    root.render(
      <FetchProvider client={client}>
        <Profiler id="cells" onRender={onCommit}>
          <App />
        </Profiler>
      </FetchProvider>,
    ),
  )
  startTransition(() => show(to))
  await waitFor(() => expect(commits.at(-1)).toContain(`${to} new`), { timeout: 15_000 })
  expect(renderedAtChange).toBeLessThan(CELLS.length)
  return commits
}

const queryOf = (name) => ({ key: [name], fn: () => `${name} new` })
const useText = (name) => useFetch(queryOf(name)).data ?? 'nothing'
const isTorn = (texts) => texts.length > 1

const CHANGES = {
  set: (client, query) => client.set(query, query.fn()),
  reload: (client, query) => client.prefetch(query, { staleTime: 0 }),
  clear: (client) => client.clear(),
}

test.each(
  Object.keys(CHANGES).flatMap((change) => [
    [change, 'mounts its readers', undefined],
    [change, 'changes their key', 'first'],
  ]),
)('no commit tears on a %s during a transition that %s', async (change, _, from) => {
  expect((await commitsOf(useText, from, 'second', CHANGES[change])).filter(isTorn)).toEqual([])
})

test('the same transition does tear for components that read the cache without the hook', async () => {
  const readBare = (name, client) => client.get(queryOf(name))
  expect((await commitsOf(readBare, undefined, 'second', CHANGES.set)).some(isTorn)).toBe(true)
})
