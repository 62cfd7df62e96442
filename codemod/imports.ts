// Replaces a file's imports of TanStack Query with those that its new code needs.

import { ts } from 'ts-morph'
import { importedName, loadedBy, TANSTACK } from './find'
import { MODULES, type Module } from './names'
import { removeItems, type FileOutput, type NewImport } from './output'
import { moduleCalled } from './references'
import type { Site, Survey } from './site'
import { nameOf, walk } from './syntax'

type Binding = ts.ImportSpecifier | ts.NamespaceImport | ts.BindingElement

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
  const loaded: Binding[] = []
  walk(file, (node) => loaded.push(...loadedBy(node)))
  return file.statements
    .filter(ts.isImportDeclaration)
    .flatMap((statement) =>
      bindingsOf(statement).filter((binding) =>
        ts.isImportSpecifier(binding)
          ? importedName(survey, binding)
          : TANSTACK.test(sourceOf(statement)),
      ),
    )
    .concat(loaded)
    .filter(({ name }) => !needed.has(name.getText()))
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

/** Statements that load `imports` by a call. `callFor` writes it, given a module's name. */
function loadsFor(
  output: FileOutput,
  imports: NewImport[],
  callFor: (from: string) => string,
): string[] {
  return [...new Set(imports.map(({ module }) => module))].map((module) => {
    const names = imports
      .filter((item) => item.module === module)
      .map(({ name, local }) => (local === name ? name : `${name}: ${local}`))
    return `const { ${names.join(', ')} } = ${callFor(output.quote(MODULES[module]))}`
  })
}

/** Has each `require` or `import()` of TanStack Query load ours in the same way, and in its place. */
function rewriteLoads(output: FileOutput, unneeded: Binding[]): void {
  walk(output.file, (statement) => {
    const elements = loadedBy(statement)
    const gone = elements.filter((element) => unneeded.includes(element))
    const own = output.imports.filter(({ load }) => load === statement)
    if (!gone.length && !own.length) return
    const value = (elements[0]!.parent.parent as ts.VariableDeclaration).initializer!
    const old = moduleCalled(ts.isAwaitExpression(value) ? value.expression : value)!.getText()
    const end = statement.getText().endsWith(';') ? ';' : ''
    const lines = loadsFor(output, own, (from) => value.getText().replace(old, from) + end)
    const lineBreak = `\n${output.indentAt(statement.getStart())}`
    if (gone.length === elements.length) return output.replace(statement, lines.join(lineBreak))
    removeItems(() => output, elements, gone)
    output.append(statement, ...lines.map((line) => lineBreak + line))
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
  const wanted = output.imports.filter((item) => !item.load && !existing.includes(item))
  const isCommonJs = !ts.isExternalModule(file) && /\b(require\(|exports\b)/.test(file.text)
  let added = isCommonJs
    ? loadsFor(output, wanted, (from) => `require(${from});`)
    : statementsFor(output, wanted, anchor)
  rewriteLoads(output, unneeded)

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
