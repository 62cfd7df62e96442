import { ndjson, sse, useStream, websocket, type Stream } from 'react-freshet/stream'
import { expectTypeOf } from 'vitest'
import { z } from 'zod'

interface Price {
  value: number
}
declare const isOn: boolean

export function useMessageTypes(): void {
  expectTypeOf(useStream(sse('/a')).data).toBeUnknown()
  expectTypeOf(useStream(sse<Price>('/a')).data).toEqualTypeOf<Price | undefined>()
  expectTypeOf(useStream<Price>(sse('/a')).data).toEqualTypeOf<Price | undefined>()
  expectTypeOf(useStream(isOn && ndjson<Price>('/a')).data).toEqualTypeOf<Price | undefined>()
  expectTypeOf(useStream(sse({ url: '/a', as: 'text' })).data).toEqualTypeOf<string | undefined>()
  const checked = sse({
    url: '/a',
    schema: z.string().transform(Number),
    onMessage: (message) => void expectTypeOf(message).toBeNumber(),
  })
  expectTypeOf(checked).toEqualTypeOf<Stream<number>>()
  const counted = useStream({
    key: ['count'],
    async *fn({ signal }) {
      yield signal.aborted ? 0 : Math.random()
    },
  })
  expectTypeOf(counted.data).toEqualTypeOf<number | undefined>()
}

export function useReducedTypes(): void {
  const prices = sse<Price>('/a')
  expectTypeOf(useStream(prices, { initial: null }).data).toEqualTypeOf<Price | null>()
  const total = useStream(prices, { reduce: (sum, price) => sum + price.value, initial: 0 })
  expectTypeOf(total.data).toBeNumber()
  const list = useStream(prices, { reduce: (all: Price[], price) => [...all, price], initial: [] })
  expectTypeOf(list.data).toEqualTypeOf<Price[]>()
  // @ts-expect-error -- A reducer needs something to start from.
  useStream(prices, { reduce: (sum: number, price: Price) => sum + price.value })
}

export function useResultTypes(): void {
  const chat = useStream(websocket<Price, { text: string }>('/a'))
  chat.send({ text: 'hello' })
  // @ts-expect-error -- Not what this socket sends.
  chat.send(1)
  useStream(websocket<Price>('/a')).send('anything')
  // @ts-expect-error -- Only a WebSocket sends.
  useStream(sse('/a')).send('hello')
  // @ts-expect-error -- A URL does not say what kind of stream it is.
  useStream('/a')
  if (chat.status === 'error') expectTypeOf(chat.error).toEqualTypeOf<Error>()
  else expectTypeOf(chat.error).toBeUndefined()
}
