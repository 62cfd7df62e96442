import type { MouseEvent, ReactNode } from 'react'
import { NAVIGATE_URL } from 'storybook/internal/core-events'
import { addons } from 'storybook/preview-api'
import { Logo } from '../../ui'
import './tour.css'

/** The top of the Introduction. */
export function Hero({ lead, children }: { lead: string; children: ReactNode }): ReactNode {
  return (
    <header className="hero sb-unstyled">
      <h1>
        <Logo size={44} /> react-freshet
      </h1>
      <p>{lead}</p>
      <div className="row">{children}</div>
    </header>
  )
}

interface StoryLinkProps {
  /** The id of a story or a docs page, as in its URL: `reading-search--search`. */
  to: string
  className?: string
  children: ReactNode
}

/** A link that opens a story without loading Storybook again. */
export function StoryLink({ to, className, children }: StoryLinkProps): ReactNode {
  const search = `?path=/${to.endsWith('--docs') ? 'docs' : 'story'}/${to}`
  const open = (event: MouseEvent): void => {
    if (event.metaKey || event.ctrlKey || event.shiftKey || window.parent === window) return
    event.preventDefault()
    addons.getChannel().emit(NAVIGATE_URL, search)
  }
  return (
    <a className={className} href={`./${search}`} target="_top" onClick={open}>
      {children}
    </a>
  )
}

/** Numbered links to stories. */
export function Tour({
  stops,
}: {
  stops: { to: string; title: string; text: string }[]
}): ReactNode {
  return (
    <ol className="tour sb-unstyled">
      {stops.map(({ to, title, text }) => (
        <li key={to}>
          <StoryLink to={to}>
            <strong>{title}</strong>
            <span className="muted">{text}</span>
          </StoryLink>
        </li>
      ))}
    </ol>
  )
}
