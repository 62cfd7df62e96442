import { StrictMode } from 'react'
import { createClient, useInfiniteFetch } from 'react-freshet'
import { asRendered, mount, step } from '../support/mount'

/** Mounts a list whose page requests wait in `calls` until the test answers them. */
export function mountList(overrides = {}, { options, clientOptions, before } = {}) {
  const client = createClient({ retry: 0, ...clientOptions })
  const calls = []
  const listOf = (topic) => ({
    key: ['feed', topic],
    initial: 1,
    page: (cursor) => ({
      key: ['posts', topic, cursor],
      tags: ['post'],
      fn: ({ signal }) =>
        new Promise((resolve, reject) => calls.push({ topic, cursor, signal, resolve, reject })),
    }),
    next: (page) => page.next,
    previous: (page) => page.previous,
    ...overrides,
  })
  before?.(client, listOf('a'))

  const shown = []
  function useFeed({ topic }) {
    const result = useInfiniteFetch(topic && listOf(topic), options)
    shown.push({ topic, items: result.pages.flatMap((page) => page.items).join(' ') })
    return result
  }
  const how = { args: [{ topic: 'a' }], read: () => {}, wrapper: StrictMode }
  const hook = asRendered(mount(client, useFeed, how))

  /** Answers the latest request. By default its page holds one item, and has neighbours. */
  const answer = (page = {}, call = calls.at(-1)) => {
    const { topic, cursor, resolve } = call
    const items = [`${topic}${cursor}`]
    return step(() => resolve({ items, next: cursor + 1, previous: cursor - 1, ...page }))
  }
  return {
    ...hook,
    client,
    calls,
    shown,
    list: listOf('a'),
    run: step,
    answer,
    items: () => shown.at(-1).items,
    cursors: () => calls.map((call) => call.cursor),
    async loadPages(count) {
      await answer()
      for (let loaded = 1; loaded < count; loaded++) {
        await step(hook.result.current.fetchNext)
        await answer()
      }
    },
  }
}
