import { useId, type ComponentProps } from 'react'
import type { Draft } from './api'

interface ProductFormProps {
  initial: Partial<Draft>
  action: string
  error: Error | undefined
  /** What the server found wrong with each field, if that is the error. */
  problems: Partial<Record<keyof Draft, string>> | undefined
  onSubmit(draft: Draft, form: HTMLFormElement): void
}

export function ProductForm({ initial, action, error, problems, onSubmit }: ProductFormProps) {
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault()
        const fields = new FormData(event.currentTarget)
        const draft = { name: `${fields.get('name')}`, stock: Number(fields.get('stock')) }
        onSubmit(draft, event.currentTarget)
      }}
    >
      <Field label="Name" name="name" defaultValue={initial.name} problem={problems?.name} />
      <Field
        label="Stock"
        name="stock"
        type="number"
        defaultValue={initial.stock}
        problem={problems?.stock}
      />
      <button>{action}</button>
      {error && !problems && <p role="alert">{error.message}</p>}
    </form>
  )
}

type FieldProps = ComponentProps<'input'> & { label: string; problem: string | undefined }

function Field({ label, problem, ...input }: FieldProps) {
  const id = useId()
  return (
    <div>
      <label>
        {label}
        <input {...input} aria-invalid={!!problem} aria-describedby={problem && id} />
      </label>
      {problem && (
        <p id={id} role="alert">
          {problem}
        </p>
      )}
    </div>
  )
}
