/** @jsxRuntime classic */
import React, { type ReactElement, type ReactNode } from 'react'

const ICONS = {
  close: 'M4 4l8 8M12 4l-8 8',
  offline:
    'M2 2l12 12M1.5 6.2a10 10 0 0 1 2.2-1.6M7 3.6a10 10 0 0 1 7.5 2.6M4 9a6 6 0 0 1 2.7-1.5M11 8.2l1 .8M8 12.5v.01',
  subscriber:
    'M1.5 8S4 3.5 8 3.5 14.5 8 14.5 8 12 12.5 8 12.5 1.5 8 1.5 8ZM8 6.5a1.5 1.5 0 1 0 0 3 1.5 1.5 0 0 0 0-3Z',
  arrow: 'M6 4l4 4-4 4',
}

/** A small picture beside a label. */
export function Icon({ name }: { name: keyof typeof ICONS }): ReactElement {
  return (
    <svg className="icon" viewBox="0 0 16 16" aria-hidden>
      <path d={ICONS[name]} />
    </svg>
  )
}

/** The library's mark. */
export function Logo({ size }: { size: number }): ReactElement {
  return (
    <svg className="logo" width={size} height={size} viewBox="0 0 24 24" aria-hidden>
      <rect width="24" height="24" rx="7" />
      <path d="M5 10q3.5-4 7 0t7 0M5 15q3.5-4 7 0t7 0" />
    </svg>
  )
}

/** A word in a pill, coloured by what it says unless it is given a `tone`. */
export function Badge({ tone, children }: { tone?: string; children: string }): ReactElement {
  return (
    <span className="badge" data-tone={tone ?? children}>
      {children}
    </span>
  )
}

/** What a pane shows when it has nothing. */
export function Empty({ title, children }: { title: string; children: ReactNode }): ReactElement {
  return (
    <div className="empty">
      <strong>{title}</strong>
      {children}
    </div>
  )
}

/** Named facts. One whose value is `false`, `''` or missing is left out. */
export function Facts({ facts }: { facts: Record<string, ReactNode> }): ReactElement {
  return (
    <dl className="facts">
      {Object.entries(facts).map(([name, value]) =>
        value ? (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ) : null,
      )}
    </dl>
  )
}

interface SearchProps {
  label: string
  value: string
  onChange(value: string): void
}

/** A search box. Escape empties it, and closes the panel only when it is empty. */
export function Search({ label, value, onChange }: SearchProps): ReactElement {
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={label}
      spellCheck={false}
      value={value}
      onChange={(event) => onChange(event.target.value)}
      onKeyDown={(event) => {
        if (event.key !== 'Escape' || !value) return
        event.preventDefault()
        onChange('')
      }}
    />
  )
}
