import { useState, type ReactNode } from 'react'
import { useFetch, useMutation } from 'react-freshet'
import { Badge, Button, ErrorNotice, Notice, Skeleton } from '../../ui'
import { Editor } from './Editor'
import { editJob, explain, jobs } from './writes'
import './jobs.css'

export function Jobs(): ReactNode {
  const { data, error, refetch } = useFetch(jobs)
  const [editedId, setEditedId] = useState(1)
  const [skipped, setSkipped] = useState<number[]>([])
  const bulk = useMutation(editJob)
  if (!data) return error ? <ErrorNotice error={error} onRetry={refetch} /> : <Skeleton lines={6} />

  const jobOf = (wanted: number) => data.find(({ id }) => id === wanted)!
  const selected = data.filter(({ id }) => !skipped.includes(id))
  const setOpen = (isOpen: boolean): void =>
    selected.forEach(({ id }) => void bulk.mutate({ id, isOpen }))
  const toggle = (id: number): void =>
    setSkipped(skipped.includes(id) ? skipped.filter((other) => other !== id) : [...skipped, id])

  return (
    <div className="stack">
      <Editor job={jobOf(editedId)} />
      <ul className="list" aria-label="Jobs">
        {data.map(({ id, title, note, isOpen }) => (
          <li key={id}>
            <label className="job grow">
              <input type="checkbox" checked={!skipped.includes(id)} onChange={() => toggle(id)} />
              <span>
                {title} <small className="muted">{note}</small>
              </span>
            </label>
            <Badge tone={isOpen ? undefined : 'good'}>{isOpen ? 'Open' : 'Closed'}</Badge>
            <Button aria-label={`Edit ${title}`} onClick={() => setEditedId(id)}>
              Edit
            </Button>
          </li>
        ))}
      </ul>
      <div className="row">
        <Button primary disabled={!selected.length} onClick={() => setOpen(false)}>
          Close {selected.length} selected
        </Button>
        <Button disabled={!selected.length} onClick={() => setOpen(true)}>
          Reopen
        </Button>
      </div>
      {bulk.failed.map(({ variables: { id }, error }, at) => (
        <Notice key={at} tone="bad">
          “{jobOf(id).title}” was not changed. {explain(error)}
        </Notice>
      ))}
    </div>
  )
}
