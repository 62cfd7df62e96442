import { useMutation } from 'react-freshet'
import { expect, test } from 'vitest'
import { pass, step } from '../react/helpers'
import { mount } from '../support/mount'
import { manualServer } from './helpers'

function setUp(more?, options?) {
  const server = manualServer(options)
  const request = ({ id, signal, ...body }) => ({
    url: `/rows/${id}`,
    method: 'PATCH',
    body,
    signal,
  })
  const read = ({ status, error, failed }) => [
    status,
    error?.status,
    failed.map(({ variables, error }) => `${variables.id}: ${error.status}`),
  ]
  const hook = mount(server.client, useMutation, { args: [{ request, ...more }], read })
  return {
    ...server,
    hook,
    call: (...all) => step(() => all.forEach((variables) => hook.result.mutate(variables))),
    async answer(...statuses) {
      for (const status of statuses) {
        const next = server.requests.find(({ isAnswered }) => !isAnswered)
        next.isAnswered = true
        next.reply(status, 'ok')
        await pass(0)
      }
    },
  }
}

test('of four calls the third is refused: they end as an error, and it is listed', async () => {
  const { hook, call, answer } = setUp()
  await call({ id: 1 }, { id: 2 }, { id: 3 }, { id: 4 })
  await answer(200, 200, 403)
  expect(hook.now()).toEqual(['pending', undefined, ['3: 403']])
  const { failed } = hook.result
  await answer(200)
  expect(hook.now()).toEqual(['error', 403, ['3: 403']])
  expect(hook.result.failed).toBe(failed)
})

test('failures are in the order of their calls, until a call overlaps none of them', async () => {
  const { hook, call, answer, requests } = setUp()
  await call({ id: 1 }, { id: 2 })
  requests.reverse()
  await answer(403, 422)
  expect(hook.now()).toEqual(['error', 403, ['1: 422', '2: 403']])
  await call({ id: 1 })
  expect(hook.now()).toEqual(['pending', undefined, []])
})

test('trying a failed call again takes it off the list, though others still run', async () => {
  const { hook, call, answer } = setUp()
  await call({ id: 1 }, { id: 2 }, { id: 3 })
  await answer(403, 403)
  await call(hook.result.failed[0].variables)
  expect(hook.now()).toEqual(['pending', undefined, ['2: 403']])
})

test.each([
  ['has saved its fields', { text: 'b' }, []],
  ['is about other fields', { title: 'b' }, ['1: 422']],
])('after a failure, a success in its queue that %s', async (_, later, failed) => {
  const { hook, call, answer } = setUp()
  await call({ id: 1, text: 'a' }, { id: 1, ...later })
  await answer(422, 200)
  expect(hook.now()).toEqual(['success', undefined, failed])
})

test.each([
  ['reset', ({ hook }) => hook.result.reset()],
  ['a change of user', ({ client }) => client.setUser(2)],
])('%s forgets failures', async (_, forget) => {
  const world = setUp({}, { user: 1 })
  await world.call({ id: 1 })
  await world.answer(422)
  await step(() => forget(world))
  await world.hook.update({ fn() {} })
  expect(world.hook.now()).toEqual(['idle', undefined, []])
})

test("a call that its request's signal aborts leaves the hook idle", async () => {
  const { hook, call } = setUp()
  const controller = new AbortController()
  await call({ id: 1, signal: controller.signal })
  await step(() => controller.abort())
  expect(hook.now()).toEqual(['idle', undefined, []])
})

test("a later success leaves the hook pending while an earlier call's callback runs", async () => {
  const onError = () => new Promise((resolve) => setTimeout(resolve, 100))
  const { hook, call, answer } = setUp({ onError })
  await call({ id: 1, text: 'a' }, { id: 1, text: 'b' })
  await answer(422, 200)
  expect(hook.now()).toEqual(['pending', undefined, []])
  await pass(100)
  expect(hook.now()).toEqual(['success', undefined, []])
})
