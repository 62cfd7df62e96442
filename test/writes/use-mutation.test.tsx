import { fireEvent, render, screen } from '@testing-library/react'
import * as React from 'react'
import { renderToString } from 'react-dom/server'
import {
  FetchProvider,
  useFetch,
  useInfiniteFetch,
  useMutation,
  usePendingMutations,
} from 'react-freshet'
import { expect, test, vi } from 'vitest'
import { isBefore19, manualApi, renderWith, step } from '../react/helpers'
import { mount } from '../support/mount'

function setUp(more?) {
  const api = manualApi()
  const sends = []
  const fn = (variables, { signal }) =>
    new Promise((resolve, reject) => sends.push({ variables, signal, resolve, reject }))
  return { ...api, sends, definition: { fn, ...more } }
}
const read = ({ pending, data, error, variables }) => [pending, data, error?.message, variables]
const mountMutation = ({ client, definition }, how?) =>
  mount(client, useMutation, { args: [definition], read, ...how })

test('the result follows a write, and mutate resolves with nothing however it ends', async () => {
  const world = setUp()
  const hook = mountMutation(world, { wrapper: React.StrictMode })
  const calls = []
  expect(hook.now()).toEqual([false, undefined, undefined, undefined])
  await step(() => calls.push(hook.result.mutate('a')))
  expect(hook.now()).toEqual([true, undefined, undefined, 'a'])
  await step(() => world.sends[0].resolve('A'))
  expect(hook.now()).toEqual([false, 'A', undefined, 'a'])
  await step(() => calls.push(hook.result.mutate('b')))
  expect(hook.now()).toEqual([true, undefined, undefined, 'b'])
  await step(() => world.sends[1].reject('No'))
  expect(hook.now()).toEqual([false, undefined, 'No', 'b'])
  expect(await Promise.all(calls)).toEqual([undefined, undefined])
  expect(world.sends).toHaveLength(2)
})

test('mutateAsync resolves with the result, or rejects', async () => {
  const world = setUp()
  const hook = mountMutation(world)
  let outcomes
  await step(() => (outcomes = Promise.allSettled([1, 2].map(hook.result.mutateAsync))))
  await step(() => (world.sends[0].resolve('A'), world.sends[1].reject(new Error('No'))))
  expect(await outcomes).toMatchObject([{ value: 'A' }, { reason: { message: 'No' } }])
})

test.each([
  [0, 1],
  [1, 0],
])('it is pending until all calls end, and shows the latest: %i, %i', async (first, second) => {
  const world = setUp()
  const hook = mountMutation(world)
  await step(() => [0, 1].forEach((n) => hook.result.mutate(n)))
  await step(() => world.sends[first].resolve(`result ${first}`))
  expect(hook.result.pending).toBe(true)
  await step(() => world.sends[second].resolve(`result ${second}`))
  expect(hook.now()).toEqual([false, 'result 1', undefined, 1])
})

test('reset forgets a call, which still goes on', async () => {
  const world = setUp({ onSuccess: vi.fn() })
  const hook = mountMutation(world)
  await step(() => hook.result.mutate('a'))
  await step(hook.result.reset)
  await step(() => world.sends[0].resolve('A'))
  expect(hook.now()).toEqual([false, undefined, undefined, undefined])
  expect(world.definition.onSuccess).toHaveBeenCalledWith('A', 'a')
})

test('its functions are stable, and a call uses the newest definition', async () => {
  const hook = mountMutation(setUp({ fn: () => 'old' }))
  const { mutate, mutateAsync, reset } = hook.result
  await hook.update({ fn: () => 'new' })
  await step(mutate)
  expect(hook.result).toMatchObject({ mutate, mutateAsync, reset, data: 'new' })
})

test('unmounting loses neither the write, nor its edit, nor its callbacks', async () => {
  const optimistic = (n, update) => update('/n', () => n)
  const world = setUp({ optimistic, queue: 'q', onSuccess: vi.fn(), onError: vi.fn() })
  world.client.set('/n', 0)
  const hook = mountMutation(world)
  await step(() => [1, 2].forEach((n) => hook.result.mutate(n)))
  await hook.unmount()
  expect([world.client.get('/n'), world.sends[0].signal.aborted]).toEqual([2, false])
  await step(() => world.sends[0].resolve('A'))
  await step(() => world.sends[1].reject(new Error('No')))
  expect(world.client.get('/n')).toBe(1)
  expect(world.definition.onSuccess).toHaveBeenCalledWith('A', 1)
  expect(world.definition.onError).toHaveBeenCalledWith(new Error('No'), 2)
})

test.skipIf(!React.Activity)('a write that ends under a hidden Activity shows later', async () => {
  const { client, definition, sends } = setUp({ onSuccess: vi.fn() })
  function Save() {
    const { mutate, pending, data } = useMutation(definition)
    return <button onClick={() => mutate()}>{pending ? 'saving' : (data ?? 'save')}</button>
  }
  const tree = (mode) => (
    <React.Activity mode={mode}>
      <Save />
    </React.Activity>
  )
  const page = renderWith(client, tree('visible'))
  await step(() => fireEvent.click(screen.getByText('save')))
  await page.show(tree('hidden'))
  await step(() => sends[0].resolve('saved'))
  expect(definition.onSuccess).toHaveBeenCalledOnce()
  await page.show(tree('visible'))
  expect(page.text()).toBe('saved')
})

test.skipIf(isBefore19)('pending and the edit show during a form action', async () => {
  const { client, definition, sends, q, answer } = setUp()
  function Form() {
    const { data } = useFetch(q('title'))
    const save = useMutation({
      ...definition,
      optimistic: (form, update) => update(q('title'), () => form.get('title')),
    })
    return (
      <form action={save.mutate}>
        <input name="title" defaultValue="new" />
        <button>{`${data} ${save.pending ? 'saving' : 'idle'}`}</button>
      </form>
    )
  }
  const page = renderWith(client, <Form />)
  await answer('title', 'old')
  await step(() => fireEvent.click(screen.getByRole('button')))
  expect(page.text()).toBe('new saving')
  await step(() => sends[0].reject(new Error('No')))
  expect(page.text()).toBe('old idle')
})

test('usePendingMutations lists the writes under way or queued, until clear', async () => {
  const world = setUp({ name: 'save', queue: 'q' })
  const hook = mountMutation(world)
  const list = mount(world.client, usePendingMutations, {
    read: (writes) => writes.map(({ name, variables }) => `${name} ${variables}`),
  })
  await step(() => [1, 2].forEach((n) => hook.result.mutate(n)))
  await step(() => world.client.set('/other', 1))
  await step(() => world.sends[0].resolve())
  await step(world.client.clear)
  expect(list.renders).toEqual([[], ['save 1', 'save 2'], ['save 2'], []])
})

test('another client gets nothing of the last one: no result, and no late call', async () => {
  const [first, second] = [setUp(), setUp()]
  const shown = []
  const mutates = []
  function Saver() {
    const { data, mutate } = useMutation(first.definition)
    shown.push(data)
    mutates.push(mutate)
    return null
  }
  const appOf = ({ client }) => (
    <FetchProvider client={client}>
      <Saver />
    </FetchProvider>
  )
  const { rerender } = render(appOf(first))
  await step(() => mutates[0]('draft'))
  await step(() => first.sends[0].resolve('hers'))
  expect(shown.splice(0)).toContain('hers')

  const onEvent = vi.fn()
  second.client.subscribe(onEvent)
  rerender(appOf(second))
  await step(() => mutates[0]('late draft'))
  expect([shown, onEvent.mock.calls]).toEqual([[undefined], []])
})

test('both hooks render to a string', () => {
  const { client, definition } = setUp()
  const Status = () => `${useMutation(definition).pending} ${usePendingMutations().length}`
  const page = (
    <FetchProvider client={client}>
      <Status />
    </FetchProvider>
  )
  expect(renderToString(page)).toBe('false 0')
})

test('a page that was asked for before a write succeeded is asked for again', async () => {
  const world = setUp()
  const feed = { key: ['feed'], initial: 1, page: world.q, next: (_, page) => page + 1 }
  world.definition.optimistic = (gone, update) =>
    update(feed, ({ pages, cursors }) => ({
      pages: pages.map((page) => page.filter((item) => item !== gone)),
      cursors,
    }))
  const list = mount(world.client, useInfiniteFetch, {
    args: [feed],
    read: ({ pages }) => pages.flat().join(''),
  })
  const hook = mountMutation(world)
  await world.answer(1, ['a'])
  await step(() => hook.result.mutate('b'))
  await step(list.result.fetchNext)
  const early = world.last(2)
  await step(() => world.sends[0].resolve())
  await step(() => early.resolve(['b', 'c']))
  await world.answer(2, ['c'])
  expect(list.now()).toBe('ac')
})

test('update addresses an infinite list, and a page that loads meanwhile loses no edit', async () => {
  const world = setUp()
  const feed = { key: ['feed'], initial: 1, page: world.q, next: (_, page) => page + 1 }
  world.definition.optimistic = (item, update) =>
    update(feed, ({ pages: [first, ...rest], cursors }) => ({
      pages: [[item, ...first], ...rest],
      cursors,
    }))
  const list = mount(world.client, useInfiniteFetch, {
    args: [feed],
    read: ({ pages }) => pages.flat().join(''),
  })
  const hook = mountMutation(world)
  await world.answer(1, ['a'])
  await step(() => ['x', 'y'].forEach((item) => hook.result.mutate(item)))
  await step(list.result.fetchNext)
  expect(list.now()).toBe('yxa')
  await step(() => (world.sends[0].reject(new Error('No')), world.sends[1].resolve()))
  await world.answer(1, ['y', 'a'])
  await world.answer(2, ['b'])
  expect(list.now()).toBe('yab')
})
