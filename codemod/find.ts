// Finds every site in an app.

import { dirname } from 'node:path'
import { ts } from 'ts-morph'
import { manifestOf } from './app'
import {
  CACHE_METHOD,
  EXPORTS,
  LOADING_METHOD,
  REFUSED_OPTION,
  STANDALONE,
  TELLING_METHOD,
} from './names'
import { moduleCalled } from './references'
import { createSite, type Site, type Survey } from './site'
import {
  asLiteral,
  callOf,
  isInPackage,
  isTanStack,
  isUntyped,
  isWithin,
  nameOf,
  partsOf,
  propertyOf,
  walk,
} from './syntax'

/** TanStack Query's own packages. */
export const TANSTACK = /^@tanstack\/(react-query|query-)/
const MAIN = /^@tanstack\/(react-query|query-core|react-query-devtools)$/
/** These only make options or lint, so they need no provider. */
const INERT = /^(@trpc\/tanstack-react-query|@tanstack\/eslint-plugin-query|react-freshet)$/

/** The export of TanStack Query that an import names, be it through a file of the app's. */
export function importedName({ checker }: Survey, node: ts.ImportSpecifier): string | undefined {
  const from = (node.parent.parent.parent.moduleSpecifier as ts.StringLiteral).text
  if (TANSTACK.test(from)) return nameOf(node)
  const symbol = checker.getAliasedSymbol(checker.getSymbolAtLocation(node.name)!)
  return isTanStack(symbol) ? symbol.name : undefined
}

/** The call, element or type that a name heads. */
function wholeOf(name: ts.Node): ts.Node {
  const { parent } = name
  if (ts.isJsxOpeningElement(parent)) return parent.parent
  const isHead =
    ((ts.isCallExpression(parent) || ts.isNewExpression(parent)) && parent.expression === name) ||
    ts.isJsxSelfClosingElement(parent) ||
    ts.isTypeReferenceNode(parent) ||
    ts.isExpressionWithTypeArguments(parent)
  return isHead ? parent : name
}

function isType(node: ts.Node): boolean {
  return ts.isPartOfTypeNode(node) || ts.isTypeQueryNode(node.parent)
}

function exportSite(name: string, nameNode: ts.Node): Site {
  const node = wholeOf(nameNode)
  const known = EXPORTS.get(name)
  if (known) return createSite({ role: known.role, name, node, nameNode })
  const role = isType(nameNode) || STANDALONE.test(name) ? 'helper' : 'other'
  return createSite({ role, name, node, nameNode, whyKept: `${name} has no counterpart` })
}

function otherSite(node: ts.Node, name: string, whyKept: string): Site {
  return createSite({ role: 'other', name, node, nameNode: node, whyKept })
}

function isClientType(type: ts.Type | undefined): boolean {
  return (
    !!type &&
    partsOf(type).some(({ symbol }) => symbol?.name === 'QueryClient' && isTanStack(symbol))
  )
}

function methodSite(survey: Survey, access: ts.PropertyAccessExpression): Site | undefined {
  const { expression: receiver, name: nameNode } = access
  const name = nameNode.text
  const next = /Cache$/.test(name) && nameOf(access.parent.parent)
  const isListing = /^get(Query|Mutation)Cache (find|findAll|getAll|clear)$/.test(`${name} ${next}`)
  const isKnown = isListing || LOADING_METHOD.test(name) || CACHE_METHOD.test(name)
  const isTelling = TELLING_METHOD.test(name)
  if (!isKnown && !isTelling && !/^((un)?mount|setDefaultOptions|default\w+Options)$/.test(name)) {
    return undefined
  }
  const type = survey.checker.getTypeAtLocation(receiver)
  const seemsClient = isTelling || /query_?client$/i.test(receiver.getText())
  if (!isClientType(type) && !(isUntyped(type) && seemsClient)) return undefined
  const node = callOf(access) ?? access
  const role = !isKnown ? 'other' : LOADING_METHOD.test(name) ? 'read' : 'cache'
  const whyKept = isKnown ? undefined : `${name} has no counterpart`
  return createSite({ role, name, node, nameNode, receiver, whyKept })
}

/** The parameter or property of a package to which a client is handed, if it is. */
function takerOf({ checker }: Survey, node: ts.Expression): ts.Declaration | undefined {
  const { parent } = node
  if (!isClientType(checker.getContextualType(node))) return undefined
  let symbol: ts.Symbol | undefined
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
    symbol = checker.getResolvedSignature(parent)?.parameters[parent.arguments!.indexOf(node)]
  } else {
    const member = ts.isJsxExpression(parent) ? parent.parent : parent
    const holder = member.parent as ts.Expression
    const type =
      (asLiteral(holder) || ts.isJsxAttributes(holder)) && checker.getContextualType(holder)
    symbol = (type ? partsOf(type) : []).flatMap(
      (part) => part.getProperty(nameOf(member)!) ?? [],
    )[0]
  }
  const taker = symbol?.declarations?.[0]
  return isInPackage(taker) && /QueryClient/.test(taker!.getText()) ? taker : undefined
}

/** Whether a name is the `pageParams` of an infinite query's data. */
function isPageParams({ checker }: Survey, name: ts.Identifier): boolean {
  const { parent } = name
  const isBesidePages = (member: ts.Node | undefined): boolean =>
    !!member?.parent.forEachChild((other) => nameOf(other) === 'pages')
  const hasPages = (owner: ts.Node): boolean => {
    const type = checker.getNonNullableType(checker.getTypeAtLocation(owner))
    return isUntyped(type) || partsOf(type).some((part) => part.getProperty('pages'))
  }
  if (ts.isPropertyAccessExpression(parent))
    return parent.name === name && hasPages(parent.expression)
  if (ts.isBindingElement(parent)) {
    return (parent.propertyName ?? parent.name) === name && hasPages(parent.parent)
  }
  if ((parent as ts.NamedDeclaration).name !== name) return false
  const literal = asLiteral(parent.parent)
  if (literal) return isBesidePages(parent) || hasPages(literal)
  return ts.isPropertySignature(parent) && isBesidePages(parent)
}

/** The name of the option, if a property sets one that no adapter obeys. */
function refusedOption(node: ts.Node): string | undefined {
  if (!ts.isObjectLiteralElementLike(node) || !asLiteral(node.parent)) return undefined
  const name = nameOf(node) ?? ''
  const value = propertyOf(node.parent, name)
  if (!value || value.kind === ts.SyntaxKind.TrueKeyword) return undefined
  if (name === 'staleTime' && /['"]static['"]/.test(value.getText())) return "staleTime: 'static'"
  const isOfQuery = name === 'subscribed' && propertyOf(node.parent, 'queryKey')
  return isOfQuery || REFUSED_OPTION.test(name) ? name : undefined
}

function noteImport(survey: Survey, node: ts.ImportDeclaration): void {
  const from = (node.moduleSpecifier as ts.StringLiteral).text
  const name = /^(@[\w.-]+\/)?\w[\w.-]*/.exec(from)?.[0]
  if (!name || node.importClause?.isTypeOnly || TANSTACK.test(name) || INERT.test(name)) return
  const manifest = manifestOf(name, dirname(node.getSourceFile().fileName))
  const needs = Object.keys({ ...manifest?.dependencies, ...manifest?.peerDependencies })
  if (needs.some((need) => MAIN.test(need))) survey.libraries.add(name)
}

/** The names in `const { … } = require(…)`, or `= await import(…)`, if that loads TanStack Query. */
export function loadedBy(statement: ts.Node): readonly ts.BindingElement[] {
  if (!ts.isVariableStatement(statement) || statement.modifiers) return []
  const [{ name, initializer }, another] = statement.declarationList.declarations as unknown as [
    ts.VariableDeclaration,
    unknown?,
  ]
  const call =
    initializer && ts.isAwaitExpression(initializer) ? initializer.expression : initializer
  if (another || !call || !ts.isObjectBindingPattern(name)) return []
  const isPlain = name.elements.every((item) => !item.dotDotDotToken && ts.isIdentifier(item.name))
  return isPlain && TANSTACK.test(moduleCalled(call)?.text ?? '') ? name.elements : []
}

/** A call of a hook by its own name. It counts where no import names it, as with auto-imports. */
function indirectHook({ checker }: Survey, node: ts.Node): Site | undefined {
  if (!ts.isCallExpression(node)) return undefined
  const callee = node.expression
  const name = ts.isIdentifier(callee) ? callee.text : (nameOf(callee) ?? '')
  if (!name.startsWith('use') || !EXPORTS.has(name)) return undefined
  if (!isTanStack(checker.getTypeAtLocation(callee).symbol)) return undefined
  return { ...exportSite(name, callee), whyKept: 'it is not imported by name' }
}

/** `spyOn(client, 'method')`. */
function spySite({ checker }: Survey, node: ts.Node): Site | undefined {
  if (!ts.isCallExpression(node) || !/\bspyOn$/.test(node.expression.getText())) return undefined
  const [receiver, nameNode] = node.arguments
  if (!nameNode || !ts.isStringLiteral(nameNode)) return undefined
  const name = nameNode.text
  const type = checker.getTypeAtLocation(receiver!)
  if (!isClientType(type) && !(isUntyped(type) && TELLING_METHOD.test(name))) return undefined
  const isKnown = LOADING_METHOD.test(name) || CACHE_METHOD.test(name)
  return isKnown && !/prototype$/.test(receiver!.getText())
    ? createSite({ role: 'spy', name, node, nameNode, receiver })
    : otherSite(node, name, 'a test spies on it')
}

function findIn(survey: Survey, file: ts.SourceFile): Site[] {
  const { checker } = survey
  const sites: Site[] = []
  const handed: [ts.Node, ts.Node][] = []
  const refused: [ts.Node, string][] = []
  /** TanStack's exports by their symbols in this file. A namespace has the name `*`. */
  const locals = new Map<ts.Symbol | undefined, string>()
  const localNames = new Set<string>()

  for (const statement of file.statements.filter(ts.isImportDeclaration)) {
    noteImport(survey, statement)
    walk(statement, (node) => {
      const isWhole =
        ts.isNamespaceImport(node) && TANSTACK.test(statement.moduleSpecifier.getText().slice(1))
      const name = isWhole ? '*' : ts.isImportSpecifier(node) && importedName(survey, node)
      if (!name) return
      const local = (node as ts.ImportSpecifier).name
      locals.set(checker.getSymbolAtLocation(local), name)
      localNames.add(local.text)
    })
  }

  const loads = new Map<ts.Symbol | undefined, ts.VariableStatement>()
  walk(file, (statement) => {
    for (const element of loadedBy(statement)) {
      const symbol = checker.getSymbolAtLocation(element.name)
      locals.set(symbol, nameOf(element)!)
      loads.set(symbol, statement as ts.VariableStatement)
      localNames.add(element.name.getText())
    }
  })

  function visitName(node: ts.Identifier): void {
    const { parent } = node
    if (node.text === 'pageParams' && isPageParams(survey, node)) {
      sites.push(createSite({ role: 'pages', name: node.text, node, nameNode: node }))
    }
    if (/client$|^qc$/i.test(node.text)) {
      const named = ts.isPropertyAccessExpression(parent) && parent.name === node ? parent : node
      const value = callOf(named) ?? named
      const isLabel = ts.isPropertyAssignment(parent) && parent.name === node
      const taker = !isLabel && !ts.isJsxAttribute(parent) && takerOf(survey, value)
      if (taker) handed.push([value, taker])
    }
    if (!localNames.has(node.text) || ts.isJsxClosingElement(parent)) return
    const symbol = ts.isShorthandPropertyAssignment(parent)
      ? checker.getShorthandAssignmentValueSymbol(parent)
      : ts.isExportSpecifier(parent)
        ? checker.getExportSpecifierLocalTargetSymbol(parent)
        : checker.getSymbolAtLocation(node)
    const name = locals.get(symbol)
    if (!name) return
    if (ts.isExportSpecifier(parent)) {
      const whyKept = 'it is exported again'
      sites.push(createSite({ role: 'helper', name, node, nameNode: node, whyKept }))
    } else if (name !== '*') sites.push({ ...exportSite(name, node), load: loads.get(symbol) })
    else if (ts.isQualifiedName(parent)) sites.push(exportSite(parent.right.text, parent))
    else if (!ts.isPropertyAccessExpression(parent)) {
      sites.push(otherSite(node, node.text, 'the whole module is used as a value'))
    } else if (!ts.isJsxClosingElement(parent.parent)) {
      sites.push(exportSite(parent.name.text, parent))
    }
  }

  function visit(node: ts.Node): void {
    if (ts.isImportDeclaration(node) || loadedBy(node).length) return
    if (ts.isIdentifier(node)) return visitName(node)
    const method = ts.isPropertyAccessExpression(node)
      ? methodSite(survey, node)
      : spySite(survey, node)
    if (method) sites.push(method)
    const module = moduleCalled(node)?.text ?? ''
    if (TANSTACK.test(module)) {
      const how = (node as ts.CallExpression).expression.getText()
      if (!/^(vi|jest)\./.test(how)) {
        sites.push(
          otherSite(node, module, `it is loaded by ${how}(), so its uses cannot be followed`),
        )
      } else if (/mock$/i.test(how))
        sites.push(createSite({ role: 'mock', name: how, node, nameNode: node }))
    }
    if (ts.isModuleDeclaration(node) && TANSTACK.test(node.name.text)) {
      sites.push(createSite({ role: 'config', name: 'Register', node, nameNode: node.name }))
    }
    const hook = indirectHook(survey, node)
    if (hook && !localNames.has(hook.nameNode.getText().split('.')[0]!)) sites.push(hook)
    const option = refusedOption(node)
    if (option) refused.push([node, option])
    node.forEachChild(visit)
  }
  visit(file)

  const around = (node: ts.Node): Site | undefined =>
    sites.findLast(
      (site) => site.role !== 'helper' && site.node !== node && isWithin(node, site.node),
    )
  for (const [node, option] of refused) {
    const site = around(node)
    const whyKept = `the option ${option} has no counterpart`
    if (site && (site.role === 'read' || site.role === 'options')) site.whyKept ??= whyKept
    else sites.push(otherSite(node.parent, option, whyKept))
  }
  for (const [node, taker] of handed) {
    const site = around(node)
    if (
      isInPackage(taker, '@tanstack/react-query/') ||
      isInPackage(taker, '@tanstack/query-core/')
    ) {
      if (site && /^(read|write|cache)$/.test(site.role))
        site.whyKept ??= 'it is given its own client'
      continue
    }
    if (site?.role === 'other' || site?.name.startsWith('ReactQueryDevtools')) continue
    const library = /.*node_modules\/((@[^/]+\/)?[^/]+)/.exec(taker.getSourceFile().fileName)![1]!
    sites.push(otherSite(node, library, `the client is handed to ${library}`))
  }
  return sites
}

/** Adds an app's sites to its survey, each before those that lie in it. */
export function findSites(survey: Survey): void {
  for (const file of survey.files) survey.sites.push(...findIn(survey, file))
}
