/** @jsxRuntime classic */
import React, { useMemo, useState, type ReactElement } from 'react'
import { treeRows, type TreeRow } from '../values/tree'
import { List } from './list'
import { Icon } from './parts'

interface DataTreeProps {
  label: string
  /** The values to show, by name. Keep its identity while they stay the same. */
  roots: object
  /** The names among `roots` that start closed. */
  closed?: string[]
}

/** Rows deeper than this are indented no further, so that they stay in view. */
const DEEPEST_INDENT = 16

/** Values as a tree of text. */
export function DataTree({ label, roots, closed }: DataTreeProps): ReactElement {
  const [toggled, setToggled] = useState(() => new Set(closed))
  const [selected, setSelected] = useState<string>()
  const rows = useMemo(() => treeRows(roots, toggled), [roots, toggled])

  const toggle = ({ key, size }: TreeRow): void => {
    if (!size) return
    const next = new Set(toggled)
    if (!next.delete(key)) next.add(key)
    setToggled(next)
  }
  const step = (row: TreeRow, direction: 'left' | 'right'): void => {
    if (row.size && row.isOpen === (direction === 'left')) toggle(row)
    else if (direction === 'left') setSelected((row.parent ?? row).key)
    else if (row.isOpen) setSelected(rows[rows.indexOf(row) + 1]!.key)
  }

  return (
    <List
      label={label}
      role="tree"
      rows={rows}
      rowHeight={22}
      selected={rows.find((row) => row.key === selected)}
      onSelect={(row) => setSelected(row.key)}
      onActivate={toggle}
      onSideways={step}
      attributesOf={({ depth, size, isOpen }) => ({
        'aria-level': depth + 1,
        'aria-expanded': size ? isOpen : undefined,
      })}
    >
      {({ depth, size, name, text, type }) => (
        <>
          <span className="twisty" style={{ marginLeft: Math.min(depth, DEEPEST_INDENT) * 14 }}>
            {size > 0 && <Icon name="arrow" />}
          </span>
          <span className="name">{type === 'group' ? name : `${name}: `}</span>
          {type === 'object' && text.startsWith('[') && <span className="muted">({size}) </span>}
          <span className="cut" data-type={type} title={text}>
            {text}
          </span>
        </>
      )}
    </List>
  )
}
