import type { ReactNode } from 'react'
import './display.css'

/** The meaning that a colour carries. */
export type Tone = 'neutral' | 'accent' | 'good' | 'warn' | 'bad'

/** A short label in a pill. */
export function Badge({
  tone = 'neutral',
  children,
}: {
  tone?: Tone
  children: ReactNode
}): ReactNode {
  return (
    <span className="badge" data-tone={tone}>
      {children}
    </span>
  )
}

interface CardProps {
  title: string
  /** Shown opposite the title. */
  aside?: ReactNode
  children: ReactNode
}

/** A titled box. Play functions find it as the `region` with that name. */
export function Card({ title, aside, children }: CardProps): ReactNode {
  return (
    <section className="card stack tight" aria-label={title}>
      <div className="row spread">
        <h2>{title}</h2>
        {aside}
      </div>
      {children}
    </section>
  )
}

/** One large figure, or a dash while there is none. */
export function Figure({ children }: { children: ReactNode }): ReactNode {
  return <p className="figure">{children ?? '–'}</p>
}

/** The mark of the demo app. */
export function Logo({ size = 22 }: { size?: number }): ReactNode {
  return (
    <svg width={size} height={size} viewBox="0 0 24 24" aria-hidden>
      <rect width="24" height="24" rx="7" fill="var(--accent)" />
      <path
        d="M5 10q3.5-4 7 0t7 0M5 15q3.5-4 7 0t7 0"
        fill="none"
        stroke="var(--surface)"
        strokeWidth="1.8"
        strokeLinecap="round"
      />
    </svg>
  )
}
