import type { ReactNode } from 'react'
import reference from 'virtual:reference'
import { SourcePanel } from '../frame/SourcePanel'
import { withCode } from '../with-code'
import './hook-page.css'
import { StoryLink } from './Tour'

interface HookPageProps {
  hook: string
  /** The entry point, if it is not the main one. */
  from?: string
  /** A complete file that uses the hook. Import it with `?raw`. */
  code: string
  /** The stories that show the hook: a title for each id. */
  stories: Record<string, string>
  /** The types whose fields to list: a type's name for each heading. */
  tables?: Record<string, string>
  /** What the doc comments leave unsaid. Text in backticks is set as code. */
  note?: string
}

/** A hook's page. Its description and its tables come from the doc comments in src/. */
export function HookPage({
  hook,
  from = 'react-freshet',
  code,
  stories,
  tables = {},
  note,
}: HookPageProps): ReactNode {
  const { doc, signature } = lookUp(reference.hooks, hook)
  return (
    <article className="hook-page sb-unstyled">
      <header className="stack tight">
        <p className="eyebrow">{from}</p>
        <h1>{hook}</h1>
        <p className="hook-lead">{withCode(doc)}</p>
        <code className="hook-signature">{signature}</code>
      </header>
      <SourcePanel file="Example" code={code} />
      {note && <p>{withCode(note)}</p>}
      <nav className="row" aria-label="Stories">
        <span className="muted">See it run:</span>
        {Object.entries(stories).map(([id, title]) => (
          <StoryLink key={id} to={id} className="button">
            {title}
          </StoryLink>
        ))}
      </nav>
      {Object.entries(tables).map(([heading, type]) => (
        <section key={heading} className="stack tight">
          <h2>{heading}</h2>
          <dl className="panel hook-fields">
            {lookUp(reference.types, type).map(({ name, isOptional, type, doc }) => (
              <div key={name}>
                <dt>
                  <code>{isOptional ? `${name}?` : name}</code>
                </dt>
                <dd>
                  {doc && <p>{withCode(doc)}</p>}
                  <code className="muted">{type}</code>
                </dd>
              </div>
            ))}
          </dl>
        </section>
      ))}
    </article>
  )
}

function lookUp<T>(table: Record<string, T>, name: string): T {
  const found = table[name]
  if (!found) throw new Error(`src/ exports no hook or documented type named ${name}.`)
  return found
}
