/** @jsxRuntime classic */
import React, {
  useEffect,
  useRef,
  useState,
  type ReactElement,
  type ReactNode,
  type SyntheticEvent,
} from 'react'
import { createPortal } from 'react-dom'
import { STYLES } from './styles'

interface ShadowProps {
  inline: boolean
  theme: string
  children: ReactNode
}

/** Renders its children in a shadow root, which no style enters or leaves. A server renders none. */
export function Shadow({ inline, theme, children }: ShadowProps): ReactElement {
  const place = useRef<HTMLDivElement>(null)
  const [container, setContainer] = useState<HTMLElement>()

  useEffect(() => {
    const host = document.createElement('freshet-devtools')
    const root = host.attachShadow({ mode: 'open' })
    addStyles(root)
    host.toggleAttribute('inline', !!place.current)
    // In the body, since an ancestor with a transform would take a fixed panel along.
    const parent = place.current ?? document.body
    parent.append(host)
    // eslint-disable-next-line react-hooks/set-state-in-effect -- A portal needs its container first.
    setContainer(root.appendChild(document.createElement('div')))
    return () => host.remove()
  }, [])

  const content = (
    <div
      className="root"
      data-theme={theme}
      onKeyDown={keepInside}
      onKeyUp={keepInside}
      onClick={keepInside}
    >
      {children}
    </div>
  )
  return (
    <>
      {inline && <div ref={place} style={{ height: '100%' }} />}
      {container && createPortal(content, container)}
    </>
  )
}

/** From outside, a key typed in a shadow root is not in an input, and would fire the app's shortcuts. */
function keepInside(event: SyntheticEvent): void {
  event.stopPropagation()
}

function addStyles(root: ShadowRoot): void {
  if (root.adoptedStyleSheets) {
    // Unlike a <style>, this needs no nonce under a Content Security Policy.
    const sheet = new CSSStyleSheet()
    sheet.replaceSync(STYLES)
    root.adoptedStyleSheets = [sheet]
  } else root.appendChild(document.createElement('style')).textContent = STYLES
}
