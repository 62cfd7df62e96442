import { useEffect, useState, type ReactNode } from 'react'
import { Button } from '../../ui'
import './source.css'

const TOKENS = new RegExp(
  [
    /(?<comment>\/\*[^]*?\*\/|(?<!:)\/\/.*)/,
    /(?<string>(?<!\w)'[^'\n]*'|"[^"\n]*"|`[^`]*`)/,
    /(?<keyword>\b(?:import|export|const|let|function|return|async|await|interface)\b|\b(?:if|from)(?= [('])|\btype(?= [A-Z{]))/,
    /(?<hook>\buse[A-Z]\w*)/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
)

/** A file, verbatim. Docs pages can use it too. */
export function SourcePanel({ file, code }: { file: string; code: string }): ReactNode {
  return (
    <section className="panel sb-unstyled" aria-label={file}>
      <div className="panel-head">
        <h2>{file}</h2>
        <CopyButton text={code} />
      </div>
      <pre className="source" tabIndex={0}>
        <code>{highlight(code.trimEnd())}</code>
      </pre>
    </section>
  )
}

function CopyButton({ text }: { text: string }): ReactNode {
  const [outcome, setOutcome] = useState<string>()
  useEffect(() => {
    const timer = outcome && setTimeout(() => setOutcome(undefined), 2000)
    return () => clearTimeout(timer)
  }, [outcome])

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text)
      setOutcome('Copied')
    } catch {
      // There is no clipboard over plain HTTP, and a browser may refuse it anywhere.
      setOutcome('Select it to copy')
    }
  }

  return (
    <Button onClick={copy} aria-live="polite">
      {outcome ?? 'Copy'}
    </Button>
  )
}

// Storybook's highlighter would load its whole docs bundle into every story, for four colours.
function highlight(code: string): ReactNode[] {
  const parts: ReactNode[] = []
  let position = 0
  for (const { 0: text, index, groups = {} } of code.matchAll(TOKENS)) {
    const kind = Object.keys(groups).find((name) => groups[name])
    parts.push(
      code.slice(position, index),
      <span key={index} className={`source-${kind}`}>
        {text}
      </span>,
    )
    position = index + text.length
  }
  return [...parts, code.slice(position)]
}
