import { fireEvent, screen } from '@testing-library/react'
import { usePrefetch } from 'react-freshet/router'
import { expect, test } from 'vitest'
import { manualApi, mount, step } from '../suspense/helpers'

const Link = ({ query }) => <a href="/a" {...usePrefetch(query)} />

test.each(['mouseEnter', 'focus', 'touchStart'])('%s loads the query once', async (type) => {
  const { client, q, names, answer } = manualApi({ staleTime: 60_000 })
  const fire = () => step(() => fireEvent[type](screen.getByRole('link')))
  await mount(client, <Link query={q('a')} />)
  expect(names()).toEqual([])
  await fire()
  await fire()
  await answer('a', 'A')
  await fire()
  expect([client.get(q('a')), names()]).toEqual(['A', ['a']])
})

test('an idle query loads nothing, and a link loads the query that it has now', async () => {
  const errors = []
  const { client, q, names } = manualApi({ onError: (error) => errors.push(error) })
  const page = await mount(client, <Link query={null} />)
  await step(() => fireEvent.focus(screen.getByRole('link')))
  await page.show(<Link query={q('b')} />)
  await step(() => fireEvent.focus(screen.getByRole('link')))
  expect([names(), errors]).toEqual([['b'], []])
})

test('a list is loaded as deep as asked', async () => {
  const { client, q, answer } = manualApi()
  const feed = { key: ['feed'], initial: 'a', page: q, next: () => 'b' }
  const FeedLink = () => <a href="/a" {...usePrefetch(feed, { pages: 2 })} />
  await mount(client, <FeedLink />)
  await step(() => fireEvent.focus(screen.getByRole('link')))
  await answer('a', 'A')
  await answer('b', 'B')
  expect(client.get(feed).pages).toEqual(['A', 'B'])
})
