import { useRef, type ReactNode } from 'react'
import type { Progress } from 'react-freshet/transfer'
import { Button } from '../../ui'
import type { StoredFile } from './api'

const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`

/** Buttons that give a made-up file, or one of the visitor's. */
export function Picker({ onPick }: { onPick(file: File): unknown }): ReactNode {
  const input = useRef<HTMLInputElement>(null)
  return (
    <div className="row">
      <Button primary onClick={() => onPick(new File([new Uint8Array(3e6)], 'riverbed-scan.bin'))}>
        Upload a sample
      </Button>
      <Button onClick={() => input.current?.click()}>Choose a file…</Button>
      <input
        ref={input}
        type="file"
        hidden
        onChange={({ target }) => target.files?.[0] && onPick(target.files[0])}
      />
    </div>
  )
}

interface MeterProps {
  label: string
  progress: Progress | undefined
  onCancel(): void
}

/** A transfer under way. Without a total, its bar has no value. */
export function Meter({ label, progress, onCancel }: MeterProps): ReactNode {
  const { loaded = 0, total } = progress ?? {}
  return (
    <div className="row grow">
      <div className="stack tight grow">
        <div className="row spread">
          <span>{label}</span>
          <span className="muted">
            {megabytes(loaded)} {total ? `of ${megabytes(total)}` : 'so far'}
          </span>
        </div>
        <progress className="progress" aria-label={label} value={total && loaded} max={total} />
      </div>
      <Button onClick={onCancel}>Cancel</Button>
    </div>
  )
}

/** A file's name and size, and why its download failed. */
export function FileName({ file, error }: { file: StoredFile; error?: Error }): ReactNode {
  return (
    <div className="grow">
      <strong>{file.name}</strong>
      <p className="muted">{file.size === null ? 'Made on request' : megabytes(file.size)}</p>
      {error && <p role="alert">{error.message}</p>}
    </div>
  )
}
