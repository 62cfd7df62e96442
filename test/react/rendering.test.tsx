import { fireEvent, screen } from '@testing-library/react'
import { memo, useState } from 'react'
import { useFetch } from 'react-freshet'
import { expect, test } from 'vitest'
import { manualApi, mountFetch, renderWith, step } from './helpers'

const click = () => step(() => fireEvent.click(screen.getByRole('button')))

test('a component renders again only when a field that it reads has changed', async () => {
  const { client, q, answer } = manualApi()
  const reading = (field) =>
    mountFetch(client, q('a'), undefined, { read: (result) => result[field] })
  const [data, fetching, status, refetch] = ['data', 'fetching', 'status', 'refetch'].map(reading)
  await answer('a', { n: 1 })
  await step(client.invalidate)
  await answer('a', { n: 1 })
  await step(() => client.set(q('a'), { n: 2 }))
  expect(data.renders).toEqual([undefined, { n: 1 }, { n: 2 }])
  expect(fetching.renders).toEqual([true, false, true, false])
  expect(status.renders).toEqual(['loading', 'success'])
  expect(refetch.renders).toHaveLength(1)
})

test('a result keeps its identity when its parent renders', async () => {
  const { client, q, answer } = manualApi()
  const hook = mountFetch(client, q('a'), {})
  await answer('a', 'A')
  const { result } = hook
  await hook.update(q('a'), {})
  expect(hook.result).toBe(result)
})

test('a spread result has every field, and follows them all', async () => {
  const { client, q, answer } = manualApi()
  const hook = mountFetch(client, q('a'), undefined, {
    read: ({ data, ...rest }) => ({ ...rest, user: data }),
  })
  await answer('a', 'A')
  await step(client.invalidate)
  expect(Object.keys(hook.now()).sort().join(' ')).toBe(
    'cancel error failures fetching isPlaceholder loading paused refetch stale status updatedAt user',
  )
  expect(hook.now()).toMatchObject({ user: 'A', fetching: true })
})

test('a field first read in an event handler is current, though it caused no render', async () => {
  const { client, q, answer } = manualApi()
  const log = []
  function Button() {
    const result = useFetch(q('a'))
    log.push('render')
    return <button onClick={() => log.push(result.data)} />
  }
  renderWith(client, <Button />)
  await answer('a', 'A')
  await click()
  expect(log).toEqual(['render', 'A'])
})

test('a memoised child follows the fields that it reads, also one that it reads late', async () => {
  const { client, q, answer } = manualApi()
  const renders = []
  const Child = memo(function Child({ result }) {
    const [isOpen, setOpen] = useState(false)
    renders.push(isOpen ? result.data : result.status)
    return <button onClick={() => setOpen(true)} />
  })
  const Parent = () => <Child result={useFetch(q('a'))} />
  const page = renderWith(client, <Parent />)
  await answer('a', 'A')
  await page.show(<Parent />)
  await step(() => client.set(q('a'), 'B'))
  await click()
  await step(() => client.set(q('a'), 'C'))
  expect(renders).toEqual(['loading', 'success', 'B', 'C'])
})
