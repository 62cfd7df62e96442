import { useState, type ReactNode } from 'react'
import { useMutation } from 'react-freshet'
import { Badge, Button, Field, Notice } from '../../ui'
import type { Job } from './api'
import { editJob, explain } from './writes'

export function Editor({ job: { id, title, note } }: { job: Job }): ReactNode {
  // By job. A refused save is undone in the cache, but what was typed stays.
  const [drafts, setDrafts] = useState<Record<number, string>>({})
  const [errors, setErrors] = useState<Record<number, Error | undefined>>({})
  const save = useMutation({
    ...editJob,
    debounce: 600,
    onSettled: (_job, error, { id }) => setErrors((all) => ({ ...all, [id]: error })),
  })
  const change = (note: string): void => {
    setDrafts({ ...drafts, [id]: note })
    void save.mutate({ id, note })
  }
  const [text, error] = [drafts[id] ?? note, errors[id]]
  const unsaved = Object.values(errors).filter(Boolean).length

  return (
    <div className="stack tight">
      <div className="row spread">
        <h2>{title}</h2>
        <Badge tone={save.pending ? 'warn' : unsaved ? 'bad' : undefined}>
          {save.pending ? 'Saving…' : unsaved ? `${unsaved} not saved` : 'All saved'}
        </Badge>
      </div>
      <Field
        label="Note"
        value={text}
        aria-invalid={!!error}
        onChange={(event) => change(event.target.value)}
      />
      {error && (
        <Notice tone="bad">
          <span>{explain(error)}</span>
          <Button onClick={() => change(text)}>Save again</Button>
        </Notice>
      )}
    </div>
  )
}
