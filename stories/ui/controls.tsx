import type { ComponentProps, ReactNode } from 'react'
import { useId } from 'react'
import './controls.css'

/** A button. `primary` marks the main action of a view. */
export function Button({
  primary,
  ...props
}: ComponentProps<'button'> & { primary?: boolean }): ReactNode {
  return <button type="button" className={primary ? 'button primary' : 'button'} {...props} />
}

/** A text input under its label. */
export function Field({ label, ...props }: ComponentProps<'input'> & { label: string }): ReactNode {
  return (
    <label className="field">
      {label}
      <input autoComplete="off" {...props} />
    </label>
  )
}

interface SwitchProps {
  label: string
  checked: boolean
  onChange(checked: boolean): void
}

/** An on-off switch beside its label. */
export function Switch({ label, checked, onChange }: SwitchProps): ReactNode {
  return (
    <label className="switch">
      {label}
      <input
        type="checkbox"
        role="switch"
        checked={checked}
        onChange={(event) => onChange(event.target.checked)}
      />
    </label>
  )
}

interface ChoiceProps<Value extends string> {
  label: string
  /** The text to show for each value. */
  options: Record<Value, string>
  value: Value
  onChange(value: NoInfer<Value>): void
}

/** One choice among a few, as a row of radio buttons. */
export function Choice<Value extends string>({
  label,
  options,
  value,
  onChange,
}: ChoiceProps<Value>): ReactNode {
  const name = useId()
  return (
    <div className="choice" role="radiogroup" aria-label={label}>
      {(Object.keys(options) as Value[]).map((option) => (
        <label key={option}>
          <input
            type="radio"
            name={name}
            checked={option === value}
            onChange={() => onChange(option)}
          />
          {options[option]}
        </label>
      ))}
    </div>
  )
}
