// Collects edits to the files' text. All else in a file stays as it is, byte for byte.

import { ts } from 'ts-morph'
import type { Module } from './names'
import { walk } from './syntax'

/** A stretch of a file's old text. It brings along the edits that lie in it. */
export interface Span {
  start: number
  end: number
}

/** New text, or old text that moves here. */
export type Part = string | ts.Node | Span

interface Change extends Span {
  parts: Part[]
  /** Whether it closes what ends at this place. Otherwise it opens what begins here. */
  isSuffix?: boolean
}

/** An import that a file now needs. */
export interface NewImport {
  module: Module
  name: string
  local: string
  isType: boolean
  /** The `require` or `import()` in whose place it is loaded. */
  load?: ts.Node | undefined
}

/** A file's new text, and the way back to the old. */
export interface Rendered {
  text: string
  oldPositionOf(position: number): number
}

const spanOf = (part: ts.Node | Span): Span =>
  'kind' in part ? { start: part.getStart(), end: part.end } : part

const size = ({ start, end }: Span): number => end - start

/** Whether a change that lies in a span comes along, when the changes in `open` put that elsewhere. */
function travels(change: Change, span: Span, open: Change[]): boolean {
  if (!open.length) return true
  // What removes the span from its old place must not empty it in the new.
  if (size(change))
    return !open.includes(change) && (change.parts.length > 0 || size(change) < size(span))
  // An insertion at an edge belongs to the place, and not to the text.
  const edges = open.flatMap(({ start, end }) => [start, end])
  return ![change.isSuffix ? span.start : span.end, ...edges].includes(change.start)
}

/** The edits to one file. */
export class FileOutput {
  readonly imports: NewImport[] = []
  readonly newline: string
  private readonly changes: Change[] = []
  private load: ts.Node | undefined
  private readonly takenNames = new Set<string>()

  /** `freed` are the imported names that will be gone, and so can be used again. */
  constructor(
    readonly file: ts.SourceFile,
    freed: Set<string>,
  ) {
    this.newline = file.text.includes('\r\n') ? '\r\n' : '\n'
    walk(file, (node) => {
      if (!ts.isIdentifier(node) || freed.has(node.text)) return
      const { parent } = node
      const isLabel =
        (parent as ts.BindingElement).propertyName === node ||
        ((parent as ts.NamedDeclaration).name === node &&
          (ts.isPropertyAccessExpression(parent) ||
            ts.isPropertyAssignment(parent) ||
            ts.isPropertySignature(parent) ||
            ts.isJsxAttribute(parent)))
      if (!isLabel) this.takenNames.add(node.text)
    })
  }

  /** The local name of one of our exports, which is imported if need be. */
  use(module: Module, name: string, isType = false): string {
    const { load } = this
    const same = this.imports.filter((item) => item.module === module && item.name === name)
    const known = same.find((item) => item.load === load)
    if (known) known.isType &&= isType
    else if (same[0]) this.imports.push({ ...same[0], isType, load })
    if (same[0]) return same[0].local
    const mark = module === 'adapters' || module === 'hooks' ? 'Adapted' : 'Freshet'
    const marked = /^use[A-Z]/.test(name)
      ? name.replace('use', `use${mark}`)
      : /^[A-Z]/.test(name)
        ? mark + name
        : mark.toLowerCase() + name[0]!.toUpperCase() + name.slice(1)
    let local = this.takenNames.has(name) ? marked : name
    for (let count = 2; this.takenNames.has(local); count++) local = marked + count
    this.takenNames.add(local)
    this.imports.push({ module, name, local, isType, load })
    return local
  }

  /** Runs `edit`, and has what it imports take the place of `load`. */
  loading(load: ts.Node | undefined, edit: () => void): void {
    this.load = load
    edit()
    this.load = undefined
  }

  replace(old: ts.Node | Span, ...parts: Part[]): void {
    this.changes.push({ ...spanOf(old), parts })
  }

  insert(position: number, ...parts: Part[]): void {
    this.changes.push({ start: position, end: position, parts })
  }

  /** Adds text that belongs with the end of `node`. */
  append(node: ts.Node, ...parts: Part[]): void {
    this.changes.push({ start: node.end, end: node.end, parts, isSuffix: true })
  }

  wrap(node: ts.Node, before: string, after: string): void {
    this.replace(node, before, node, after)
  }

  /** The spaces that begin the line of a position. */
  indentAt(position: number): string {
    const { text } = this.file
    return /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', position - 1) + 1, position + 1))![0]
  }

  /** A string literal in the file's own style. */
  quote(text: string): string {
    const sample = this.file.statements.find(ts.isImportDeclaration)?.moduleSpecifier.getText()
    return sample?.startsWith('"') ? `"${text}"` : `'${text}'`
  }

  render(): Rendered {
    const old = this.file.text
    const rank = (change: Change): number => (change.isSuffix ? 0 : size(change) ? 2 : 1)
    const changes = this.changes.toSorted(
      (a, b) => a.start - b.start || rank(a) - rank(b) || size(b) - size(a),
    )
    const anchors: { at: number; from: number; isCopy: boolean }[] = []
    let text = ''
    const add = (piece: string, from: number, isCopy: boolean): void => {
      anchors.push({ at: text.length, from, isCopy })
      text += piece
    }
    const emit = (span: Span, open: Change[]): void => {
      const { end } = span
      let position = span.start
      for (const change of changes) {
        if (change.start < position || change.end > end || !travels(change, span, open)) continue
        add(old.slice(position, change.start), position, true)
        for (const part of change.parts) {
          if (typeof part === 'string') add(part.replace(/\n/g, this.newline), change.start, false)
          else emit(spanOf(part), [...open, change])
        }
        position = change.end
      }
      add(old.slice(position, end), position, true)
    }
    emit({ start: 0, end: old.length }, [])
    return {
      text,
      oldPositionOf(position) {
        const { at, from, isCopy } = anchors.findLast((anchor) => anchor.at <= position)!
        return isCopy ? from + position - at : from
      },
    }
  }
}

/** Gives the edits of the file that holds a node. */
export type Output = (node: ts.Node) => FileOutput

/** Renames a property, a binding or a field that is read, and keeps any variable of that name. */
export function renameMember(output: Output, member: ts.Node, name: string): void {
  const { propertyName, name: written } = member as ts.BindingElement
  const label = propertyName ?? written
  if (label.getText() === name) return
  const isShort =
    ts.isShorthandPropertyAssignment(member) || (ts.isBindingElement(member) && !propertyName)
  const value = ts.isBindingElement(member)
    ? written
    : (member as ts.PropertyAssignment).initializer
  if (isShort) output(member).replace(label, `${name}: `, label)
  else if (!ts.isPropertyAccessExpression(member) && value?.getText() === name) {
    output(member).replace({ start: label.getStart(), end: value.end }, name)
  } else output(member).replace(label, name)
}

/** The whole lines of a list's item with its comments, if it shares them with no other. */
export function linesOf(item: ts.Node): Span | undefined {
  const { text } = item.getSourceFile()
  const firstBreak = /\r?\n/.exec(text.slice(item.pos, item.getStart()))
  const rest = /^[ \t]*,?[ \t]*(\/\/[^\r\n]*|\/\*.*?\*\/[ \t]*)?(?=\r?\n)/.exec(
    text.slice(item.end),
  )
  if (!firstBreak || !rest) return undefined
  return { start: item.pos + firstBreak.index, end: item.end + rest[0].length }
}

/** Takes some items out of a list with commas. Comments on lines of their own stay. */
export function removeItems(output: Output, list: readonly ts.Node[], items: ts.Node[]): void {
  const lastKept = list.findLastIndex((item) => !items.includes(item))
  for (const item of items) {
    const { text } = item.getSourceFile()
    const at = list.indexOf(item)
    const start = item.getStart()
    const before = /\r?\n[ \t]*$/.exec(text.slice(item.pos, start))
    const after = /^[ \t]*,?[ \t]*/.exec(text.slice(item.end))![0]
    const end = item.end + after.length
    if (before && /[\r\n]/.test(text[end]!)) {
      output(item).replace({ start: start - before[0].length, end })
    } else if (at > lastKept && at > 0 && /^,\s*$/.test(text.slice(list[at - 1]!.end, start))) {
      output(item).replace({ start: list[at - 1]!.end, end: item.end })
    } else
      output(item).replace({ start, end: at > lastKept && !after.includes(',') ? item.end : end })
  }
}
