import { createClient } from 'react-freshet/core'
import { syncEntities } from 'react-freshet/entities'
import { syncTabs } from 'react-freshet/offline'
import { afterEach, expect, test, vi } from 'vitest'
import { gate, holdMessages } from '../offline/stand-ins'

afterEach(() => vi.useRealTimers())

test.each([
  ['newer', ['list', 'user'], { user: 'new', list: 'old' }],
  ['older', ['user', 'list'], { user: 'old', list: 'new' }],
])(
  'the later load wins, when a slow reply meets a field from another tab that is %s',
  async (_, begun, names) => {
    vi.useFakeTimers()
    const deliver = holdMessages()
    const tabs = { user: createClient({ user: false }), list: createClient({ user: false }) }
    for (const client of Object.values(tabs)) {
      syncEntities(client, { identify: ({ id }) => id && `user ${id}` })
      syncTabs(client)
    }
    const replies = { user: gate(), list: gate() }
    for (const name of begun) {
      tabs[name].prefetch({ key: [name], fn: () => replies[name].promise })
      await vi.advanceTimersByTimeAsync(10)
    }
    for (const name of ['user', 'list']) {
      replies[name].resolve([{ id: 1, name: names[name] }])
      await vi.advanceTimersByTimeAsync(10)
      deliver()
      await vi.advanceTimersByTimeAsync(0)
    }
    const seen = Object.values(tabs).map((client) => client.get({ key: ['user'] })[0].name)
    expect(seen).toEqual(['new', 'new'])
  },
)
