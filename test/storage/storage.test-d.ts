import { useLocalStorage, useSessionStorage } from 'react-freshet'
import { expectTypeOf } from 'vitest'
import { z } from 'zod'

export function useStorageTypes(): void {
  const [count, setCount, details] = useLocalStorage('count', 0)
  expectTypeOf(count).toEqualTypeOf<number>()
  expectTypeOf(details).toEqualTypeOf<{
    remove: () => void
    error: Error | undefined
    persisted: boolean
    ready: boolean
  }>()
  setCount((latest) => latest + 1)
  setCount(undefined)
  // @ts-expect-error a string is not a number
  setCount('1')

  expectTypeOf(useSessionStorage('open', false, { sync: false })[0]).toEqualTypeOf<boolean>()
  expectTypeOf(useLocalStorage('lazy', () => ['a'])[0]).toEqualTypeOf<string[]>()
  expectTypeOf(useLocalStorage<string | null>('name', null)[0]).toEqualTypeOf<string | null>()

  const [theme] = useLocalStorage('theme', 'light', { schema: z.enum(['light', 'dark']) })
  expectTypeOf(theme).toEqualTypeOf<'light' | 'dark'>()
  const [ids] = useLocalStorage('ids', [], { schema: z.array(z.number()) })
  expectTypeOf(ids).toEqualTypeOf<number[]>()
  const [since] = useLocalStorage('since', null, { schema: z.coerce.date() })
  expectTypeOf(since).toEqualTypeOf<Date | null>()
  // @ts-expect-error initial does not fit the schema
  useLocalStorage('size', 'big', { schema: z.number() })

  expectTypeOf(useLocalStorage('json', 0, { serializer: JSON })[0]).toEqualTypeOf<number>()
  useLocalStorage('big', 0n, {
    serializer: { parse: BigInt, stringify: (big) => big.toString(10) },
  })
}
