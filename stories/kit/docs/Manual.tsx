import { Markdown } from '@storybook/addon-docs/blocks'
import { useEffect, useState, type ComponentProps, type ReactElement, type ReactNode } from 'react'
import { Button } from '../../ui'
import { SourcePanel } from '../frame/SourcePanel'

const HOME = 'README.md'

/** The repository's own pages, by their path from its root. */
const PAGES = Object.fromEntries(
  Object.entries(
    import.meta.glob<string>(['../../../*.md', '../../../docs/**/*.md'], {
      query: '?raw',
      import: 'default',
      eager: true,
    }),
  ).map(([path, text]) => [path.replace('../../../', ''), text]),
)

interface Place {
  page: string
  heading?: string
}

/** Where a link on `page` leads, if that is a page of the manual. */
function follow(href: string, page: string): Place | undefined {
  const { protocol, pathname, hash } = new URL(href, `file:///${page}`)
  const target = pathname.slice(1)
  if (protocol === 'file:' && target in PAGES) return { page: target, heading: hash.slice(1) }
}

function Sample({
  children,
}: {
  children: ReactElement<{ className?: string; children: string }>
}): ReactNode {
  const { className, children: code } = children.props
  return (
    <div style={{ margin: '16px 0' }}>
      <SourcePanel file={className?.match(/lang-(\w+)/)?.[1] ?? 'text'} code={code} />
    </div>
  )
}

/** The README and docs/, with their links. */
export function Manual(): ReactNode {
  const [trail, setTrail] = useState<Place[]>([{ page: HOME }])
  const place = trail.at(-1)!
  useEffect(() => {
    const heading = place.heading && document.getElementById(place.heading)
    if (heading) heading.scrollIntoView()
    else window.scrollTo(0, 0)
  }, [place])

  function link({ href = '', children }: ComponentProps<'a'>): ReactNode {
    if (/^https?:/.test(href))
      return (
        <a href={href} target="_blank">
          {children}
        </a>
      )
    const target = follow(href, place.page)
    // A file that is no page, such as the licence, is only in the repository.
    if (!target) return children
    return (
      <a
        href={href}
        onClick={(event) => {
          event.preventDefault()
          setTrail([...trail, target])
        }}
      >
        {children}
      </a>
    )
  }

  return (
    <>
      <nav className="row sb-unstyled" aria-label="Manual" style={{ marginBottom: 24 }}>
        <Button disabled={trail.length < 2} onClick={() => setTrail(trail.slice(0, -1))}>
          Back
        </Button>
        <code className="muted">{place.page}</code>
      </nav>
      <Markdown options={{ overrides: { a: link, pre: Sample, img: () => null } }}>
        {PAGES[place.page]!}
      </Markdown>
    </>
  )
}
