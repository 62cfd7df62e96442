// Without `act`, which would run a reveal and its effects as one step and so hide the frame between.

import * as React from 'react'
import { createRoot } from 'react-dom/client'
import {
  createClient,
  FetchProvider,
  useDashboard,
  useFetch,
  useInfiniteFetch,
  useMutation,
  useSuspenseFetch,
} from 'react-freshet'
import { useStream } from 'react-freshet/stream'
import { describe, expect, onTestFinished, test, vi } from 'vitest'

let user
const me = { key: ['me'], fn: async () => user }
const list = { key: ['list'], initial: 1, page: () => me, next: () => null }
const inbox = {
  key: ['inbox'],
  async *fn() {
    yield user
    await new Promise(() => {})
  },
}

function useOwnWrite() {
  const { data, mutate } = useMutation({ fn: async () => user })
  React.useEffect(() => void mutate(), [mutate])
  return data
}

const HOOKS = [
  ['useFetch', () => useFetch(me).data],
  ['useFetch with keepPrevious', () => useFetch(me, { keepPrevious: true }).data],
  ['useSuspenseFetch', () => useSuspenseFetch(me).data],
  ['useDashboard', () => useDashboard([me]).sections[0].data],
  ['useInfiniteFetch', () => useInfiniteFetch(list).pages[0]],
  ['useStream', () => useStream(inbox).data],
  ['useMutation', useOwnWrite],
]

describe.skipIf(!React.Activity).each([
  ['clear', undefined, (client) => client.clear()],
  ['setUser', 'ann', (client) => client.setUser('bob')],
])('an <Activity> that is revealed after %s', (_, first, end) => {
  test.each(HOOKS)('shows no frame of the last user from %s', async (_, useName) => {
    vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', false)
    user = 'ann'
    const client = createClient({ user: first })
    const Name = React.memo(function Name() {
      return <p>{useName()}</p>
    })
    const container = document.createElement('div')
    const root = createRoot(container)
    onTestFinished(() => root.unmount())
    const show = (mode) =>
      root.render(
        <FetchProvider client={client}>
          <React.Activity mode={mode}>
            <React.Suspense>
              <Name />
            </React.Suspense>
          </React.Activity>
        </FetchProvider>,
      )
    const visible = () => container.querySelector('p:not([style*=none])')?.textContent
    const until = (text) => expect.poll(visible, { interval: 5, timeout: 10_000 }).toBe(text)

    show('visible')
    await until('ann')
    show('hidden')
    await until(undefined)
    // React disconnects the hidden effects in a task of its own.
    await new Promise((resolve) => setTimeout(resolve, 20))
    user = 'bob'
    end(client)

    // An observer runs after each task that changed the page, which is when a browser may paint.
    const frames = []
    const observer = new MutationObserver(() => frames.push(visible()))
    observer.observe(container, {
      subtree: true,
      attributes: true,
      childList: true,
      characterData: true,
    })
    show('visible')
    await until('bob')
    observer.disconnect()
    expect(frames).not.toContain('ann')
  })
})
