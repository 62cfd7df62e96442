/** How the dock was left. */
export interface Layout {
  isOpen?: boolean
  height?: number
}

const KEY = 'react-freshet:devtools'
const VERSION = 1

/** The layout from before this tab was reloaded. */
export function loadLayout(): Layout {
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
export function saveLayout(layout: Layout): void {
  try {
    sessionStorage.setItem(KEY, JSON.stringify({ version: VERSION, ...layout }))
  } catch {
    // Storage is full or blocked: the layout then lasts until the next reload.
  }
}
