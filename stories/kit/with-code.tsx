import type { ReactNode } from 'react'

/** Text whose parts in backticks are set as code. */
export function withCode(text: string): ReactNode {
  return text.split('`').map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part))
}
