import type { ReactNode } from 'react'
import { Button } from './controls'
import type { Tone } from './display'
import './feedback.css'

interface SkeletonProps {
  label?: string
  lines?: number
  /** One block in the shape of a picture, in place of lines. */
  picture?: boolean
}

/** Grey shapes that stand in for content. Play functions find it as the `status` named `label`. */
export function Skeleton({ label = 'Loading', lines = 3, picture }: SkeletonProps): ReactNode {
  return (
    <div className={picture ? 'skeleton picture' : 'skeleton'} role="status" aria-label={label}>
      {!picture && Array.from({ length: lines }, (_, index) => <span key={index} />)}
    </div>
  )
}

/** A small sign of work in the background. */
export function Spinner({ label = 'Updating' }: { label?: string }): ReactNode {
  return <span className="spinner" role="status" aria-label={label} />
}

/** A bar that fills as `value` nears `max`. */
export function Progress({
  label,
  value,
  max,
}: {
  label: string
  value: number
  max: number
}): ReactNode {
  return <progress className="progress" aria-label={label} value={value} max={max} />
}

/** A message in a tinted box. A bad one is an `alert`. */
export function Notice({
  tone = 'accent',
  children,
}: {
  tone?: Tone
  children: ReactNode
}): ReactNode {
  return (
    <div className="notice row spread" data-tone={tone} role={tone === 'bad' ? 'alert' : 'status'}>
      {children}
    </div>
  )
}

/** An error's message, with a way to try again. */
export function ErrorNotice({
  error,
  onRetry,
}: {
  error: Error
  onRetry?: () => unknown
}): ReactNode {
  return (
    <Notice tone="bad">
      <span>{error.message}</span>
      {onRetry && <Button onClick={() => onRetry()}>Try again</Button>}
    </Notice>
  )
}

/** What a list shows when it has nothing. */
export function Empty({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="empty">
      <strong>{title}</strong>
      <span className="muted">{children}</span>
    </div>
  )
}
