import { act } from '@testing-library/react'
import { createClient, getUser } from 'react-freshet'
import { beforeEach, expect, test, vi } from 'vitest'
import { createBrowser } from '../users/support'
import { settle, setUp } from './support'

beforeEach(() => void vi.useFakeTimers())

async function panelOf(client) {
  const { root } = await setUp(null, { client })
  return () => [...root.querySelectorAll('[aria-label=User] > *')].map((part) => part.textContent)
}

test.each([undefined, false])('no user shows for a client with user: %s', async (user) => {
  expect((await panelOf(createClient({ user })))()).toEqual([])
})

test('the panel follows setUser', async () => {
  const client = createClient({ user: 7 })
  const shown = await panelOf(client)
  expect(shown()).toEqual(['User 7', 'known'])
  act(() => client.setUser(null))
  await settle()
  expect(shown()).toEqual(['Guest', 'known'])
})

test('a user is pending until the app asks the server, which the panel never does', async () => {
  const browser = createBrowser('ann')
  const { client } = browser.open()
  const shown = await panelOf(client)
  await settle(1000)
  expect(shown()).toEqual(['User ', 'pending'])
  getUser(client)
  await settle(1000)
  expect(shown()).toEqual(['User ann', 'known'])
})

test("offline, the device's last user shows as assumed", async () => {
  const browser = createBrowser('ann')
  getUser(browser.open().client)
  await settle(1000)
  browser.setOffline(true)
  const { client } = browser.open()
  const shown = await panelOf(client)
  getUser(client)
  await settle(1000)
  expect(shown()).toEqual(['User ann', 'assumed'])
  browser.setOffline(false)
  await settle(5000)
  expect(shown()).toEqual(['User ann', 'known'])
})
