import { useDebounce, useDebouncedCallback } from 'react-freshet'
import { expectTypeOf } from 'vitest'

export function useTimingTypes(text: string, pick: (id: number) => string): void {
  expectTypeOf(useDebounce(text, 300)).toEqualTypeOf<string>()
  expectTypeOf(useDebounce(pick, 300)).toEqualTypeOf<(id: number) => string>()
  const filter = useDebounce({ text }, 300, { equals: (a, b) => a.text === b.text })
  expectTypeOf(filter).toEqualTypeOf<{ text: string }>()
  // @ts-expect-error a value that never trails would stay out of date
  useDebounce(text, 300, { trailing: false })

  const save = useDebouncedCallback(async (id: number, note?: string) => [id, note], 300)
  expectTypeOf(save).parameters.toEqualTypeOf<[id: number, note?: string]>()
  expectTypeOf(save).returns.toBeVoid()
  expectTypeOf(save.isPending()).toEqualTypeOf<boolean>()
  // @ts-expect-error the id is a number
  save('1')
}
