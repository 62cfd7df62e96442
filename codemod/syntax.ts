// Small questions about syntax trees and types.

import { ts } from 'ts-morph'

/** Calls `visit` with `node` and all that it holds. */
export function walk(node: ts.Node, visit: (node: ts.Node) => void): void {
  visit(node)
  node.forEachChild((child) => walk(child, visit))
}

/** Whether `inner` is `outer`, or lies in it. */
export function isWithin(inner: ts.Node, outer: ts.Node): boolean {
  return !!ts.findAncestor(inner, (node) => node === outer)
}

/** An expression without the parentheses and assertions around it. */
export function unwrap(node: ts.Expression): ts.Expression {
  const isWrapper =
    ts.isParenthesizedExpression(node) ||
    ts.isAsExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node)
  return isWrapper ? unwrap(node.expression) : node
}

/** The name of a property, a binding or an attribute, unless it is computed. */
export function nameOf(node: ts.Node): string | undefined {
  const { propertyName, name = undefined } = node as ts.BindingElement
  const written = propertyName ?? name
  return written && (ts.isIdentifier(written) || ts.isStringLiteral(written))
    ? written.text
    : undefined
}

/** A property's value. That of a method is the method. */
export function valueOf(property: ts.ObjectLiteralElementLike): ts.Expression {
  if (ts.isPropertyAssignment(property)) return property.initializer
  if (ts.isSpreadAssignment(property)) return property.expression
  return (ts.isShorthandPropertyAssignment(property) ? property.name : property) as ts.Expression
}

/** The value of one of a literal's own properties. */
export function propertyOf(node: ts.Node | undefined, name: string): ts.Expression | undefined {
  const found = asLiteral(node)?.properties.findLast((property) => nameOf(property) === name)
  return found && valueOf(found)
}

/** The node, if it is an object literal. */
export function asLiteral(node: ts.Node | undefined): ts.ObjectLiteralExpression | undefined {
  return node && ts.isObjectLiteralExpression(node) ? node : undefined
}

/** The call of which `node` is the callee. */
export function callOf(node: ts.Node): ts.CallExpression | undefined {
  const { parent } = node
  return ts.isCallExpression(parent) && parent.expression === node ? parent : undefined
}

/** Whether a node is a function that is written out in place. */
export function isInlineFunction(node: ts.Node): node is ts.ArrowFunction | ts.FunctionExpression {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node)
}

/** What a function returns, leaving out the functions in it. A bare `return` is listed itself. */
export function returnsOf({ body }: ts.FunctionLikeDeclaration): ts.Node[] {
  if (!body || !ts.isBlock(body)) return body ? [body] : []
  const found: ts.Node[] = []
  const visit = (node: ts.Node): void => {
    if (ts.isReturnStatement(node)) found.push(node.expression ?? node)
    else if (!ts.isFunctionLike(node)) node.forEachChild(visit)
  }
  visit(body)
  return found
}

/** The function that returns `node`, if one does. */
export function returnerOf(node: ts.Node): ts.FunctionLikeDeclaration | undefined {
  const { parent } = node
  if (ts.isArrowFunction(parent) && parent.body === node) return parent
  if (!ts.isReturnStatement(parent)) return undefined
  return ts.findAncestor(parent, ts.isFunctionLike) as ts.FunctionLikeDeclaration
}

/** Whether a node is listed among a hook's dependencies. */
export function isDependency({ parent }: ts.Node): boolean {
  const call = parent.parent
  return (
    ts.isArrayLiteralExpression(parent) &&
    ts.isCallExpression(call) &&
    call.arguments[0] !== parent &&
    /\buse\w*(Effect|Memo|Callback|Handle)$/.test(call.expression.getText())
  )
}

/** Whether nothing looks at the value of an expression, or of the promise that it is. */
export function isDiscarded(node: ts.Node): boolean {
  const { parent } = node
  if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent)) return true
  const passesOn =
    ts.isAwaitExpression(parent) ||
    ts.isParenthesizedExpression(parent) ||
    (ts.isConditionalExpression(parent) && parent.condition !== node) ||
    (ts.isBinaryExpression(parent) &&
      parent.right === node &&
      /^(&&|\|\||\?\?)$/.test(parent.operatorToken.getText()))
  return passesOn && isDiscarded(parent)
}

/** The members of a union, or else the type alone. */
export function partsOf(type: ts.Type): ts.Type[] {
  return type.isUnion() ? type.types : [type]
}

/** Whether the checker knows nothing of a value. */
export function isUntyped({ flags }: ts.Type): boolean {
  return !!(flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown))
}

/** Whether a node is in a package. */
export function isInPackage(node: ts.Node | undefined, name = ''): boolean {
  return !!node?.getSourceFile().fileName.includes(`/node_modules/${name}`)
}

/** Whether a symbol is declared by TanStack Query. */
export function isTanStack(symbol: ts.Symbol | undefined): boolean {
  const fileName = symbol?.declarations?.[0]?.getSourceFile().fileName ?? ''
  return /\/@tanstack\/(react-query|query-core)\//.test(fileName)
}

/** Whether a file is JavaScript, where the compiler catches no mistake. */
export function isJavaScript(node: ts.Node): boolean {
  return /\.[cm]?jsx?$/.test(node.getSourceFile().fileName)
}
