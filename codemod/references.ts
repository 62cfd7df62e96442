// Where names lead, and who uses them. One pass builds the index: asking the language service for
// each name would take minutes on a large app.

import { basename } from 'node:path'
import { ts } from 'ts-morph'
import type { App } from './app'
import { isInlineFunction, nameOf, returnsOf, unwrap, valueOf, walk } from './syntax'

/** The app's names. */
export interface References {
  /** The declaration that a name stands for, past any imports. */
  declarationOf(name: ts.Node): ts.Declaration | undefined
  /** Each use of a variable, function, parameter or property. */
  usesOf(declaration: ts.Node): ts.Identifier[]
  /** Whether it may have uses that cannot be seen, as by a mock or an import that leads nowhere. */
  hasHiddenUses(declaration: ts.Node): boolean
  /** The expression that gives a value: past constants, properties and calls of simple functions. */
  sourceOf(node: ts.Expression): ts.Expression
  /** The app's files that a file imports. */
  importsOf(file: ts.SourceFile): Set<ts.SourceFile>
}

/** A call that names a module: `import()`, `require` or a test runner's mock. */
export function moduleCalled(node: ts.Node): ts.StringLiteralLike | undefined {
  if (!ts.isCallExpression(node)) return undefined
  const [first] = node.arguments
  if (!first || !ts.isStringLiteralLike(first)) return undefined
  const LOADER = /^(import|require|(vi|jest)\.(mock|doMock|requireActual|importActual))$/
  return LOADER.test(node.expression.getText()) ? first : undefined
}

/** Indexes an app. */
export function indexReferences({ checker, files, program }: App): References {
  const byName = new Map<string, ts.Identifier[]>()
  const aliases = new Map<ts.Node, Set<string>>()
  const imports = new Map(files.map((file) => [file, new Set<ts.SourceFile>()]))
  const hidden = new Set<ts.Node | undefined>()
  /** The names and the files' base names that unresolved imports ask for. */
  const unresolved = new Set<string>()
  const stem = (path: string): string => basename(path.replace(/(\/index)?(\.[cm]?[jt]sx?)?$/, ''))

  function declared(symbol: ts.Symbol | undefined): ts.Declaration | undefined {
    const isAlias = symbol && symbol.flags & ts.SymbolFlags.Alias
    const target = isAlias ? checker.getAliasedSymbol(symbol) : symbol
    return target?.valueDeclaration ?? target?.declarations?.[0]
  }

  function declarationOf(name: ts.Node): ts.Declaration | undefined {
    const { parent } = name
    const isShorthand = ts.isShorthandPropertyAssignment(parent) && parent.name === name
    return declared(
      isShorthand
        ? checker.getShorthandAssignmentValueSymbol(parent)
        : checker.getSymbolAtLocation(name),
    )
  }

  function resolve(specifier: ts.StringLiteralLike): ts.SourceFile | undefined {
    const from = specifier.getSourceFile()
    const options = program.getCompilerOptions()
    const name = ts.resolveModuleName(specifier.text, from.fileName, options, ts.sys).resolvedModule
    const file = name && program.getSourceFile(name.resolvedFileName)
    if (file && imports.has(file)) imports.get(from)!.add(file)
    return file
  }

  function hideExports(specifier: ts.StringLiteralLike): void {
    const file = resolve(specifier)
    const module = file && checker.getSymbolAtLocation(file)
    if (!file) unresolved.add(stem(specifier.text))
    for (const symbol of module ? checker.getExportsOfModule(module) : []) {
      hidden.add(declared(symbol))
    }
  }

  function noteModule(node: ts.ImportDeclaration | ts.ExportDeclaration): void {
    const specifier = node.moduleSpecifier as ts.StringLiteral | undefined
    if (!specifier) return
    const file = checker.getSymbolAtLocation(specifier)?.valueDeclaration
    if (file && ts.isSourceFile(file) && imports.has(file)) {
      imports.get(node.getSourceFile())!.add(file)
    }
    if (!file) unresolved.add(stem(specifier.text))
    walk(node, (part) => {
      if (ts.isNamespaceImport(part) || ts.isNamespaceExport(part)) {
        if (!file || imports.has(file as ts.SourceFile)) hideExports(specifier)
      } else if (ts.isIdentifier(part)) {
        if (!file) return void unresolved.add(part.text)
        const target = declarationOf(part)
        if (target) aliases.set(target, (aliases.get(target) ?? new Set()).add(part.text))
      }
    })
  }

  function visit(node: ts.Node): void {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return noteModule(node)
    const called = moduleCalled(node)
    if (called) hideExports(called)
    if (ts.isIdentifier(node) && !ts.isExportAssignment(node.parent)) {
      const list = byName.get(node.text)
      if (list) list.push(node)
      else byName.set(node.text, [node])
    }
    node.forEachChild(visit)
  }
  files.forEach(visit)

  function isUseOf(name: ts.Identifier, declaration: ts.Node): boolean {
    const { parent } = name
    if (parent === declaration) return false
    const isPicked = ts.isBindingElement(parent) && (parent.propertyName ?? parent.name) === name
    if (!isPicked) return declarationOf(name) === declaration
    return declared(checker.getTypeAtLocation(parent.parent).getProperty(name.text)) === declaration
  }

  function sourceOf(given: ts.Expression, depth = 0): ts.Expression {
    const node = unwrap(given)
    if (depth > 20) return node
    if (ts.isCallExpression(node)) {
      const callee = sourceOf(node.expression, depth + 1) as ts.Node
      const isFunction =
        isInlineFunction(callee) ||
        ts.isFunctionDeclaration(callee) ||
        ts.isMethodDeclaration(callee)
      const returns = isFunction ? returnsOf(callee) : []
      return returns.length === 1 ? sourceOf(returns[0] as ts.Expression, depth + 1) : node
    }
    const name = ts.isPropertyAccessExpression(node) ? node.name : node
    const target = ts.isIdentifier(name) ? declarationOf(name) : undefined
    if (!target || !imports.has(target.getSourceFile())) return node
    if (ts.isFunctionDeclaration(target) || ts.isMethodDeclaration(target)) return target as never
    if (ts.isPropertyAssignment(target) || ts.isShorthandPropertyAssignment(target)) {
      return sourceOf(valueOf(target), depth + 1)
    }
    const isConstant =
      ts.isVariableDeclaration(target) && ts.getCombinedNodeFlags(target) & ts.NodeFlags.Const
    return isConstant && target.initializer ? sourceOf(target.initializer, depth + 1) : node
  }

  return {
    declarationOf,
    sourceOf,
    importsOf: (file) => imports.get(file) ?? new Set(),
    usesOf(declaration) {
      const own = (declaration as ts.NamedDeclaration).name?.getText() ?? ''
      return [...new Set([own, ...(aliases.get(declaration) ?? [])])]
        .flatMap((name) => byName.get(name) ?? [])
        .filter((name) => isUseOf(name, declaration))
    },
    hasHiddenUses(declaration) {
      const isTopLevel = !ts.findAncestor(declaration.parent, ts.isFunctionLike)
      const names = [nameOf(declaration) ?? '', stem(declaration.getSourceFile().fileName)]
      return hidden.has(declaration) || (isTopLevel && names.some((name) => unresolved.has(name)))
    },
  }
}
