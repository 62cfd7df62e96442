import type { ReactNode } from 'react'

export function Component(): ReactNode {
  return (
    <>
      <h2>About this book</h2>
      <p className="muted">The code of this page was loaded when you asked for it.</p>
    </>
  )
}
