import type { ReactNode } from 'react'
import { useDebouncedCallback } from 'react-freshet'

export function Editor({ onSave }: { onSave: (text: string) => void }): ReactNode {
  const save = useDebouncedCallback(onSave, 500)
  return <textarea onChange={(event) => save(event.target.value)} onBlur={save.flush} />
}
