import { useSyncExternalStore, type ReactNode } from 'react'
import { useFetch, useMutation, useOnline } from 'react-freshet'
import type { Outbox } from 'react-freshet/offline'
import { Badge, Button, Card, Empty, ErrorNotice, Field, Skeleton } from '../../ui'
import { addNote, notes, type Note } from './offline'

// Nothing here knows of the outbox.
export function FieldNotes(): ReactNode {
  const { data, error: loadError, refetch } = useFetch(notes)
  const { mutate, error } = useMutation(addNote)
  const isOnline = useOnline()
  const add = (form: FormData): void =>
    void mutate({ id: crypto.randomUUID(), text: String(form.get('text')) })

  return (
    <Card title="Field notes" aside={!isOnline && <Badge tone="warn">Offline</Badge>}>
      {data ? (
        <ul className="list">
          {data.map(({ id, text, saved }) => (
            <li key={id}>
              <span className="grow">{text}</span>
              {!saved && <Badge tone="warn">Unsent</Badge>}
            </li>
          ))}
        </ul>
      ) : (
        !loadError && <Skeleton />
      )}
      {loadError && <ErrorNotice error={loadError} onRetry={refetch} />}
      <form action={add} className="stack tight">
        <Field label="New note" name="text" required />
        <Button primary type="submit">
          Add
        </Button>
      </form>
      {error && error.name !== 'AbortError' && <ErrorNotice error={error} />}
    </Card>
  )
}

export function Unsent({ box }: { box: Outbox }): ReactNode {
  const writes = useSyncExternalStore(box.subscribe, box.unsent)

  return (
    <Card title="Outbox" aside={<Badge>{writes.length} waiting</Badge>}>
      {!writes.length && <Empty title="All sent">Notes wait here until the server has them.</Empty>}
      <ol className="list">
        {writes.map(({ key, variables, stored, error }) => (
          <li key={key}>
            <div className="grow">
              {(variables as Note).text}
              <p className="muted">{error?.message ?? (stored ? 'On this device' : 'In memory')}</p>
            </div>
            <Button onClick={() => void box.discard(key)}>Discard</Button>
          </li>
        ))}
      </ol>
    </Card>
  )
}
