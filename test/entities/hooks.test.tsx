import { useInfiniteFetch } from 'react-freshet'
import { syncEntities } from 'react-freshet/entities'
import { expect, test } from 'vitest'
import { manualApi, mountFetch, step } from '../react/helpers'
import { mount } from '../support/mount'
import { identify } from './helpers'

const user = (id, name) => ({ id, name })

function setUp() {
  const api = manualApi({ staleTime: Infinity })
  syncEntities(api.client, { identify })
  return api
}

test('only the readers of what has changed render', async () => {
  const { client, q } = setUp()
  client.set(q('users'), [user('u1', 'Ann'), user('u2', 'Bo')])
  client.set(q('bo'), user('u2', 'Bo'))
  const hooks = [
    mountFetch(client, q('users')),
    mountFetch(client, q('users'), { select: (users) => users[1] }),
    mountFetch(client, q('bo')),
  ]
  await step(() => client.set(q('ann'), user('u1', 'Anna')))
  expect(hooks.map(({ renders }) => renders.length)).toEqual([2, 1, 1])
  expect(hooks[0].now()).toContain('Anna')
})

test('the pages of an infinite list stay in step, and one more page is no news of the old', async () => {
  const { client, q, answer } = setUp()
  const feed = { key: ['feed'], initial: 1, page: q, next: (_, page) => page + 1 }
  const list = mount(client, useInfiniteFetch, {
    args: [feed],
    read: ({ pages }) => pages.flat().map(({ name }) => name),
  })
  await answer(1, [user('u1', 'Ann')])
  client.set(q('bo'), user('u2', 'Bo'))
  mountFetch(client, q('ann'))
  await step(list.result.fetchNext)
  await answer(2, [user('u2', 'Bob')])
  await answer('ann', user('u1', 'Anna'))
  expect(list.now()).toEqual(['Anna', 'Bob'])
  expect(client.get(q('bo')).name).toBe('Bob')
})
