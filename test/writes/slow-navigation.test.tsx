// On real timers and outside act(), where React renders a transition in slices.
import { act, render, screen } from '@testing-library/react'
import { startTransition, StrictMode, useState } from 'react'
import { createClient, FetchProvider, useFetch, useMutation } from 'react-freshet'
import { expect, test } from 'vitest'

const shown = (text) => screen.findByText(text, {}, { timeout: 10_000 })
const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms)

function SlowRow() {
  block(5)
  return null
}

/** Deletes a cart from its page. `onSuccess` is given the function that leaves for a slow one. */
async function deleteCart(onSuccess) {
  const methods = []
  const fetch = async (_, { method }) => {
    methods.push(method)
    return Response.json(methods.includes('DELETE') ? 'Empty' : 'Full')
  }
  let remove
  function Cart({ leave }) {
    const request = () => ({ url: '/cart', method: 'DELETE' })
    remove = useMutation({ request, onSuccess: () => onSuccess(leave) }).mutate
    return useFetch('/cart').data
  }
  function App() {
    const [hasLeft, setLeft] = useState(false)
    if (!hasLeft) return <Cart leave={() => startTransition(() => setLeft(true))} />
    return ['Shop', Array.from({ length: 20 }, (_, key) => <SlowRow key={key} />)]
  }
  render(
    <FetchProvider client={createClient({ baseUrl: 'http://127.0.0.1', fetch })}>
      <App />
    </FetchProvider>,
    { wrapper: StrictMode },
  )
  await shown('Full')
  act(() => void remove())
  return methods
}

test('a page that is slow to leave never asks for what it deleted', async () => {
  const methods = await deleteCart((leave) => leave())
  await shown('Shop')
  expect(methods).toEqual(['GET', 'DELETE'])
})

test('a page that stays reloads it', async () => {
  const methods = await deleteCart(() => {})
  await shown('Empty')
  expect(methods).toEqual(['GET', 'DELETE', 'GET'])
})
