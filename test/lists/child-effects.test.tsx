import { useEffect, useLayoutEffect } from 'react'
import { createRoot } from 'react-dom/client'
import { createClient, FetchProvider, useInfiniteFetch } from 'react-freshet'
import { expect, onTestFinished, test, vi } from 'vitest'

test.each([
  ['effect', useEffect],
  ['layout effect', useLayoutEffect],
])("fetchNext from a child's %s pages the list that was just rendered", async (_, useAnEffect) => {
  const client = createClient({ staleTime: Infinity })
  const asked = []
  const listOf = (topic) => ({
    key: ['feed', topic],
    initial: 1,
    page: (cursor) => ({ key: ['posts', topic, cursor], fn: () => asked.push(topic + cursor) }),
    next: (_, cursor) => cursor + 1,
  })
  function Sentinel({ topic, fetchNext }) {
    useAnEffect(() => void fetchNext(), [topic, fetchNext])
    return null
  }
  function Feed({ topic }) {
    return <Sentinel topic={topic} fetchNext={useInfiniteFetch(listOf(topic)).fetchNext} />
  }
  for (const topic of 'ab') client.set(listOf(topic), { pages: [`${topic}1`], cursors: [1] })

  // `act` would run both kinds of effect in one go. A browser paints between them.
  vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', false)
  const root = createRoot(document.createElement('div'))
  onTestFinished(() => root.unmount())
  for (const topic of 'ab') {
    root.render(
      <FetchProvider client={client}>
        <Feed topic={topic} />
      </FetchProvider>,
    )
    await expect.poll(() => asked, { timeout: 5000 }).toContain(`${topic}2`)
  }
  expect(asked).toEqual(['a2', 'b2'])
})
