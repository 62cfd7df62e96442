import { useState, type ReactNode } from 'react'
import { flushSync } from 'react-dom'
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
  const fields = Object.values(tables).flatMap((type) => lookUp(reference.types, type))
  const [opened, setOpened] = useState<string[]>([])
  const named = typesIn([signature, ...fields.map(({ type }) => type)].join(' '))
  const [, result = ''] = /\): (\w+)[^\n]*$/.exec(signature) ?? []
  const listed = [...new Set([...named, ...opened])]

  function open(name: string): void {
    flushSync(() => setOpened([...opened, name]))
    const definition = document.getElementById(`type-${name}`) as HTMLDetailsElement
    definition.open = true
    definition.querySelector('summary')!.focus()
    definition.scrollIntoView({ block: 'center' })
  }

  return (
    <article className="hook-page sb-unstyled">
      <header className="stack tight">
        <p className="eyebrow">{from}</p>
        <h1>{hook}</h1>
        <p className="hook-lead">{withCode(doc)}</p>
        <code className="hook-signature">
          <Linked code={signature} onOpen={open} />
        </code>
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
                  <code className="muted">
                    <Linked code={type} onOpen={open} />
                  </code>
                </dd>
              </div>
            ))}
          </dl>
        </section>
      ))}
      {listed.length > 0 && (
        <section className="stack tight">
          <h2>Types</h2>
          <div className="panel hook-types">
            {listed.map((name) => (
              // What the hook returns is shown from the start, unless a table has its fields.
              <details
                key={name}
                id={`type-${name}`}
                open={name === result && !Object.values(tables).includes(name)}
              >
                <summary>
                  <code>{name}</code>
                </summary>
                <pre className="source">
                  <code>
                    <Linked code={reference.definitions[name]!} onOpen={open} />
                  </code>
                </pre>
              </details>
            ))}
          </div>
        </section>
      )}
    </article>
  )
}

/** Splits code into words and comments, and what lies between them. */
const PARTS = /(\/\*[^]*?\*\/|\w+)/

function isType(word: string): boolean {
  return Object.hasOwn(reference.definitions, word)
}

function typesIn(code: string): string[] {
  return code.split(PARTS).filter(isType)
}

/** Code in which each of the library's types leads to its definition. */
function Linked({ code, onOpen }: { code: string; onOpen(name: string): void }): ReactNode {
  return code.split(PARTS).map((part, index) =>
    isType(part) ? (
      <button key={index} type="button" className="hook-type" onClick={() => onOpen(part)}>
        {part}
      </button>
    ) : part.startsWith('/*') ? (
      <span key={index} className="source-comment">
        {part}
      </span>
    ) : (
      part
    ),
  )
}

function lookUp<T>(table: Record<string, T>, name: string): T {
  const found = table[name]
  if (!found) throw new Error(`src/ exports no hook or documented type named ${name}.`)
  return found
}
