// @vitest-environment jsdom
import { act, createElement } from 'react'
import { createClient, FetchProvider, useInfiniteFetch } from 'react-freshet'
import { expect, test, vi } from 'vitest'

/** React DOM, with the functions that it hands to a bundler's hot-reload runtime as it loads. */
async function loadHotReact() {
  const hot = {}
  vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', true)
  vi.stubGlobal('__REACT_DEVTOOLS_GLOBAL_HOOK__', {
    supportsFiber: true,
    inject: (internals) => void Object.assign(hot, internals),
    onCommitFiberRoot: (_, root) => (hot.root = root),
  })
  const { createRoot } = await import('react-dom/client')
  return { hot, createRoot }
}

test('a list goes on reloading and paging after Fast Refresh', async () => {
  const { hot, createRoot } = await loadHotReact()
  const client = createClient()
  let version = 'old'
  const list = {
    key: ['feed'],
    initial: 1,
    page: (cursor) => ({ key: [cursor], fn: async () => version + cursor }),
    next: (_, cursor) => cursor + 1,
  }
  const [Before, After] = [0, 1].map(
    () =>
      function Feed() {
        const { pages, fetchNext } = useInfiniteFetch(list)
        return createElement('button', { onClick: fetchNext }, pages.join())
      },
  )
  const family = { current: Before }
  hot.setRefreshHandler((type) => ([Before, After].includes(type) ? family : undefined))
  const page = document.createElement('div')
  const app = createElement(FetchProvider, { client }, createElement(Before))
  await act(async () => createRoot(page).render(app))

  family.current = After
  const update = { updatedFamilies: new Set([family]), staleFamilies: new Set() }
  await act(async () => hot.scheduleRefresh(hot.root, update))
  version = 'new'
  await act(() => client.invalidate())
  await act(async () => page.firstChild.click())
  expect(page.textContent).toBe('new1,new2')
})
