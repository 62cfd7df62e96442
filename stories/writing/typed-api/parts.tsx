import { useId, type ComponentProps, type ReactNode } from 'react'
import { metres } from '../../river'
import { Badge, Button, Field } from '../../ui'
import './alerts.css'
import type { components } from './generated/schema'

type Alert = components['schemas']['Alert']

/** A station's alerts. */
export function AlertList({ alerts }: { alerts: Alert[] }): ReactNode {
  return (
    <ul className="list" aria-label="Alerts">
      {alerts.map(({ name, level }) => (
        <li key={name}>
          <span className="grow">{name}</span>
          <Badge tone="warn">above {metres(level)}</Badge>
        </li>
      ))}
    </ul>
  )
}

interface AlertFormProps {
  problems: Partial<Record<keyof Alert, string>> | undefined
  isSaving: boolean
  onAdd(alert: Alert, form: HTMLFormElement): unknown
}

/** A form that shows each of the server's complaints under its field. */
export function AlertForm({ problems, isSaving, onAdd }: AlertFormProps): ReactNode {
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault()
        const fields = new FormData(event.currentTarget)
        const alert = { name: `${fields.get('name')}`, level: Number(fields.get('level')) }
        onAdd(alert, event.currentTarget)
      }}
    >
      <div className="columns narrow">
        <CheckedField label="Name" name="name" problem={problems?.name} />
        <CheckedField
          label="Level in metres"
          name="level"
          type="number"
          step="any"
          problem={problems?.level}
        />
      </div>
      <div className="row">
        <Button primary type="submit" disabled={isSaving}>
          Add alert
        </Button>
      </div>
    </form>
  )
}

function CheckedField({
  problem,
  ...field
}: ComponentProps<typeof Field> & { problem?: string }): ReactNode {
  const id = useId()
  return (
    <div className="stack tight">
      <Field {...field} aria-invalid={!!problem} aria-describedby={problem && id} />
      {problem && (
        <p id={id} className="field-problem" role="alert">
          {problem}
        </p>
      )}
    </div>
  )
}
