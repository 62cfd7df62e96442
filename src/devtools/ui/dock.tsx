/** @jsxRuntime classic */
import React, { useState, type KeyboardEvent, type PointerEvent, type ReactElement } from 'react'
import { useSyncExternalStore } from '../../react'
import type { Inspector } from '../model/inspector'
import { Panel } from './panel'
import { Logo } from './parts'

/** How the dock was left. */
interface Layout {
  isOpen?: boolean
  height?: number
}

const KEY = 'react-freshet:devtools'
const VERSION = 1

/** The layout from before this tab was reloaded. */
function loadLayout(): Layout {
  try {
    const { version, isOpen, height } = JSON.parse(sessionStorage.getItem(KEY) ?? '{}')
    if (version !== VERSION) return {}
    return { isOpen: !!isOpen, height: Number.isFinite(height) ? height : undefined }
  } catch {
    // Storage is blocked in a sandboxed frame, and the text may be anyone's.
    return {}
  }
}

/** Keeps a layout for as long as the tab lives. */
function saveLayout(layout: Layout): void {
  try {
    sessionStorage.setItem(KEY, JSON.stringify({ version: VERSION, ...layout }))
  } catch {
    // Storage is full or blocked: the layout then lasts until the next reload.
  }
}

interface DockProps {
  inspector: Inspector
  defaultOpen: boolean
  corner: string
}

const LOWEST = 200
const KEY_STEP = 40

/** The panel along the bottom of the window, or the button that opens it. */
export function Dock({ inspector, defaultOpen, corner }: DockProps): ReactElement {
  const [layout, setLayout] = useState(loadLayout)
  // Focus follows the user's own opening and closing, and is left alone when the page loads.
  const [takesFocus, setTakesFocus] = useState(false)
  const simulations = useSyncExternalStore(inspector.subscribe, inspector.describeSimulations)
  const { isOpen = defaultOpen, height = 420 } = layout

  const change = (changes: Layout): void => {
    const next = { isOpen, height, ...changes }
    setLayout(next)
    saveLayout(next)
  }
  const toggle = (): void => {
    setTakesFocus(true)
    change({ isOpen: !isOpen })
  }

  if (!isOpen) {
    return (
      <button
        className="launcher"
        data-corner={corner}
        aria-label={`Open the react-freshet devtools${simulations && ` (${simulations})`}`}
        autoFocus={takesFocus}
        onClick={toggle}
      >
        <Logo size={28} />
        {simulations && <span>{simulations}</span>}
      </button>
    )
  }
  return (
    <div
      className="dock"
      style={{ height }}
      onKeyDown={(event) => event.key === 'Escape' && !event.defaultPrevented && toggle()}
    >
      <Panel inspector={inspector} takesFocus={takesFocus} onClose={toggle}>
        <Handle height={height} onResize={(height) => change({ height })} />
      </Panel>
    </div>
  )
}

function Handle({
  height,
  onResize,
}: {
  height: number
  onResize(height: number): void
}): ReactElement {
  const resize = (wanted: number): void =>
    onResize(Math.round(Math.max(LOWEST, Math.min(wanted, window.innerHeight))))
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowUp: KEY_STEP, ArrowDown: -KEY_STEP }[event.key]
    if (!step) return
    event.preventDefault()
    resize(height + step)
  }
  const onPointerMove = ({ currentTarget, pointerId, clientY }: PointerEvent): void => {
    if (currentTarget.hasPointerCapture?.(pointerId)) resize(window.innerHeight - clientY)
  }
  return (
    <div
      className="handle"
      role="separator"
      aria-label="Height of the panel"
      aria-valuenow={height}
      aria-valuemin={LOWEST}
      aria-valuemax={Math.max(height, window.innerHeight)}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={onPointerMove}
    />
  )
}
