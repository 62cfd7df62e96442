import { renderToString } from 'react-dom/server'
import { createClient, FetchProvider, useOnline } from 'react-freshet'
import { expect, test, vi } from 'vitest'
import { mount } from '../support/mount'
import { step } from './helpers'

const mountOnline = (client) => mount(client, useOnline, { read: Boolean })

class Source {
  listeners = new Set<() => void>()
  constructor(public isOnline) {}
  get() {
    return this.isOnline
  }
  subscribe(listener) {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }
  set(isOnline) {
    this.isOnline = isOnline
    this.listeners.forEach((listener) => listener())
  }
}

test("follows the browser's events, and renders only for a change", async () => {
  const onLine = vi.spyOn(navigator, 'onLine', 'get')
  const hook = mountOnline(createClient())
  for (const type of ['online', 'offline', 'offline', 'online']) {
    onLine.mockReturnValue(type === 'online')
    await step(() => window.dispatchEvent(new Event(type)))
  }
  expect(hook.renders).toEqual([true, false, true])
})

test("follows the current client's onlineSource, and lets go of it", async () => {
  const [first, second] = [new Source(false), new Source(true)]
  const hook = mountOnline(createClient({ onlineSource: first }))
  await hook.switchClient(createClient({ onlineSource: second }))
  await step(() => second.set(false))
  await hook.unmount()
  expect(hook.renders).toEqual([false, true, false])
  expect([first.listeners.size, second.listeners.size]).toEqual([0, 0])
})

test("is true in a server's render, so that no page is sent with an offline banner", () => {
  const Banner = () => String(useOnline())
  const client = createClient({ onlineSource: new Source(false) })
  expect(
    renderToString(
      <FetchProvider client={client}>
        <Banner />
      </FetchProvider>,
    ),
  ).toBe('true')
})
