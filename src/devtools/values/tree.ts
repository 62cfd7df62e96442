import { fieldsOf, Withheld, type Fields } from './fields'
import { clip, preview } from './preview'

/** One line of a data tree. */
export interface TreeRow {
  /** The path from the top, which outlasts a change of the data. */
  key: string
  parent: TreeRow | undefined
  depth: number
  name: string
  value: unknown
  text: string
  /** What decides the colour of `text`. */
  type: string
  /** How many fields it holds. */
  size: number
  isOpen: boolean
}

/** More fields than this are shown in groups, so that opening a row costs the same at any size. */
const GROUP = 100

/** The lines of a tree that can be seen. The top level starts open; `toggled` rows are reversed. */
export function treeRows(roots: object, toggled: ReadonlySet<string>): TreeRow[] {
  const rows: TreeRow[] = []

  function addRow(
    parent: TreeRow | undefined,
    line: Pick<TreeRow, 'name' | 'value' | 'text' | 'type' | 'size'>,
    position: number,
  ): TreeRow {
    // Below the top, a position: names repeat in a URLSearchParams, and can be of any length.
    const key = parent ? `${parent.key}/${position}` : line.name
    const isOpen = line.size > 0 && toggled.has(key) === !!parent
    const row = { ...line, key, parent, depth: parent ? parent.depth + 1 : 0, isOpen }
    rows.push(row)
    return row
  }

  function addFields(parent: TreeRow | undefined, fields: Fields, from: number, to: number): void {
    let step = 1
    while ((to - from) / step > GROUP) step *= GROUP
    for (let index = from; index < to; index += step) {
      if (step === 1) addValue(parent, fields.at(index), index)
      else addGroup(parent, fields, index, Math.min(index + step, to))
    }
  }

  function addGroup(parent: TreeRow | undefined, fields: Fields, from: number, to: number): void {
    const name = `${from} … ${to - 1}`
    const row = addRow(
      parent,
      { name, value: undefined, text: '', type: 'group', size: to - from },
      from,
    )
    if (row.isOpen) addFields(row, fields, from, to)
  }

  function addValue(
    parent: TreeRow | undefined,
    [name, item]: [string, unknown],
    position: number,
  ): void {
    const value = isInside(parent, item) ? new Withheld('circular') : item
    const fields = fieldsOf(value)
    const line = {
      name: clip(name),
      value,
      text: preview(value),
      type: typeOf(value),
      size: fields.size,
    }
    const row = addRow(parent, line, position)
    if (row.isOpen) addFields(row, fields, 0, fields.size)
  }

  const top = fieldsOf(roots)
  addFields(undefined, top, 0, top.size)
  return rows
}

function isInside(row: TreeRow | undefined, value: unknown): boolean {
  if (Object(value) !== value) return false
  while (row && row.value !== value) row = row.parent
  return !!row
}

function typeOf(value: unknown): string {
  return value === null ? 'undefined' : typeof value
}
