import { useEffect, useRef, type ReactNode } from 'react'

export function WhenSeen({ onSeen }: { onSeen: () => void }): ReactNode {
  const marker = useRef<HTMLDivElement>(null)
  useEffect(() => {
    const observer = new IntersectionObserver((changes) => {
      if (changes.some((change) => change.isIntersecting)) onSeen()
    })
    observer.observe(marker.current!)
    return () => observer.disconnect()
  }, [onSeen])
  return <div ref={marker} style={{ height: 56 }} />
}
