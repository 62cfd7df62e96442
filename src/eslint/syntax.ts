// What the rules need to know of a file: what its names stand for, and where its queries are.

import type { Rule, Scope } from 'eslint'
import type * as ES from 'estree'

/** Any function. */
export type FunctionNode =
  ES.FunctionDeclaration | ES.FunctionExpression | ES.ArrowFunctionExpression

/** A node's parent, which ESLint sets before any rule runs. */
export function parentOf(node: ES.Node): ES.Node | undefined {
  return (node as Rule.Node).parent ?? undefined
}

/** Whether a node is a function. */
export function isFunction(node: ES.Node | null | undefined): node is FunctionNode {
  return !!node && /^(Function(Declaration|Expression)|ArrowFunctionExpression)$/.test(node.type)
}

/** The nearest function around a node. */
export function functionAround(node: ES.Node): FunctionNode | undefined {
  const parent = parentOf(node)
  return !parent || isFunction(parent) ? parent : functionAround(parent)
}

/** An expression without TypeScript's assertions or an optional chain around it. */
export function unwrap(node: ES.Node): ES.Node {
  const isWrapper = /^(TS(As|Satisfies|NonNull)Expression|ChainExpression)$/.test(node.type)
  return isWrapper ? unwrap((node as ES.ChainExpression).expression) : node
}

/** The name of a property or of a member that is read, unless it is computed. */
export function fieldName(node: ES.Node): string | undefined {
  if ((node.type !== 'Property' && node.type !== 'MemberExpression') || node.computed) return
  const name = node.type === 'Property' ? node.key : node.property
  return name.type === 'Identifier' ? name.name : `${(name as ES.Literal).value}`
}

/** The value of one of a literal's properties. */
export function fieldOf(object: ES.ObjectExpression, name: string): ES.Node | undefined {
  const found = object.properties.find((property) => fieldName(property) === name)
  return found && (found as ES.Property).value
}

/** Whether a node calls a hook. */
export function isHookCall(node: ES.Node | null | undefined): boolean {
  if (node?.type !== 'CallExpression') return false
  const { callee } = node
  return /^use([A-Z\d]|$)/.test(
    callee.type === 'Identifier' ? callee.name : (fieldName(callee) ?? ''),
  )
}

/** Whether a function is a component or a hook, by React's rule for their names. */
export function isRendered(fn: FunctionNode | undefined): fn is FunctionNode {
  if (!fn || fn.async) return false
  const parent = parentOf(fn)!
  if (parent.type === 'CallExpression') {
    const { callee } = parent
    return /^(memo|forwardRef)$/.test(
      callee.type === 'Identifier' ? callee.name : fieldName(callee)!,
    )
  }
  const id = (fn as ES.FunctionDeclaration).id ?? (parent as ES.VariableDeclarator).id
  if (id?.type !== 'Identifier') return parent.type === 'ExportDefaultDeclaration'
  return /^([A-Z]|use[A-Z\d])/.test(id.name)
}

/** The variable that a name stands for. */
export function variableOf(
  context: Rule.RuleContext,
  name: ES.Identifier,
): Scope.Variable | undefined {
  let scope: Scope.Scope | null = context.sourceCode.getScope(name)
  while (scope && !scope.set.has(name.name)) scope = scope.upper
  return scope?.set.get(name.name)
}

/** The declaration of a variable that is given its value once, there. */
export function declaratorOf(
  variable: Scope.Variable | undefined,
): ES.VariableDeclarator | undefined {
  const [definition] = variable?.defs ?? []
  if (definition?.type !== 'Variable' || !definition.node.init) return undefined
  return variable!.references.every((use) => use.init || !use.isWrite())
    ? definition.node
    : undefined
}

/** What a name was set to, if it is a constant or a function. Any other node stands for itself. */
export function valueOf(context: Rule.RuleContext, given: ES.Node): ES.Node {
  const node = unwrap(given)
  if (node.type !== 'Identifier') return node
  const variable = variableOf(context, node)
  const declarator = declaratorOf(variable)
  if (declarator?.id.type === 'Identifier') return unwrap(declarator.init!)
  return variable?.defs[0]?.type === 'FunctionName' ? variable.defs[0].node : node
}

/** The module and the export that a callee is imported as. */
export function importOf(
  context: Rule.RuleContext,
  callee: ES.Node,
): [from: string, name: string] | [] {
  const root = callee.type === 'MemberExpression' ? callee.object : callee
  const definition = root.type === 'Identifier' ? variableOf(context, root)?.defs[0] : undefined
  if (definition?.type !== 'ImportBinding' || !definition.parent.source) return []
  const { node, parent } = definition
  const isNamed = node.type === 'ImportSpecifier'
  if (isNamed === (root !== callee)) return []
  const name = isNamed ? (node.imported as ES.Identifier).name : fieldName(callee)
  return [`${parent.source.value}`, name ?? '']
}

/** Which of our exports a callee is, or `''`. */
export function ownName(context: Rule.RuleContext, callee: ES.Node): string {
  const [from = '', name = ''] = importOf(context, callee)
  return /^react-freshet(\/|$)/.test(from) ? name : ''
}

/** Calls `visit` with a node and all that it holds. With `false` it passes over what a node holds. */
export function walk(
  context: Rule.RuleContext,
  node: ES.Node,
  visit: (node: ES.Node) => unknown,
): void {
  if (visit(node) === false) return
  for (const key of context.sourceCode.visitorKeys[node.type] ?? []) {
    for (const child of [node[key as never]].flat() as (ES.Node | null | undefined)[]) {
      if (child) walk(context, child, visit)
    }
  }
}

/** What a function returns. */
function returnsOf(context: Rule.RuleContext, { body }: FunctionNode): ES.Node[] {
  if (body.type !== 'BlockStatement') return [body]
  const found: ES.Node[] = []
  walk(context, body, (node) => {
    if (node.type === 'ReturnStatement' && node.argument) found.push(node.argument)
    return !isFunction(node)
  })
  return found
}

/** The expressions that a value may come from: past conditions, constants and this file's functions. */
export function sourcesOf(
  context: Rule.RuleContext,
  given: ES.Node,
  seen = new Set<ES.Node>(),
): ES.Node[] {
  const node = valueOf(context, given)
  if (seen.has(node)) return []
  seen.add(node)
  const from = (...nodes: ES.Node[]): ES.Node[] =>
    nodes.flatMap((next) => sourcesOf(context, next, seen))
  if (node.type === 'ConditionalExpression') return from(node.consequent, node.alternate)
  if (node.type === 'LogicalExpression') {
    return node.operator === '&&' ? from(node.right) : from(node.left, node.right)
  }
  if (node.type !== 'CallExpression')
    return node === unwrap(given) || node.type !== 'Identifier' ? [node] : from(node)
  const [first] = node.arguments
  if (first && ownName(context, node.callee) === 'query') return from(first)
  const callee = valueOf(context, node.callee)
  return isFunction(callee) ? from(...returnsOf(context, callee)) : [node]
}

/** The queries of a dashboard's sections. */
function sectionsOf(context: Rule.RuleContext, given: ES.Node): ES.Node[] {
  const sections = sourcesOf(context, given).flatMap((node): ES.Node[] => {
    if (node.type === 'ArrayExpression') return node.elements.filter((item) => item !== null)
    if (node.type === 'ObjectExpression')
      return node.properties.map((item) => (item as ES.Property).value ?? item)
    const mapper =
      node.type === 'CallExpression' && fieldName(node.callee) === 'map' && node.arguments[0]
    return mapper && isFunction(mapper) ? returnsOf(context, mapper) : []
  })
  return sections
    .flatMap((section) => sourcesOf(context, section))
    .flatMap((section) => {
      const inner =
        section.type === 'ObjectExpression' && !fieldOf(section, 'url') && fieldOf(section, 'query')
      return inner ? sourcesOf(context, inner) : section
    })
}

/** The queries that a call is given, if it is one of ours that takes any. */
export function queriesOf(
  context: Rule.RuleContext,
  { callee, arguments: given }: ES.CallExpression,
): ES.Node[] {
  const name = ownName(context, callee)
  const query = given[name === 'loadDashboard' ? 1 : 0]
  if (!query) return []
  if (/Dashboard$/.test(name)) return sectionsOf(context, query)
  const owner =
    /^(pre)?fetch$/.test(fieldName(callee) ?? '') &&
    valueOf(context, (callee as ES.MemberExpression).object)
  const isOfClient =
    owner &&
    owner.type === 'CallExpression' &&
    /^(use|create|to)Client$/.test(ownName(context, owner.callee))
  return isOfClient || /^(query|use\w*Fetch)$/.test(name) ? sourcesOf(context, query) : []
}
