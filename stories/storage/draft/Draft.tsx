import { useState, type ReactNode } from 'react'
import { useDebounce, useDebouncedCallback, useSessionStorage } from 'react-freshet'
import * as v from 'valibot'
import { Badge, Card, Field } from '../../ui'

const TEXT = v.string()

export function Draft({ name }: { name: string }): ReactNode {
  const [saved, setSaved] = useSessionStorage(name, '', { schema: TEXT })
  const [text, setText] = useState(saved)
  const save = useDebouncedCallback(setSaved, 800)
  const preview = useDebounce(text, 250)

  function edit(next: string): void {
    setText(next)
    save(next)
  }

  return (
    <div className="stack">
      <Field
        label="Notice to residents"
        value={text}
        onChange={(event) => edit(event.target.value)}
      />
      <Card
        title="Preview"
        aside={text === saved ? <Badge tone="good">Saved</Badge> : <Badge>Editing</Badge>}
      >
        <p>{preview || 'Nothing yet.'}</p>
      </Card>
    </div>
  )
}
