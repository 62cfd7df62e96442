import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'

const realFetch = globalThis.fetch
const GROUP_SIZE = 4

export const range = (size) => Array.from({ length: size }, (_, index) => index)
export const valueOf = (id, version = 0) => ({ id, label: `${id}.${version};` })
export const textOf = (ids, version) => ids.map((id) => valueOf(id, version).label).join('')
export const groupOf = (id) => Math.floor(id / GROUP_SIZE)
const urlOf = (id) => `/items/${groupOf(id)}/${id}`

/** Resolves in the next task, without the 4 ms that nested timeouts cost. */
export function nextTask() {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel()
    port1.onmessage = () => resolve(port1.close())
    port2.postMessage(0)
  })
}

/** A `fetch` with no network and no body stream under it, the same for every contender. */
function stubFetch(source) {
  const headers = new Headers({ 'content-type': 'application/json' })
  return async (url) => {
    const value = await source(Number(url.slice(url.lastIndexOf('/') + 1)))
    const text = JSON.stringify(value)
    return {
      ok: true,
      status: 200,
      headers,
      text: async () => text,
      json: async () => JSON.parse(text),
    }
  }
}

/** A fresh instance of a contender, and a hidden root (so no layout) to render it in. */
export function createStage(create, settings) {
  const { source = async (id) => valueOf(id), network, respond, ...options } = settings
  globalThis.fetch = respond ?? (network ? realFetch : stubFetch(source))
  const library = create({ source, urlOf, groupOf, ...options })
  const container = document.body.appendChild(document.createElement('div'))
  container.hidden = true
  const root = createRoot(container)

  function Item({ id }) {
    return <i>{library.useItem(id)?.label}</i>
  }
  const render = (children) =>
    flushSync(() => root.render(<library.Provider>{children}</library.Provider>))

  /** Waits until the page shows `expected`. Returns the time spent on looking. */
  async function until(expected) {
    const deadline = performance.now() + 60_000
    for (let looking = 0; performance.now() < deadline;) {
      await nextTask()
      const before = performance.now()
      const isShown = container.textContent === expected
      looking += performance.now() - before
      if (isShown) return looking
      // Spinning would take a core from the server.
      if (network) await new Promise((resolve) => setTimeout(resolve, 2))
    }
    throw new Error(`The page shows "${container.textContent.slice(0, 60)}", not the result`)
  }

  return {
    library,
    render,
    until,
    renderItems: (ids) => render(ids.map((id, index) => <Item key={index} id={id} />)),
    async seed(ids) {
      for (const id of ids) library.write(id, valueOf(id))
      await nextTask()
    },
    /** The milliseconds from `action` until the page shows `expected`. */
    async time(action, expected) {
      const start = performance.now()
      action()
      const looking = await until(expected)
      return performance.now() - start - looking
    },
    close() {
      root.unmount()
      container.remove()
      library.dispose?.()
    },
  }
}
