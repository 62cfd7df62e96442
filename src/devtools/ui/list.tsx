/** @jsxRuntime classic */
import React, {
  useEffect,
  useRef,
  useState,
  type HTMLAttributes,
  type KeyboardEvent,
  type ReactElement,
  type ReactNode,
} from 'react'

interface ListProps<Row> {
  label: string
  role?: 'listbox' | 'tree'
  rows: Row[]
  rowHeight?: number
  selected: Row | undefined
  onSelect(row: Row): void
  /** Called after `onSelect` for a click, and for Enter or Space. */
  onActivate?(row: Row): void
  /** Called for the left and right arrow keys. */
  onSideways?(row: Row, direction: 'left' | 'right'): void
  attributesOf?(row: Row): HTMLAttributes<HTMLElement>
  children(row: Row): ReactNode
}

/** Rows drawn beyond each edge, so that a quick scroll shows no gap. */
const OVERSCAN = 8

/** A list of any length that draws only the rows in view. It is one tab stop, moved through by keys. */
export function List<Row extends { key: string | number }>({
  label,
  role = 'listbox',
  rows,
  rowHeight = 30,
  selected,
  onSelect,
  onActivate,
  onSideways,
  attributesOf,
  children,
}: ListProps<Row>): ReactElement {
  const viewport = useRef<HTMLDivElement>(null)
  const [scrolledRows, setScrolledRows] = useState(0)
  const [height, setHeight] = useState(600)
  const pageSize = Math.ceil(height / rowHeight)
  const top = Math.min(scrolledRows, rows.length - pageSize)
  const first = Math.max(0, top - OVERSCAN)
  const shown = rows.slice(first, Math.max(0, top) + pageSize + OVERSCAN)
  const position = selected ? rows.indexOf(selected) : -1
  const activeId = `${label.replace(/\W/g, '-')}-active`

  useEffect(() => {
    if (typeof ResizeObserver === 'undefined') return
    const observer = new ResizeObserver(([box]) => setHeight(box!.contentRect.height))
    observer.observe(viewport.current!)
    return () => observer.disconnect()
  }, [])

  useEffect(() => {
    const element = viewport.current!
    if (position < 0 || !element.clientHeight) return
    const lowest = (position + 1) * rowHeight - element.clientHeight
    element.scrollTop = Math.min(position * rowHeight, Math.max(element.scrollTop, lowest))
    // eslint-disable-next-line react-hooks/exhaustive-deps -- Rows that shift must not fight the user's scrolling.
  }, [selected?.key])

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.altKey || event.ctrlKey || event.metaKey) return
    const { key } = event
    const target = {
      ArrowDown: position + 1,
      ArrowUp: position - 1,
      PageDown: position + pageSize - 1,
      PageUp: position - pageSize + 1,
      Home: 0,
      End: Infinity,
    }[key]
    if (target !== undefined) {
      const row = rows[Math.max(0, Math.min(target, rows.length - 1))]
      if (row) onSelect(row)
    } else if (selected && (key === 'Enter' || key === ' ')) onActivate?.(selected)
    else if (selected && key === 'ArrowLeft') onSideways?.(selected, 'left')
    else if (selected && key === 'ArrowRight') onSideways?.(selected, 'right')
    else return
    event.preventDefault()
  }

  return (
    <div
      ref={viewport}
      className={`list ${role}`}
      role={role}
      aria-label={label}
      aria-activedescendant={selected && shown.includes(selected) ? activeId : undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onScroll={(event) => setScrolledRows(Math.floor(event.currentTarget.scrollTop / rowHeight))}
    >
      <div
        role="presentation"
        style={{ height: rows.length * rowHeight, paddingTop: first * rowHeight }}
      >
        {shown.map((row, offset) => (
          <div
            key={row.key}
            id={row === selected ? activeId : undefined}
            className="row"
            style={{ height: rowHeight }}
            aria-selected={row === selected}
            {...(role === 'tree'
              ? { role: 'treeitem' }
              : {
                  role: 'option',
                  'aria-posinset': first + offset + 1,
                  'aria-setsize': rows.length,
                })}
            {...attributesOf?.(row)}
            onClick={() => {
              onSelect(row)
              onActivate?.(row)
            }}
          >
            {children(row)}
          </div>
        ))}
      </div>
    </div>
  )
}
