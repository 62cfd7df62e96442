// Replaces a file's imports of TanStack Query with those that its new code needs.

import { ts } from 'ts-morph'
import { importedName, TANSTACK } from './find'
import { MODULES, type Module } from './names'
import { removeItems, type FileOutput, type NewImport } from './output'
import type { Site, Survey } from './site'
import { nameOf } from './syntax'

type Binding = ts.ImportSpecifier | ts.NamespaceImport

const sourceOf = (node: ts.ImportDeclaration): string =>
  (node.moduleSpecifier as ts.StringLiteral).text

function bindingsOf({ importClause }: ts.ImportDeclaration): readonly Binding[] {
  const named = importClause?.namedBindings
  return !named ? [] : ts.isNamespaceImport(named) ? [named] : named.elements
}

/** The imports of TanStack Query in a file that none of `kept` uses. */
export function unneededImports(survey: Survey, file: ts.SourceFile, kept: Site[]): Binding[] {
  const needed = new Set(
    kept
      .filter(({ node, receiver }) => !receiver && node.getSourceFile() === file)
      .map(({ nameNode }) => nameNode.getText().split('.')[0]),
  )
  return file.statements
    .filter(ts.isImportDeclaration)
    .flatMap((statement) =>
      bindingsOf(statement).filter((binding) =>
        ts.isImportSpecifier(binding)
          ? importedName(survey, binding)
          : TANSTACK.test(sourceOf(statement)),
      ),
    )
    .filter(({ name }) => !needed.has(name.text))
}

/** What a file imports from us already. */
export function existingImports(file: ts.SourceFile): NewImport[] {
  return file.statements.filter(ts.isImportDeclaration).flatMap((statement) => {
    const module = (Object.keys(MODULES) as Module[]).find(
      (key) => MODULES[key] === sourceOf(statement),
    )
    return bindingsOf(statement).flatMap((binding) =>
      module && ts.isImportSpecifier(binding)
        ? { module, name: nameOf(binding)!, local: binding.name.text, isType: false }
        : [],
    )
  })
}

function statementsFor(output: FileOutput, imports: NewImport[], model?: ts.Node): string[] {
  const sample = (model ?? output.file.statements[0])?.getText() ?? ''
  const end = sample.endsWith(';') ? ';' : ''
  // A type needs no entry point of its own beside the main one.
  const hasMain = imports.some(({ module }) => module === 'main')
  const moduleOf = ({ module, isType }: NewImport): Module =>
    module === 'core' && isType && hasMain ? 'main' : module
  return (Object.keys(MODULES) as Module[]).flatMap((module) => {
    const own = imports.filter((item) => moduleOf(item) === module)
    const areTypes = own.every(({ isType }) => isType)
    const names = own
      .toSorted((a, b) => +a.isType - +b.isType || a.name.localeCompare(b.name, 'en'))
      .map(
        ({ name, local, isType }) =>
          `${isType && !areTypes ? 'type ' : ''}${name}${local === name ? '' : ` as ${local}`}`,
      )
    if (!names.length) return []
    return `import ${areTypes ? 'type ' : ''}{ ${names.join(', ')} } from ${output.quote(MODULES[module])}${end}`
  })
}

/** The comments in a statement, which must outlive it. */
function commentsIn(statement: ts.Node): string[] {
  const { text } = statement.getSourceFile()
  const outside = text.slice(
    statement.getStart(),
    (statement as ts.ImportDeclaration).moduleSpecifier.pos,
  )
  return outside.match(/\/\/[^\r\n]*|\/\*[^]*?\*\//g) ?? []
}

/** Removes `unneeded`, and adds what the edits have asked for beside `existing`. */
export function rewriteImports(
  output: FileOutput,
  unneeded: Binding[],
  existing: NewImport[],
): void {
  const { file } = output
  const all = file.statements.filter(ts.isImportDeclaration)
  const affected = all.filter((statement) =>
    bindingsOf(statement).some((item) => unneeded.includes(item)),
  )
  const anchor = affected[0] ?? all.at(-1)
  let added = statementsFor(
    output,
    output.imports.filter((item) => !existing.includes(item)),
    anchor,
  )

  for (const statement of affected) {
    const bindings = bindingsOf(statement)
    const gone = bindings.filter((binding) => unneeded.includes(binding))
    if (gone.length < bindings.length || statement.importClause!.name) {
      removeItems(() => output, bindings, gone)
      continue
    }
    const lines = [...commentsIn(statement), ...added]
    const lineBreak = lines.length
      ? ''
      : (/^[ \t]*\r?\n/.exec(file.text.slice(statement.end))?.[0] ?? '')
    output.replace(
      { start: statement.getStart(), end: statement.end + lineBreak.length },
      lines.join('\n'),
    )
    added = []
  }
  if (!added.length) return
  const directive = file.statements.findLast(
    (statement) => ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression),
  )
  const last = anchor ?? directive
  if (last) output.append(last, ...added.map((line) => `\n${line}`))
  else output.insert(file.statements[0]!.getStart(undefined, true), `${added.join('\n')}\n\n`)
}
