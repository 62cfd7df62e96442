import { useState, type ReactNode } from 'react'
import { useDebounce, useDebouncedCallback, useSessionStorage } from 'react-freshet'
import { Badge, Card, Field } from '../../ui'

export function Draft(): ReactNode {
  const [saved, setSaved] = useSessionStorage('river-watch:draft', '')
  const [text, setText] = useState(saved)
  const save = useDebouncedCallback(setSaved, 800, { flushOnExit: true })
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
